"""The parts of a written proof. All their text is LaTeX, with mathematics between dollars."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

MAX_TABLE_ROWS = 20  # half a page, and LaTeX does not break a table


class Paragraph(NamedTuple):
    text: str
    heading: str = ""


class Formula(NamedTuple):
    """Mathematics on a line of its own. Later steps cite it by its `tag`."""

    text: str
    tag: str = ""


class Table(NamedTuple):
    """The first row is the header. With `summed`, the last is the total of those between."""

    rows: Sequence[Sequence[str]]
    summed: bool = False


class Omission(NamedTuple):
    """A paragraph that stands for steps which were checked, but are too long to print."""

    text: str


Block = Paragraph | Formula | Table | Omission


class Lemma(NamedTuple):
    """`subject` names the instance, and `notation` defines the words of the `statement`."""

    subject: str
    notation: list[Block]
    statement: str
    proof: list[Block]

    @property
    def summarised(self) -> bool:
        return any(isinstance(block, Omission) for block in self.proof)


def summed(header: list[str], rows: list[list[str]], total: int) -> Table:
    """A table whose last column adds up to `total`."""
    last = ["total", *[""] * (len(header) - 2), f"${total}$"]
    return Table([header, *rows, last], summed=True) if len(rows) > 1 else Table([header, *rows])


def linear(terms: Iterable[tuple[int, str]]) -> str:
    """A sum of multiples. The empty name stands for a constant.

    >>> linear([(2, "k"), (0, "j"), (-1, "D"), (-3, "")]), linear([])
    ('2k - D - 3', '0')
    """
    text = ""
    for c, name in terms:
        if c:
            sign = (" - " if c < 0 else " + ") if text else "-" * (c < 0)
            text += f"{sign}{'' if abs(c) == 1 and name else abs(c)}{name}"
    return text or "0"


def products(pairs: Iterable[tuple[int, int]]) -> str:
    r"""A linear form with numbers put in.

    >>> products([(1, 5), (7, 0), (-3, 2)])
    '5 - 3 \\cdot 2'
    """
    terms = ((c, value) for c, value in pairs if value)
    return linear((c, str(value) if abs(c) == 1 else rf" \cdot {value}") for c, value in terms)


def listed(items: Iterable[str]) -> str:
    """
    >>> listed("abc"), listed("a")
    ('a, b and c', 'a')
    """
    *most, last = items
    return f"{', '.join(most)} and {last}" if most else last


def counted(count: int, noun: str) -> str:
    plural = "es" if noun.endswith("s") else "s"
    return f"${count}$ {noun}{plural * (count != 1)}"


def sub(letter: str, index: object) -> str:
    return f"{letter}_{index}" if len(str(index)) == 1 else f"{letter}_{{{index}}}"


def run(letter: str, first: int, last: int, sign: str = ",") -> str:
    r"""Indexed letters, with dots if there are more than three.

    >>> run("x", 1, 2), run("d", 1, 10, " =")
    ('x_1, x_2', 'd_1 = \\dots = d_{10}')
    """
    names = [sub(letter, index) for index in range(first, last + 1)]
    return f"{sign} ".join(names if len(names) <= 3 else [names[0], r"\dots", names[-1]])


def monomial(row: int, m: int) -> str:
    """The variables are at the zero bits of the row, x1 at the highest."""
    return "".join(sub("x", a) for a in range(1, m + 1) if not row >> (m - a) & 1) or "1"


def monomials(rows: Iterable[int], m: int, form: str = "${}$") -> str:
    """By ascending degree, and then in the order of a dictionary. Each is put into `form`."""
    ordered = sorted(rows, key=lambda row: (-row.bit_count(), row))
    return listed(form.format(monomial(row, m)) for row in ordered)
