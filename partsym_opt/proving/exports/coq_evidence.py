"""A certificate and a code as terms of the Coq library.

No text of a solution is copied. A name is matched against the forms that exist, and only its
digits are kept.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from partsym_opt.proving.problem.certificate import Certificate, Refutation, Split, Step, Subproof

_MODELS = {
    "orbit": "ByOrbit",
    "monomial": "ByMonomial",
    "symmetric": "ByClass",
    "levels": "ByLevel",
}

_SMALL = "(0|[1-9][0-9]{0,2})"  # a number of variables, which Coq holds in unary
_ROW = "(0|[1-9][0-9]{0,6})"
_VARIABLES = {
    "D": "Projected",
    f"y{_SMALL}_{_SMALL}": r"(InOrbit \1 \2)",
    f"n{_SMALL}": r"(OnLevel \1)",
    f"u{_ROW}": r"(u \1)",
}
_ROWS = {
    "size": "Size",
    "targets": "Targets",
    "others": "Others",
    f"d{_SMALL}": r"Derivative \1",
    f"n{_SMALL}": r"Level \1",
    f"o{_ROW}_{_ROW}": r"o \1 \2",
}
_NO_VARIABLE, _NO_ROW = "(Chosen [])", "NoSuchRow"  # no model has these

_LONGEST_LIST = 200  # Coq reads a list by recursion, so a long one would overflow its stack
_FULL_LINE = 72  # characters, after which a line ends at the next chance


def certificate_lines(m: int, certificate: Certificate | None) -> Iterator[str]:
    """Define `proof`. Without a certificate it has no steps, which proves the bound 0."""
    model, steps = (certificate.model, certificate.steps) if certificate else ("orbit", ())
    yield "Local Open Scope Z_scope."
    yield f"Definition u i := Chosen (monomial_of_row {m:d} i)."
    yield f"Definition o i j := Order (monomial_of_row {m:d} i) (monomial_of_row {m:d} j)."
    yield f"Definition proof := Certificate {_MODELS[model]}\n  {_steps(steps)}."


def code_lines(m: int, rows: Iterable[int]) -> Iterator[str]:
    """Define `witness`, a decision diagram. A part that occurs twice gets a name."""
    mask = bytearray(1 << m)
    for row in rows:
        mask[row] = 1
    # Each part is a run of rows. Those of its first half have the variable that is asked about.
    halves: dict[bytes, tuple[bytes, bytes]] = {}

    def divide(part: bytes) -> None:
        if part not in halves and 0 in part and 1 in part:
            pair = part[: len(part) // 2], part[len(part) // 2 :]
            divide(pair[0])
            divide(pair[1])
            halves[part] = pair

    divide(whole := bytes(mask))
    uses = Counter(half for pair in halves.values() for half in pair)
    terms: dict[bytes, str] = {}

    def term(part: bytes) -> str:
        return terms.get(part) or ("Everything" if part[0] else "Nothing")

    for number, (part, (first, second)) in enumerate(halves.items()):
        terms[part] = f"(Ask {term(first)} {term(second)})"
        if uses[part] > 1:
            yield _wrapped(f"Definition part{number} := {terms[part]}.")
            terms[part] = f"part{number}"
    yield _wrapped(f"Definition witness := {term(whole)}.")


def _steps(steps: Refutation) -> str:
    return _list([_step(step) for step in steps], ";\n  ")


def _step(step: Step) -> str:
    if isinstance(step, Split):
        return f"Split {_named(step.variable, _VARIABLES, _NO_VARIABLE)} ({step.at:d})"
    if isinstance(step, Subproof):
        return f"ByLevels {_steps(step.steps)}"
    multiples = [f"({c:d}, {_named(row, _ROWS, _NO_ROW)})" for row, c in step.items()]
    return _wrapped(f"Combine {_list(multiples, '; ')}", after=";")


def _named(name: str, forms: dict[str, str], unknown: str) -> str:
    matches = ((re.fullmatch(form, name), term) for form, term in forms.items())
    return next((match.expand(term) for match, term in matches if match), unknown)


def _list(items: Sequence[str], separator: str) -> str:
    if len(items) <= _LONGEST_LIST:
        return f"[{separator.join(items)}]"
    starts = range(0, len(items), _LONGEST_LIST)
    pieces = [_list(items[start : start + _LONGEST_LIST], separator) for start in starts]
    return f"(concat {_list(pieces, separator)})"


def _wrapped(text: str, after: str = "") -> str:
    return re.sub(f"(.{{{_FULL_LINE},}}?{after}) ", "\\1\n    ", text)
