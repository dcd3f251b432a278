"""What the rows of results files add up to."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from operator import attrgetter

from partsym_opt.errors import InputError, warn
from partsym_opt.evaluation.counts import Counts, further
from partsym_opt.evaluation.error_rate import ErrorRate
from partsym_opt.evaluation.intervals import bit_interval
from partsym_opt.evaluation.results_rows import FINGERPRINT, Key, Label, Note, Row


class StoredCounts:
    """Each key's counts, each label that a key has been given, and the notes on its decoder.

    A key's rows are chained from frame 0, so that no frame counts twice even in merged files. A row
    with bit errors belongs to two chains: that of its own key, and that of the key without bits.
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
        reached: dict[Key, dict[int, Counts]] = defaultdict(lambda: {0: Counts()})
        self.counts: dict[Key, Counts] = {key: Counts() for _, key in self.labels}
        for row in sorted(counted, key=attrgetter("first_frame")):
            end = row.first_frame + row.counts.frames
            if row.first_frame not in reached[row.key] and end > self.counts[row.key].frames:
                self._stranded.append(row)
            for key, counts in _in_each_chain(row.key, row.counts):
                if row.first_frame in (ends := reached[key]):
                    ends[end] = ends[row.first_frame].plus(counts)
                    self.counts[key] = further(ends[end], self.counts[key])
        if self._stranded:
            warn(f"{len(self._stranded)} rows follow missing frames, and are not counted")

    def add(self, row: Row) -> None:
        """Take in a note, or a row that starts where its key's counts end."""
        self._take_names(row)
        if row.note is None:
            total = self.counts.get(row.key, Counts()).plus(row.counts)
            for key, counts in _in_each_chain(row.key, total):
                self.counts[key] = further(counts, self.counts.get(key, counts))

    def noted(self, key: Key, topic: str) -> list[str]:
        """What the notes say on this topic. Merged files can say several things."""
        notes = self._notes.get(key.subject, {})
        return [note.value for note in notes if note.topic == topic]

    def require_same_decoder(self, key: Key, fingerprint: str) -> None:
        if self.noted(key, FINGERPRINT) not in ([], [fingerprint]):
            raise InputError(
                f"the decoder {key.decoder} decides differently from the one whose counts the"
                " results file holds under that name; give it another name, or use another file"
            )

    def require_same_owner(self, key: Key, ours: bool) -> None:
        """For a name that both we and a user may give. Only a user's decoder has a fingerprint."""
        is_stored = any(one.subject == key.subject for one in self.counts)
        if is_stored and ours == bool(self.noted(key, FINGERPRINT)):
            owner = "a user's own" if ours else "our"
            raise InputError(
                f"the results file holds counts of {owner} decoder {key.decoder}, which is"
                " another one; use another file"
            )

    def fewest_rows(self) -> Iterator[Row]:
        """Rows with the same totals. They too start at frame 0, so merging stays safe."""
        written: set[Key] = set()
        for label, key in self.labels:
            counts = self.counts[key]
            yield Row(label, key, *((counts.frames, Counts()) if key in written else (0, counts)))
            written.add(key)
        for notes in self._notes.values():
            yield from notes.values()
        yield from dict.fromkeys(self._stranded)  # another file may hold their missing frames

    def _take_names(self, row: Row) -> None:
        key = row.key
        if row.note is None:
            self.labels |= {(row.label, one): None for one, _ in _in_each_chain(key, row.counts)}
        else:
            self._notes[key.subject].setdefault(row.note, row)


def _in_each_chain(key: Key, counts: Counts) -> Iterator[tuple[Key, Counts]]:
    yield key, counts
    if key.bit_errors:
        yield key.without_bits, counts.without_bits


def rate_of(
    label: Label, keys: Sequence[Key], counts: Mapping[Key, Counts], ensemble_size: int | None
) -> ErrorRate:
    """The rate from the counts of keys that differ only in their seeds and in `bit_errors`.

    Each seed gives the frame errors of its longest chain. Only chains with bits give bit errors.
    """
    seeds: dict[int, Counts] = defaultdict(Counts)
    for key in keys:
        for chain in (key, key.without_bits):
            seeds[key.seed] = further(seeds[key.seed], counts.get(chain, Counts()))
    total, key = reduce(Counts.plus, seeds.values()), keys[0]
    rate = ErrorRate(label.name, key.channel, key.point, key.decoder, *total[:3], ensemble_size)
    rate = replace(rate, n=label.n, k=label.k, code_id=key.code_id)
    bits = reduce(Counts.plus, (counts.get(k, Counts()) for k in keys if k.bit_errors), Counts())
    if not bits.frames:
        return rate
    low, high = bit_interval(bits.bit_errors, bits.bit_error_squares, bits.frames, label.k)
    return replace(
        rate,
        bit_frames=bits.frames,
        bit_errors=bits.bit_errors,
        ber=bits.bit_errors / (bits.frames * label.k),
        ber_low=low,
        ber_high=high,
        undetected=bits.undetected,
    )
