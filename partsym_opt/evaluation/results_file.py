"""A results file that a run extends: an append-only log, compacted when it has grown large."""

import os
from collections.abc import Iterable, Mapping

from filelock import FileLock

from partsym_opt.errors import InputError
from partsym_opt.evaluation.counts import Counts
from partsym_opt.evaluation.results_format import (
    own_version,
    parse_results,
    read_own_layout,
    version_of,
)
from partsym_opt.evaluation.results_rows import (
    COLUMNS,
    FINGERPRINT,
    HEADERS,
    Key,
    Label,
    Row,
    least_version,
    rows_text,
)
from partsym_opt.evaluation.stored_counts import StoredCounts
from partsym_opt.files.text import decode, located, read_bytes
from partsym_opt.files.writing import PathLike, atomic, require_output, writing_to

_COMPACT_BYTES = 2**22


class ResultsFile:
    """A results CSV that several runs may extend at once. Only `record` writes anything."""

    def __init__(self, path: PathLike) -> None:
        self.path = require_output(path, "results").resolve()
        self._name = path
        self._lock = FileLock(self.path.with_name(f".{self.path.name}.lock"))
        self._compact_at = _COMPACT_BYTES
        self._seen: tuple[int, ...] | None = None
        self._to_mend: list[Row] | None = None
        self._read()

    def record(self, totals: Mapping[tuple[Label, Key], Counts], notes: Iterable[Row] = ()) -> None:
        """Append what these totals and notes hold beyond the file's, whoever wrote those."""
        with writing_to(self._name), self._lock:
            if self._seen != self._stamp():
                self._read()
            self._seen = None  # if the write is interrupted, the next one reads the file afresh
            if self._to_mend is not None:
                self._replace(self._to_mend)
                self._to_mend = None
            rows = self._news(totals, notes)
            if least_version(rows) > self._version:
                self._replace([*read_own_layout(self.path), *rows])
            elif rows:
                with self.path.open("ab") as stream:
                    stream.write(rows_text(rows, self._version))
                    stream.flush()
                    os.fsync(stream.fileno())
            self._compact()
            self._seen = self._stamp()

    def _news(self, totals: Mapping[tuple[Label, Key], Counts], notes: Iterable[Row]) -> list[Row]:
        stored, rows = self.stored, []
        for row in notes:
            if row.note and row.note.topic == FINGERPRINT:  # another run may have taken the name
                stored.require_same_decoder(row.key, row.note.value)
            if row.note and row.note.value not in stored.noted(row.key, row.note.topic):
                rows.append(row)
                stored.add(row)
        for (label, key), total in totals.items():
            before = stored.counts.get(key, Counts())
            gain = total.plus(before, -1)
            # Two runs of a decoder that draws its own random numbers can disagree on a frame.
            if gain.broken_rule(label.k):
                gain = Counts()
            if gain.frames or (before.frames and (label, key) not in stored.labels):
                rows.append(Row(label, key, before.frames, gain))
                stored.add(rows[-1])
        return rows

    def _compact(self) -> None:
        if self.path.stat().st_size > self._compact_at:
            self._replace(list(self.stored.fewest_rows()))
            self._compact_at = max(_COMPACT_BYTES, self.path.stat().st_size * 5 // 4)

    def _replace(self, rows: list[Row]) -> None:
        self._version = least_version(rows)
        with atomic(self.path, "results") as stream:
            stream.write(HEADERS[self._version] + rows_text(rows, self._version))

    def _stamp(self) -> tuple[int, ...]:
        """Changes whenever another run has written, even if it compacted to the same size."""
        if not self.path.exists():
            return ()
        status = self.path.stat()
        return status.st_ino, status.st_size, status.st_mtime_ns

    def _read(self) -> None:
        """Catch up with the file, and notice a cut line or a layout that a spreadsheet saved."""
        stamp = self._stamp()
        with located(self._name):
            version = own_version(self.path)
            self._version, intact = version or 1, version is not None
            rows = list(read_own_layout(self.path)) if intact else self._other_layout()
        if intact:
            with self.path.open("rb") as stream:
                stream.seek(-1, os.SEEK_END)
                intact = stream.read(1) == b"\n"
        self.stored = StoredCounts(rows)
        self._to_mend = None if intact else rows
        self._seen = stamp

    def _other_layout(self) -> list[Row]:
        data = read_bytes(self.path) if self.path.exists() else b""
        if any(header.startswith(data) for header in HEADERS.values()):
            return []
        rows, table = parse_results(decode(data))
        if table.titles or len(table.columns) > len(COLUMNS[version_of(table)]):
            raise InputError("it has a title or columns of its own, so it cannot be extended")
        return rows
