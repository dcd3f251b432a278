"""Try each decoder on each code before the first frame, and learn what the results should note."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass

from partsym_opt.codes.base import Code
from partsym_opt.decoders.plugged import PluggedDecoder
from partsym_opt.errors import InputError, warn
from partsym_opt.evaluation.batch import decoder_of
from partsym_opt.evaluation.channels import Transmission
from partsym_opt.evaluation.error_rate import falls_short
from partsym_opt.evaluation.plan import Case, Plan
from partsym_opt.evaluation.results_format import FINGERPRINT
from partsym_opt.evaluation.totals import Totals

_PROBE_FRAMES = 64
_MAX_FAULTS = 10  # that one message lists


@dataclass(frozen=True)
class Pair:
    """What is known of one decoder on one code. Only a user's decoder has a fingerprint."""

    ensemble_size: int | None
    fingerprint: str | None = None


def vet(case: Case, decoder: str, plan: Plan, stored: Totals | None) -> Pair:
    """Build the decoder. A user's own must also be the one whose counts are `stored`."""
    built = decoder_of(case.code, decoder, plan.plugged)
    if stored is None or not isinstance(built, PluggedDecoder):
        return Pair(built.ensemble_size)
    key = plan.keys(case.code, case.point)[plan.decoders.index(decoder)]
    found, again = (_fingerprint(built, case.code, plan.channel) for _ in range(2))
    if found != again:
        if key in stored.tallies or stored.noted(key, FINGERPRINT):
            warn(f"the decoder {decoder} is random, so it cannot be compared with the stored one")
        return Pair(built.ensemble_size)
    stored.require_same_decoder(key, found)
    return Pair(built.ensemble_size, found)


def _fingerprint(decoder: PluggedDecoder, code: Code, channel: str) -> str:
    """A digest of its decisions on frames so noisy that hardly two decoders agree on them.

    Unlike a digest of its source, this follows its parameters and imports, and not its comments.
    """
    redundancy = 1 - code.k / code.n
    point = {"awgn": -1.0, "bec": redundancy, "bsc": redundancy / 4}[channel]
    frames, digest = Transmission(code, channel, 0, 0), hashlib.sha256()
    for _ in frames.chunks(_PROBE_FRAMES):
        digest.update(decoder.decide(frames, point).tobytes())
    return digest.hexdigest()[:16]


def report_faults(faults: dict[tuple[str, str], InputError]) -> None:
    """Raise one error for all the pairs, by the names of code and decoder, that cannot run."""
    places: dict[str, list[str]] = {}
    for (code, decoder), error in faults.items():
        places.setdefault(str(error), []).append(f"{code} with {decoder}")
    lines = [f"{_listed(pairs, ', ')}: {reason}" for reason, pairs in places.items()]
    if lines:
        raise InputError(_listed(lines, ". ")) from next(iter(faults.values())).__cause__


def warn_of_small_ensembles(sizes: Iterable[tuple[str, str, int | None]]) -> None:
    """`sizes` come with the names of their code and decoder."""
    for code, decoder, size in dict.fromkeys(sizes):
        if falls_short(decoder, size):
            warn(f"{code}: SC tells only {size} automorphisms apart, so {decoder} uses that many")


def _listed(items: list[str], separator: str) -> str:
    rest = [f"and {len(items) - _MAX_FAULTS} more"] if len(items) > _MAX_FAULTS else []
    return separator.join(items[:_MAX_FAULTS] + rest)
