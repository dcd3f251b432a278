"""The rows of a results CSV, to and from text. docs/results.md specifies the format."""

import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from partsym_opt.channels import CHANNELS
from partsym_opt.codes.base import Code
from partsym_opt.decoders.table import is_decoder
from partsym_opt.errors import InputError, require_choice, shown, warn
from partsym_opt.evaluation.counts import Counts
from partsym_opt.files.tables import Table, parse_table
from partsym_opt.files.text import decode, located, parse_float, parse_int
from partsym_opt.files.writing import PathLike, csv_text

# The last column has a fixed length, so a line that was cut anywhere is never taken as whole.
COLUMNS = (
    *("code", "n", "k", "channel", "point", "decoder", "seed"),
    *("first_frame", "frames", "errors", "ml_errors", "code_id"),
)
HEADER = csv_text([COLUMNS]).encode()
ENSEMBLE_SIZE, FINGERPRINT = "ensemble_size", "fingerprint"

_CODE_ID = re.compile(r"c[0-9a-f]{16}")
_NOTE = re.compile(rf"(.+)\s\[({ENSEMBLE_SIZE}(?==[0-9]{{1,9}}\])|{FINGERPRINT})=(\w+)\]", re.I)
_COUNTS = re.compile(r"(.*),(\d{1,30}),(\d{1,30}),(\d{1,30}),(\d{1,30}),(\w+)", re.ASCII)
_BLOCK_BYTES = 2**22


class Key(NamedTuple):
    """What decides the outcome of each frame."""

    code_id: str
    channel: str
    point: float
    decoder: str
    seed: int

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

    def cells(self) -> tuple[object, ...]:
        identity, channel, point, decoder, seed = self.key
        if self.note is not None:
            decoder += f" [{self.note.topic}={self.note.value}]"
        experiment = (channel, point, decoder, seed)
        return (*self.label, *experiment, self.first_frame, *self.counts, identity)


def code_id(code: Code) -> str:
    return "c" + code.digest[:16]


def rows_text(rows: Iterable[Row]) -> bytes:
    return csv_text(row.cells() for row in rows).encode()


def keeps_name(decoder: str) -> bool:
    """Whether a results file gives this name back as it is."""
    row = Row(Label("code", 2, 1), Key("c" + "0" * 16, "bec", 0.0, decoder, 0), 0, Counts())
    try:
        return parse_results(decode(HEADER + rows_text([row])))[0] == [row]
    except InputError:
        return False


def is_own_layout(path: PathLike) -> bool:
    """Whether the file starts as we write it. `read_own_layout` then opens it, at any size."""
    try:
        if not Path(path).is_file():
            return False
        with Path(path).open("rb") as stream:
            return stream.read(len(HEADER)) == HEADER
    except OSError:
        return False


def read_own_layout(path: PathLike) -> Iterator[Row]:
    """Read block by block, so that a large file of something else fails at its first bad line."""
    with Path(path).open("rb") as stream:
        stream.readline()
        skipped = 0
        while block := stream.read(_BLOCK_BYTES) + stream.readline(_BLOCK_BYTES):
            if not block.endswith(b"\n") and stream.peek(1):
                raise InputError(f"a line exceeds the limit of {_BLOCK_BYTES >> 20} MiB")
            yield from parse_results(decode(HEADER + block), skipped)[0]
            skipped += block.count(b"\n")


def parse_results(text: str, skipped: int = 0) -> tuple[list[Row], Table]:
    """The rows, without a last line that a crash cut short. `skipped` lines went before them."""
    with located("not a results file"):
        table = parse_table(text, COLUMNS)
    rows = []
    known: dict[tuple[str, str], Row] = {}  # most lines differ from an earlier one only in counts
    plain = tuple(table.columns) == COLUMNS and table.delimiter == ","
    for number, line in table.lines:
        try:
            parts = _COUNTS.fullmatch(line) if plain else None
            if parts and (like := known.get((parts[1], parts[6]))) and like.note is None:
                first, *counts = map(int, parts.groups()[1:5])
                rows.append(Row(like.label, like.key, first, _checked(first, *counts)))
            elif (record := table.record(line)).get("code_id") != "code_id":  # as cat leaves it
                rows.append(_row(record))
                if parts:
                    known[parts[1], parts[6]] = rows[-1]
        except InputError as error:
            if number != table.lines[-1][0] or text.endswith(("\n", "\r")):
                raise InputError(f"line {skipped + number}: {error}") from None
            warn(f"line {skipped + number} was cut short, and is left out")
    return rows, table


def _row(record: Mapping[str, str]) -> Row:
    for column in COLUMNS:
        if column not in record:
            raise InputError(f"{column} is empty")
    counted = ("n", "k", "seed", "first_frame", "frames", "errors", "ml_errors")
    n, k, seed, first, *counts = (parse_int(record[name]) for name in counted)
    identity, channel = record["code_id"].lower(), record["channel"].lower()
    if not _CODE_ID.fullmatch(identity):
        raise InputError(f"{shown(identity)} is not a code_id")
    checked = _checked(first, *counts)
    require_choice("channel", channel, CHANNELS)
    decoder, note = record["decoder"].removeprefix("'"), None
    if not checked.frames and (noted := _NOTE.fullmatch(decoder)):
        decoder, note = noted[1], Note(noted[2].lower(), noted[3].lower())
    decoder = decoder.lower() if is_decoder(decoder) else decoder
    key = Key(identity, channel, parse_float(record["point"]), decoder, seed)
    return Row(Label(record["code"].removeprefix("'"), n, k), key, first, checked, note)


def _checked(first: int, frames: int, errors: int, ml_errors: int) -> Counts:
    if first < 0 or not 0 <= ml_errors <= errors <= frames:
        raise InputError("the counts must obey 0 <= ml_errors <= errors <= frames")
    return Counts(frames, errors, ml_errors)
