"""Try each decoder on each code before the first frame, and learn what the results should note."""

import hashlib
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from functools import partial

from partsym_opt.channels import CHANNELS
from partsym_opt.codes.base import Code
from partsym_opt.decoders.plugged import PluggedDecoder
from partsym_opt.decoders.table import is_decoder, named
from partsym_opt.decoders.walker import skips_crc_bits
from partsym_opt.errors import InputError, warn
from partsym_opt.evaluation.batch import Batch, decoder_of, run_batch
from partsym_opt.evaluation.bit_errors import require_countable
from partsym_opt.evaluation.error_rate import falls_short
from partsym_opt.evaluation.results_rows import ENSEMBLE_SIZE, FINGERPRINT, Key
from partsym_opt.evaluation.stored_counts import StoredCounts
from partsym_opt.evaluation.task import Task
from partsym_opt.evaluation.transmission import Transmission
from partsym_opt.workers import OutOfTimeError, Workers, result_by

_PROBE_FRAMES = 64
_MAX_FAULTS = 10  # that one message lists


class Vetting:
    """Each decoder is tried once on each code and channel. A try that misses a deadline goes on,
    and the next call waits for that same try.
    """

    def __init__(self, workers: Workers) -> None:
        self._workers = workers
        self._tries: dict[tuple[str, str, str], Future[dict[str, str]]] = {}
        self._first_frames: dict[tuple[str, str], Future[object]] = {}

    def vet(self, tasks: Sequence[Task], stored: StoredCounts | None, deadline: float) -> None:
        """Raise one error for all that cannot run, or OutOfTimeError at the deadline."""
        faults: dict[tuple[str, str], InputError] = {}
        for task in tasks:
            if not self._workers.in_process:
                for plugged in task.plugged.values():
                    plugged.pack()
            for key in task.keys:
                if key.subject not in self._tries:
                    job = partial(_try, task, stored=stored)
                    self._tries[key.subject] = self._workers.start_here(job, key)
                try:
                    result_by(self._tries[key.subject], deadline)
                except InputError as error:
                    faults[task.name, key.decoder] = error
        _report(faults)
        doubts = (text for task in tasks for key in task.keys for text in self._doubts(task, key))
        for text in dict.fromkeys(doubts):
            warn(text)

    def _doubts(self, task: Task, key: Key) -> Iterator[str]:
        """Where one of our decoders does less on this code than its name promises."""
        name, size = key.decoder, self.ensemble_size(key)
        if falls_short(name, size):
            yield f"{task.name}: SC tells only {size} automorphisms apart, so {name} uses that many"
        ours = name not in task.plugged
        if ours and named(name).family in ("scl", "ae") and skips_crc_bits(task.code):
            yield (
                f"{task.name}: some bits of the CRC are always zero, and {name} does not check"
                " those in a simulation, so its error rate is too high; ascl:L and the Python"
                " decoders check them"
            )

    def compile(self, tasks: Sequence[Task], deadline: float) -> bool:
        """Send one frame through each of our decoders, and say whether that was done in time.

        Local workers then find the kernels in the cache, instead of each compiling them unseen.
        """
        if not self._workers.in_local_processes:
            return True
        for task in tasks:
            for name in task.decoders:
                if name not in task.plugged and (task.channel, name) not in self._first_frames:
                    batch = Batch(task.code, task.channel, task.seed, 0, 1, {name: [task.point]})
                    self._first_frames[task.channel, name] = self._workers.start_here(
                        run_batch, batch
                    )
        try:
            for future in self._first_frames.values():
                result_by(future, deadline)
        except OutOfTimeError:
            return False
        return True

    def notes(self, key: Key) -> dict[str, str]:
        """What is known so far of this decoder on this code, by topic."""
        tried = self._tries.get(key.subject)
        return tried.result() if tried and tried.done() and not tried.exception() else {}

    def ensemble_size(self, key: Key) -> int | None:
        return int(self.notes(key).get(ENSEMBLE_SIZE, 0)) or None


def _try(task: Task, key: Key, stored: StoredCounts | None) -> dict[str, str]:
    """Build the decoder of `key`, and return the notes on it by their topic.

    It must also be the one whose counts are `stored`.
    """
    built = decoder_of(task.code, key.decoder, task.channel, task.plugged)
    if task.bit_errors:
        require_countable(built)
    notes = {ENSEMBLE_SIZE: str(built.ensemble_size)} if built.ensemble_size else {}
    if stored is None:
        return notes
    if not isinstance(built, PluggedDecoder):
        stored.require_same_owner(key, ours=True)
        return notes
    found, again = (_fingerprint(built, task.code, task.channel) for _ in range(2))
    if found == again:
        if is_decoder(key.decoder):
            stored.require_same_owner(key, ours=False)
        stored.require_same_decoder(key, found)
        return notes | {FINGERPRINT: found}
    if key.without_bits in stored.counts or stored.noted(key, FINGERPRINT):
        warn(f"the decoder {key.decoder} is random, so it cannot be compared with the stored one")
    return notes


def _fingerprint(decoder: PluggedDecoder, code: Code, channel: str) -> str:
    """A digest of its decisions on frames so noisy that hardly two decoders agree on them.

    Unlike a digest of its source, this follows its parameters and imports, and not its comments.
    """
    point = CHANNELS[channel].hard_point(1 - code.k / code.n)
    frames, digest = Transmission(code, channel, 0, 0), hashlib.sha256()
    for _ in frames.chunks(_PROBE_FRAMES):
        digest.update(decoder.decide(frames, point).tobytes())
    return digest.hexdigest()[:16]


def _report(faults: dict[tuple[str, str], InputError]) -> None:
    """Raise one error for all the pairs, by the names of code and decoder, that cannot run."""
    places: dict[str, list[str]] = {}
    for (code, decoder), error in faults.items():
        places.setdefault(str(error), []).append(f"{code} with {decoder}")
    lines = [f"{_listed(pairs, ', ')}: {reason}" for reason, pairs in places.items()]
    if lines:
        raise InputError(_listed(lines, ". ")) from next(iter(faults.values())).__cause__


def _listed(items: list[str], separator: str) -> str:
    rest = [f"and {len(items) - _MAX_FAULTS} more"] if len(items) > _MAX_FAULTS else []
    return separator.join(items[:_MAX_FAULTS] + rest)
