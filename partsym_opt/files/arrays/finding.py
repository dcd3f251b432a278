"""Find the array that is meant: the one with a given name, or else the only one."""

import re
from enum import IntEnum
from itertools import islice

from partsym_opt.errors import InputError, shown, warn
from partsym_opt.files.arrays.changes import require_unchanged
from partsym_opt.files.arrays.cleaning import cleaned
from partsym_opt.files.arrays.json_arrays import read_json
from partsym_opt.files.arrays.listing import Listing, several, unknown
from partsym_opt.files.arrays.statements import Statement, mentions, statements
from partsym_opt.files.lines import skip_title

_MAX_STATEMENTS = 1000
_MAX_NOTES = 5

_FEW = 3  # so many numbers may be a code's n, k and d

_NAME_OF_A_LIST = re.compile(  # the Q of "Q[8] = array([0"
    r"\b ([^\W\d][\w.]*) [ ]* (?:\[\w*\])* [=:] \s* (?: [\w.]* [(\[{] \s* )* \d", re.X
)
_DECLARED = re.compile(r"\{[\s(]*\w | =.*\[ | =[ ]*[\w.]+\(", re.X)  # {3}, = [3] or = c(3)
_TAKES_A_SIZE = re.compile(r"\s*(sizeof|numel|length|len)\(")


class _Standing(IntEnum):
    """How likely a statement is to be the array."""

    REMARK = 0  # A code (8, 4)
    SETTING = 1  # N = 8
    SENTENCE = 2  # The rows are: 3 7
    LIST = 3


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
    listings, errors = _read_all(list(islice(mentions(text, name), _MAX_STATEMENTS)))
    if not listings:
        if assignments := [one for one in errors if one.sign]:
            raise errors[max(assignments, key=lambda one: len(one.value))]
        raise unknown(name, list(dict.fromkeys(_NAME_OF_A_LIST.findall(text))))
    # A use such as Q(1, 2) and a first value such as Q = [] give way to a real definition.
    best = [one for one in listings if one.sign] or list(listings)
    best = [one for one in best if len(listings[one].words) > 1] or best
    listing = listings[best[0]]
    for other in best[1:]:
        if (listings[other].words, listings[other].offset) != (listing.words, listing.offset):
            raise _second(best[0], other)
    require_unchanged(best[-1], best[-1].before(r"[\w.]") + name)  # with any "self."
    listing.label = (best[0].before(r"[\w:<> ]") + listing.label).strip()  # with its type
    return listing


def _only(text: str) -> Listing:
    """Read every statement. One must stand out as the array, and the others get notes."""
    found = list(islice(statements(text), _MAX_STATEMENTS + 1))
    if len(found) > _MAX_STATEMENTS:
        raise InputError("the file holds much besides a list; name the array with --variable")
    listings, errors = _read_all(found)
    if not listings:  # blame the first data, or else the last line of words that has a number
        failed = [one for one in found if not one.is_prose]
        failed += [one for one in reversed(found) if re.search(r"\d|=$", one.source)]
        raise errors[failed[0]] if failed else InputError("the file holds no numbers")
    standings = {one: _standing(one, listing) for one, listing in listings.items()}
    highest = max(standings.values())
    array, *rivals = (one for one in listings if standings[one] == highest)
    if array.name:
        require_unchanged(array, array.name)
    if rivals:
        names = [one.name for one in (array, *rivals)]
        raise several(names) if all(names) and len(set(names)) > 1 else _second(array, rivals[0])
    for other, error in errors.items():
        if not _may_be_skipped(other, array):
            advice = f", or give --variable {array.name} if that is the array"
            raise InputError(f"{error}{advice if array.name else ''}")
    _note([one for one in found if one is not array], array, listings[array])
    return listings[array]


def _read_all(
    found: list[Statement],
) -> tuple[dict[Statement, Listing], dict[Statement, InputError]]:
    listings, errors = {}, {}
    for statement in found:
        try:
            listings[statement] = statement.read()
        except InputError as error:
            errors[statement] = error
    return listings, errors


def _standing(statement: Statement, listing: Listing) -> _Standing:
    if listing.is_setting:
        return _Standing.SETTING
    is_bare_list = listing.bracketed and not statement.label
    if not statement.is_prose or is_bare_list or _DECLARED.search(statement.source):
        return _Standing.LIST
    is_remark = listing.bracketed and len(listing.words) <= _FEW
    return _Standing.REMARK if is_remark else _Standing.SENTENCE


def _may_be_skipped(statement: Statement, array: Statement) -> bool:
    """Whether a statement that is no literal can be neither mistyped data nor the array meant."""
    if not statement.is_prose:
        return False
    if statement.start < array.start:  # a title
        return True
    if statement.sign != "=":  # below bare numbers, a bare word may be a mistyped entry
        return bool(array.label or statement.sign) or statement.source.endswith(")")
    if array.name in re.findall(r"[\w.]+", statement.value):  # it may compute the array meant
        return bool(_TAKES_A_SIZE.match(statement.value))
    return not statement.is_empty


def _note(skipped: list[Statement], array: Statement, listing: Listing) -> None:
    """Point out what was passed over. The title above an array with no label becomes its label."""
    for statement in skipped[:_MAX_NOTES]:
        skip_title(statement.line, statement.source)
    if len(skipped) > _MAX_NOTES:
        warn(f"{len(skipped) - _MAX_NOTES} more statements are skipped")
    is_doubtful = " " in array.label or len(listing.words) <= _FEW  # a sentence, or f(3, 8, 2)
    if is_doubtful and not array.sign and re.fullmatch(r"[^<\[]+", array.label):
        warn(f"line {array.line}: {shown(array.label)} is taken as the list's name")
    if listing.is_unopened:
        warn("a bracket closes that was never opened; the start of the file may be missing")
    titles = [one.source for one in skipped if one.start < array.start]
    listing.label = listing.label or "".join(titles[-1:])


def _second(first: Statement, second: Statement) -> InputError:
    return InputError(
        f"line {second.line}: a second array follows that of line {first.line}; keep only one"
    )
