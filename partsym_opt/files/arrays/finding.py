"""Find the array that is meant: the one with a given name, or else the only one."""

import re
from itertools import islice

from partsym_opt.errors import InputError, shown, warn
from partsym_opt.files.arrays.cleaning import cleaned, line_of
from partsym_opt.files.arrays.functions import without_types
from partsym_opt.files.arrays.json_arrays import read_json
from partsym_opt.files.arrays.listing import Listing
from partsym_opt.files.arrays.literals import NOT_EVALUATED, read_literal
from partsym_opt.files.arrays.names import several, unknown
from partsym_opt.files.arrays.statements import Statement, statement_at, statements
from partsym_opt.files.lines import skip_title, words

_MAX_STATEMENTS = 1000
_MAX_NOTES = 5

_INDEX = r"(?:[(\[](?:[^()\[\]\n]|[(\[][^()\[\]\n]*[)\]])*+[)\]] *)"
_MUTATORS = "append|extend|insert|remove|pop|push|clear|sort|reverse|add|discard|update|erase|fill"
_LIST_NAME = re.compile(rf"(?<![\w.])([^\W\d][\w.]*) *{_INDEX}*[=:]\s*(?:[\w.]*[(\[{{]\s*)*\d")
_SETS_A_PART = re.compile(r"[\w.]+ ?(\(.*\)|\[.*[:\[].*\])|.*[-+*/|&^]")
_SIZE_OF = re.compile(r"\s*(sizeof|numel|length|len)\(")


def read_listing(text: str, variable: str | None = None) -> Listing:
    """The one array in a text, or the one that is named `variable`.

    >>> read_listing("if N > 4, info = [3 5:7]; end % rate one half", "info").words
    ['3', '5', '6', '7']
    """
    if listing := read_json(text, variable):
        return listing
    return _only(cleaned(text)) if variable is None else _named(cleaned(text), variable)


def _named(text: str, name: str) -> Listing:
    """Read wherever the name is a label, and nothing else."""
    found: list[tuple[Statement, Listing]] = []
    errors = []
    mentions = re.finditer(rf"(?<!\w){re.escape(name)}(?![\w.])", text)
    for mention in islice(mentions, _MAX_STATEMENTS):
        statement = statement_at(text, mention.start(), key=name)
        opens_line = not text[text.rfind("\n", 0, mention.start()) + 1 : mention.start()].strip()
        is_set = statement.sign or opens_line or statement.value.lstrip("( ").startswith("{")
        if is_set and (
            name == statement.name or re.match(r" *(\[|$)", statement.label[len(name) :])
        ):
            if isinstance(listing := _read(statement), Listing):
                found.append((statement, listing))
            elif statement.sign:
                errors.append((len(statement.value), listing))
    if not found and errors:
        raise max(errors, key=lambda error: error[0])[1]
    if not found:
        raise unknown(name, list(dict.fromkeys(_LIST_NAME.findall(text))))
    # Uses such as Q(1, 2) and first values such as Q = [] give way to a real definition.
    ranks = [(bool(statement.sign), len(listing.words) > 1) for statement, listing in found]
    (statement, listing), *others = (
        pair for pair, rank in zip(found, ranks, strict=True) if rank == max(ranks)
    )
    for _, other in others:
        if (other.words, other.offset) != (listing.words, listing.offset):
            raise _second(listing, other)
    before = text[: statement.start][-99:]
    owner, declared = (re.findall(end, before)[0] for end in (r"[\w.]*\Z", r"[\w:<> ]*\Z"))
    listing.label = (declared + listing.label).strip()
    _require_unchanged(owner + name, (others or [(statement, listing)])[-1][0])
    return listing


def _only(text: str) -> Listing:
    """The one array that is neither a setting nor part of a title. The rest gets notes."""
    found = [one for one in islice(statements(text), _MAX_STATEMENTS + 1) if _has_content(one)]
    if len(found) > _MAX_STATEMENTS:
        raise InputError("the file holds much besides a list; name the array with --variable")
    read = {statement: _read(statement) for statement in found}
    listings = {one: listing for one, listing in read.items() if isinstance(listing, Listing)}
    if not listings:
        errors = [read[one] for one in found if re.search(r"\d|=$", one.source)]
        errors = [read[one] for one in found if not one.is_prose] or errors[::-1]
        raise next(iter(errors), InputError("the file holds no numbers"))  # type: ignore[misc]
    *above, last = listings
    arrays = [one for one in above if not (one.is_prose and _is_remark(one, listings[one]))]
    arrays = [one for one in (*arrays, last) if not listings[one].is_setting] or [*arrays, last]
    arrays = [one for one in arrays[:-1] if not _is_title(one, arrays[-1])] + arrays[-1:]
    chosen, listing = arrays[0], listings[arrays[0]]
    if chosen.name:
        _require_unchanged(chosen.name, chosen)
    if len(arrays) > 1:
        names = [one.name for one in arrays]
        is_named = "" not in names and len(set(names)) > 1
        raise several(names) if is_named else _second(*(listings[one] for one in arrays[:2]))
    skipped = [one for one in found if one is not chosen]
    for other in skipped:
        if isinstance(error := read[other], InputError) and not _is_aside(other, chosen):
            advice = f", or give --variable {chosen.name} if that is the array"
            raise InputError(f"{error}{advice * bool(chosen.name)}")
    _note(skipped, chosen, listing)
    return listing


def _has_content(statement: Statement) -> bool:
    return statement.source[0] in "([{" or bool(words(statement.source))


def _read(statement: Statement) -> Listing | InputError:
    line = line_of(statement.text, statement.middle)
    label, value = statement.label, statement.value
    if _computes(statement):
        return InputError(f"line {line}: this computes an array; {NOT_EVALUATED}")
    if not value.strip(" \t\n\v,;.)]}"):
        return InputError(f"line {line}: no numbers follow; the file may be cut short")
    try:
        listing = read_literal(value, Listing(line, label, statement.name))
    except InputError as error:
        return error
    if re.search(r"\w *\[[1-9]\d*:0\]$", label):  # Verilog lists the highest index first
        listing.calls.append("reverse")
    return listing


def _computes(statement: Statement) -> bool:
    """Whether it is like Q[5:7], Q(4) = 7, Q[4] = 7 or Q += 1, and no declaration."""
    if statement.sign != "=":
        return bool(statement.label and re.fullmatch(r"\[\d+:\d+\]", statement.value))
    has_type = re.search(r"[\w\]] +$", statement.text[: statement.start][-9:])
    is_entry = statement.label.endswith("]") and re.fullmatch(r"\s*\w{1,5}\s*", statement.value)
    return bool(is_entry or (_SETS_A_PART.fullmatch(statement.label) and not has_type))


def _require_unchanged(name: str, definition: Statement) -> None:
    """Refuse a later statement that assigns to the array or to a part of it, or that mutates it."""
    text, word = definition.text, rf"(?<![\w.]){re.escape(name)}"
    changes = re.compile(
        rf"(?<![(,])(?<!, ){word} *{_INDEX}*[-+*/^|&]?=(?!=)(?P<value>[^;\n]*)"
        rf"|{word}\.(?:{_MUTATORS})\w*!?\(|(?:!|shuffle)\({word}\b|(?:sort|reverse)\({word}\.begin"
    )
    for change in changes.finditer(text, definition.end):
        is_same = without_types(change["value"] or "").strip("() ") == name  # Q = np.array(Q)
        if not (is_same and re.match(rf"{word} *=", change[0])):
            raise InputError(
                f"line {line_of(text, change.start())}: this changes {shown(name)}; nothing is"
                " evaluated, so save the resulting numbers, or copy the array to a file of its own"
            )


def _is_remark(statement: Statement, listing: Listing) -> bool:
    """Whether it is like `Polar code (8, 4)`, `A code: [8, 4, 4]` or `(N, K) = (8, 4)`."""
    brackets = ("(",) if statement.sign == "=" else ("(", "[", "{}")
    return len(listing.words) <= 3 and statement.value.lstrip().startswith(brackets)


def _is_title(statement: Statement, array: Statement) -> bool:
    """Whether a line above the array is mostly words, and not written in the array's own way."""
    this, that = (
        bool(re.search(r"[(\[{]", one.value)) or (one.sign, len(words(one.value[:99])) > 1)
        for one in (statement, array)
    )
    return statement.is_prose and not (array.label and this == that)


def _is_aside(statement: Statement, array: Statement) -> bool:
    """Whether a statement that is no literal can be neither mistyped data nor the array meant."""
    if statement.start < array.start or not statement.is_prose:
        return statement.is_prose
    if not statement.sign:
        return bool(array.label) or statement.source.endswith(")")
    uses_array = array.name in re.findall(r"[\w.]+", statement.value)
    is_cut = not statement.value.strip() and statement.sign == "="
    return not is_cut and (not uses_array or bool(_SIZE_OF.match(statement.value)))


def _note(skipped: list[Statement], chosen: Statement, listing: Listing) -> None:
    """Point out what was passed over. The title above an array with no label becomes its label."""
    for statement in skipped[:_MAX_NOTES]:
        skip_title(line_of(statement.text, statement.start), statement.source)
    if len(skipped) > _MAX_NOTES:
        warn(f"{len(skipped) - _MAX_NOTES} more statements are skipped")
    is_plain_name = " " not in chosen.label and len(listing.words) > 3
    if chosen.label and not (chosen.sign or is_plain_name or re.search(r"[<\[]", chosen.label)):
        warn(f"line {listing.line}: {shown(chosen.label)} is taken as the list's name")
    if sum(map(chosen.value.count, ")]}")) > sum(map(chosen.value.count, "([{")):
        warn("a bracket closes that was never opened; the start of the file may be missing")
    titles = [one.source for one in skipped if one.start < chosen.start]
    listing.label = listing.label or "".join(titles[-1:])


def _second(first: Listing, second: Listing) -> InputError:
    return InputError(
        f"line {second.line}: a second array follows that of line {first.line}; keep only one"
    )
