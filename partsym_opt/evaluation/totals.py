"""What the rows of results files add up to."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from operator import attrgetter

from partsym_opt.errors import InputError, warn
from partsym_opt.evaluation.error_rate import Tally
from partsym_opt.evaluation.results_format import FINGERPRINT, Key, Label, Note, Row


class Totals:
    """Each key's counts, each label that a key has been given, and the notes on its decoder.

    A key's rows are chained from frame 0, so that no frame counts twice even in merged files.
    """

    def __init__(self, rows: Iterable[Row] = ()) -> None:
        self.labels: dict[tuple[Label, Key], None] = {}
        self._notes: dict[tuple[str, str, str], dict[Note, Row]] = defaultdict(dict)
        self._stranded: list[Row] = []
        counted = []
        for row in rows:
            self._take_names(row)
            if row.note is None:
                counted.append(row)
        reached: dict[Key, dict[int, Tally]] = defaultdict(lambda: {0: Tally()})
        self.tallies: dict[Key, Tally] = {key: Tally() for _, key in self.labels}
        for row in sorted(counted, key=attrgetter("first_frame")):
            ends, end = reached[row.key], row.first_frame + row.counts.frames
            if row.first_frame in ends:
                ends[end] = ends[row.first_frame].plus(row.counts)
                if end >= self.tallies[row.key].frames:
                    self.tallies[row.key] = ends[end]
            elif end > self.tallies[row.key].frames:
                self._stranded.append(row)
        if self._stranded:
            warn(f"{len(self._stranded)} rows follow missing frames, and are not counted")

    def add(self, row: Row) -> None:
        """Take in a note, or a row that starts where its key's counts end."""
        self._take_names(row)
        if row.note is None:
            self.tallies[row.key] = self.tallies.get(row.key, Tally()).plus(row.counts)

    def noted(self, key: Key, topic: str) -> list[str]:
        """What the notes say on this topic. Merged files can say several things."""
        notes = self._notes.get((key.code_id, key.channel, key.decoder), {})
        return [note.value for note in notes if note.topic == topic]

    def require_same_decoder(self, key: Key, fingerprint: str) -> None:
        if self.noted(key, FINGERPRINT) not in ([], [fingerprint]):
            raise InputError(
                f"the decoder {key.decoder} decides differently from the one whose counts the"
                " results file holds under that name; give it another name, or use another file"
            )

    def fewest_rows(self) -> Iterator[Row]:
        """Rows with the same totals. They too start at frame 0, so merging stays safe."""
        written: set[Key] = set()
        for label, key in self.labels:
            tally = self.tallies[key]
            yield Row(label, key, *((tally.frames, Tally()) if key in written else (0, tally)))
            written.add(key)
        for notes in self._notes.values():
            yield from notes.values()
        yield from dict.fromkeys(self._stranded)  # another file may hold their missing frames

    def _take_names(self, row: Row) -> None:
        key = row.key
        if row.note is None:
            self.labels[row.label, key] = None
        else:
            self._notes[key.code_id, key.channel, key.decoder].setdefault(row.note, row)
