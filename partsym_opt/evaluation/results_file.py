"""The results CSV: an append-only log of counts. docs/simulation.md specifies it."""

import os
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from filelock import FileLock

from partsym_opt.codes.base import Code
from partsym_opt.errors import InputError, require_choice, shown, warn
from partsym_opt.evaluation.error_rate import Tally
from partsym_opt.files.tables import Table, parse_table
from partsym_opt.files.text import decode, located, parse_float, parse_int, read_bytes
from partsym_opt.files.writing import PathLike, atomic, csv_text, require_output
from partsym_opt.names import CHANNELS

# The last column has a fixed length, so a line that was cut anywhere is never taken as whole.
COLUMNS = (
    *("code", "n", "k", "channel", "point", "decoder", "seed"),
    *("first_frame", "frames", "errors", "ml_errors", "code_id"),
)
_HEADER = csv_text([COLUMNS]).encode()
_CODE_ID = re.compile(r"c[0-9a-f]{16}")


class Key(NamedTuple):
    """What decides the outcome of each frame."""

    code_id: str
    channel: str
    point: float
    decoder: str
    seed: int


class Label(NamedTuple):
    """What the user called a code, and its size."""

    name: str
    n: int
    k: int


class Row(NamedTuple):
    label: Label
    key: Key
    first_frame: int
    counts: Tally

    def cells(self) -> tuple[object, ...]:
        return (*self.label, *self.key[1:], self.first_frame, *self.counts, self.key.code_id)


@dataclass
class Totals:
    """Each key's counts, and each label that a key has been given."""

    tallies: dict[Key, Tally] = field(default_factory=dict)
    labels: dict[tuple[Label, Key], None] = field(default_factory=dict)


def code_id(code: Code) -> str:
    return "c" + code.digest[:16]


def total(rows: Sequence[Row]) -> Totals:
    """Chain each key's rows from frame 0, so that no frame counts twice even in merged files."""
    reached: dict[Key, dict[int, Tally]] = defaultdict(lambda: {0: Tally()})
    stranded = 0
    for _, key, first, counts in sorted(rows, key=lambda row: row.first_frame):
        if first in reached[key]:
            reached[key][first + counts.frames] = reached[key][first].plus(counts)
        elif first + counts.frames > max(reached[key]):
            stranded += 1
    if stranded:
        warn(f"{stranded} rows follow missing frames, and are not counted")
    tallies = {key: ends[max(ends)] for key, ends in reached.items()}
    return Totals(tallies, dict.fromkeys((row.label, row.key) for row in rows))


def parse_results(text: str) -> tuple[list[Row], Table]:
    """The rows, without a last line that a crash cut short."""
    with located("not a results file"):
        table = parse_table(text, COLUMNS)
    rows = []
    for number, line in table.lines:
        try:
            with located(f"line {number}"):
                rows.append(_row(table.record(line)))
        except InputError:
            if number != table.lines[-1][0] or text.endswith(("\n", "\r")):
                raise
            warn(f"line {number} was cut short, and is left out")
    return rows, table


def _row(record: Mapping[str, str]) -> Row:
    for column in COLUMNS:
        if column not in record:
            raise InputError(f"{column} is empty")
    counted = ("n", "k", "seed", "first_frame", "frames", "errors", "ml_errors")
    n, k, seed, first, frames, errors, ml_errors = (parse_int(record[name]) for name in counted)
    identity, channel, decoder = (record[c].lower() for c in ("code_id", "channel", "decoder"))
    if not _CODE_ID.fullmatch(identity):
        raise InputError(f"{shown(identity)} is not a code_id")
    if first < 0 or not 0 <= ml_errors <= errors <= frames:
        raise InputError("the counts must obey 0 <= ml_errors <= errors <= frames")
    require_choice("channel", channel, CHANNELS)
    key = Key(identity, channel, parse_float(record["point"]), decoder, seed)
    label = Label(record["code"].removeprefix("'"), n, k)
    return Row(label, key, first, Tally(frames, errors, ml_errors))


class ResultsFile:
    """A results CSV that several runs may extend at once."""

    def __init__(self, path: PathLike) -> None:
        self.path = require_output(path, "results").resolve()
        self._name, self._size = path, -1
        self.totals = Totals()
        self._read()  # a foreign file is refused before anything is written beside it
        self._lock = FileLock(self.path.with_name(f".{self.path.name}.lock"))
        self.record({})

    def record(self, tallies: Mapping[tuple[Label, Key], Tally]) -> None:
        """Append what these totals hold beyond the file's, whoever wrote those."""
        with self._lock:
            self._refresh()
            rows = []
            for (label, key), tally in tallies.items():
                stored = self.totals.tallies.get(key, Tally())
                gain = tally.plus(stored, -1) if tally.frames > stored.frames else Tally()
                if gain.frames or (stored.frames and (label, key) not in self.totals.labels):
                    rows.append(Row(label, key, stored.frames, gain))
                    self.totals.tallies[key] = stored.plus(gain)
                    self.totals.labels[label, key] = None
            self._size = -1  # if the write is interrupted, the next one reads the file afresh
            with self.path.open("ab") as stream:
                stream.write(csv_text(row.cells() for row in rows).encode())
                stream.flush()
                os.fsync(stream.fileno())
                self._size = stream.tell()

    def _refresh(self) -> None:
        """Catch up with other runs, and mend a cut line or a layout that a spreadsheet saved."""
        if self.path.exists() and self.path.stat().st_size == self._size:
            return
        rows, intact = self._read()
        self.totals = total(rows)
        if not intact:
            with atomic(self.path, "results") as stream:
                stream.write(csv_text([COLUMNS, *(row.cells() for row in rows)]).encode())

    def _read(self) -> tuple[list[Row], bool]:
        with located(self._name):
            data = read_bytes(self.path) if self.path.exists() else b""
            if _HEADER.startswith(data):
                return [], data == _HEADER
            rows, table = parse_results(decode(data))
            if table.titles or len(table.columns) > len(COLUMNS):
                raise InputError("it has a title or columns of its own, so it cannot be extended")
        return rows, data.startswith(_HEADER) and data.endswith(b"\n")
