"""Check the arguments of `tune`, and refuse at once what no search could give."""

from contextlib import suppress

from partsym_opt.channels import require_point
from partsym_opt.codes.base import Code
from partsym_opt.codes.crc import CrcCode, crc_length, require_crc
from partsym_opt.codes.families import reed_muller_profile
from partsym_opt.codes.matching import exponent_for
from partsym_opt.decoders.ensemble import NoSymmetryError
from partsym_opt.decoders.table import decoder_for
from partsym_opt.errors import InputError, UnfinishedError, require_int
from partsym_opt.evaluation.task import choose_decoders
from partsym_opt.limits import MAX_DESIGN_M, require_m
from partsym_opt.tuning.goal import Goal

_PARITY = "0x3"  # the shortest CRC


def pose(
    m: int | None,
    n: int | None,
    k: int,
    channel: str,
    at: float,
    decoder: str | None,
    min_distance: int | None,
    symmetry: int | None,
    crc: str | None,
    max_terms: int | None,
) -> Goal:
    if (m is None) == (n is None):
        raise InputError("give the length as either m or n")
    m = require_int("m", m, 1) if n is None else exponent_for(require_int("n", n, 2))
    require_m(m, MAX_DESIGN_M, "tuning")
    n = 1 << m if n is None else int(n)
    [name, *more] = choose_decoders(channel, decoder if decoder is None else str(decoder))
    if more:
        raise InputError("tune takes one decoder")
    goal = Goal(
        n,
        require_int("k", k, 1, n),
        channel,
        require_point(channel, at),
        name,
        None if min_distance is None else require_int("min_distance", min_distance, 1),
        None if symmetry is None else require_int("symmetry", symmetry, 1, m),
        None if crc in (None, "none") else require_crc(crc),
        None if max_terms is None else require_int("max_terms", max_terms, 0),
    )
    _require_compatible(goal)
    return goal


def require_usable_decoder(goal: Goal) -> None:
    """Raise the error of a decoder that no code of this length suits. A worker does this."""
    code: Code = reed_muller_profile(goal.m, max(goal.k, 2))
    with suppress(NoSymmetryError):
        code = CrcCode(code, _PARITY) if goal.traits.family == "ascl" else code
        decoder_for(code, goal.decoder, goal.channel)


def _require_compatible(goal: Goal) -> None:
    if goal.crc is not None and goal.k + crc_length(goal.crc) > goal.n:
        raise InputError(f"{goal.n} bits cannot hold {goal.k} payload bits and {goal.crc}")
    if goal.symmetry is not None and not goal.is_whole:
        raise InputError(f"affine maps act on a length of 2^m, so symmetry rules out n = {goal.n}")
    if goal.symmetry is not None and (goal.crc is not None or goal.traits.family == "ascl"):
        raise InputError(
            "a CRC breaks the symmetry of a code, so ask for one of the two; with an ae decoder,"
            " the code before its CRC is symmetric anyway"
        )
    distance = goal.min_distance or 1
    if sum(-(-distance >> shift) for shift in range(goal.k)) > goal.n:
        raise UnfinishedError(
            f"by Griesmer's bound, no ({goal.n},{goal.k}) code meets --min-distance {distance}"
        )
