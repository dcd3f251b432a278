"""The rows of a results CSV, and their text. docs/results.md specifies the format."""

from collections.abc import Iterable
from typing import NamedTuple

from partsym_opt.codes.base import Code
from partsym_opt.evaluation.counts import Counts
from partsym_opt.files.writing import csv_text

# The last column has a fixed length, so a line that was cut anywhere is never taken as whole.
_SHARED = (
    *("code", "n", "k", "channel", "point", "decoder", "seed"),
    *("first_frame", "frames", "errors", "ml_errors"),
)
BIT_COLUMNS = ("bit_errors", "bit_error_squares", "undetected")
COLUMNS = {1: (*_SHARED, "code_id"), 2: (*_SHARED, *BIT_COLUMNS, "code_id")}  # by version
HEADERS = {version: csv_text([columns]).encode() for version, columns in COLUMNS.items()}
ENSEMBLE_SIZE, FINGERPRINT = "ensemble_size", "fingerprint"


class Key(NamedTuple):
    """What decides the outcome of each frame, and whether its wrong bits are counted too."""

    code_id: str
    channel: str
    point: float
    decoder: str
    seed: int
    bit_errors: bool = False

    @property
    def without_bits(self) -> "Key":
        return self._replace(bit_errors=False)

    @property
    def subject(self) -> tuple[str, str, str]:
        """What a note holds for: this decoder on this code and channel, at any point and seed."""
        return self.code_id, self.channel, self.decoder


class Label(NamedTuple):
    """What the user called a code, and its size."""

    name: str
    n: int
    k: int


class Note(NamedTuple):
    """A fact about a decoder on one code and channel. It is stored as a row without frames."""

    topic: str
    value: str


class Row(NamedTuple):
    label: Label
    key: Key
    first_frame: int
    counts: Counts
    note: Note | None = None

    def cells(self, version: int) -> tuple[object, ...]:
        identity, channel, point, decoder, seed, has_bits = self.key
        if self.note is not None:
            decoder += f" [{self.note.topic}={self.note.value}]"
        counts: tuple[int | None, ...] = self.counts if has_bits else self.counts[:3]
        if version == 2 and not has_bits:
            counts += (None,) * len(BIT_COLUMNS)
        return (*self.label, channel, point, decoder, seed, self.first_frame, *counts, identity)


def code_id(code: Code) -> str:
    return "c" + code.digest[:16]


def least_version(rows: Iterable[Row]) -> int:
    return 2 if any(row.key.bit_errors for row in rows) else 1


def rows_text(rows: Iterable[Row], version: int) -> bytes:
    return csv_text(row.cells(version) for row in rows).encode()
