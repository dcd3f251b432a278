"""ML decoding of erasures as a rank in M4RI (Debian's libm4ri-dev), on the simulator's frames."""

import ctypes
import ctypes.util
import sys
from collections.abc import Callable, Iterator
from functools import cache

import numpy as np
from measure import seconds

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits, systematic
from partsym_opt.decoders.kernels.layout import frames_of
from partsym_opt.evaluation.transmission import Transmission

# Each routine that gives a rank, with how many of its arguments are permutations and zeros.
ROUTINES = {
    "mzd_echelonize": (0, 1),
    "mzd_echelonize_naive": (0, 1),
    "mzd_echelonize_pluq": (0, 1),
    "mzd_echelonize_m4ri": (0, 2),
    "mzd_ple": (2, 1),
    "mzd_pluq": (2, 1),
    "_mzd_ple_naive": (2, 0),
    "_mzd_ple_russian": (2, 1),
}


@cache
def library() -> ctypes.CDLL:
    found = ctypes.CDLL(ctypes.util.find_library("m4ri") or sys.exit("M4RI is not installed"))
    found.mzd_from_str.restype = found.mzp_init.restype = ctypes.c_void_p
    return found


def erasures(code: Code, point: float, frames: int) -> Iterator[np.ndarray]:
    channel = Transmission(code, "bec", 0, 0)
    for _ in channel.chunks(frames):
        yield from frames_of(channel.draws)[: channel.count] >> 1 < channel.threshold(point)


def erased_checks(code: Code, point: float, frames: int) -> list[Bits]:
    """The erased columns of the parity-check matrix. A frame decodes if they are independent."""
    checks = code.parity_check_matrix()
    return [checks[:, erased] for erased in erasures(code, point, frames)]


def reduced_checks(code: Code, point: float, frames: int) -> list[Bits]:
    """The same question, less all that a systematic parity-check matrix answers beforehand."""
    checks, pivots = systematic(code.parity_check_matrix())
    others = np.setdiff1d(np.arange(code.n), pivots)
    return [
        checks[np.ix_(~erased[pivots], others[erased[others]])]
        for erased in erasures(code, point, frames)
    ]


def ranks(routine: str, matrices: list[Bits]) -> tuple[float, list[int]]:
    """The seconds that the ranks take, and the ranks. Building the matrices is free for M4RI."""
    m4ri, (permutations, zeros) = library(), ROUTINES[routine]
    calls = [
        [
            ctypes.c_void_p(m4ri.mzd_from_str(*matrix.shape, (matrix + ord("0")).tobytes())),
            *(ctypes.c_void_p(m4ri.mzp_init(size)) for size in matrix.shape[:permutations]),
            *[0] * zeros,
        ]
        for matrix in matrices
    ]
    rank, found = getattr(m4ri, routine), []
    elapsed = seconds(lambda: found.extend([rank(*arguments) for arguments in calls]))
    for arguments in calls:
        m4ri.mzd_free(arguments[0])
        for permutation in arguments[1 : 1 + permutations]:
            m4ri.mzp_free(permutation)
    return elapsed, found


def fastest(matrices: list[Bits]) -> tuple[str, Callable[[], float], int]:
    """The fastest routine and orientation: its name, its job, and how many frames it loses."""
    sides = {"": matrices, ", transposed": [matrix.T for matrix in matrices]}

    def cost(choice: tuple[str, str]) -> float:
        return min(ranks(choice[0], sides[choice[1]][:100])[0] for _ in range(5))

    routine, side = min(((routine, side) for routine in ROUTINES for side in sides), key=cost)
    pairs = zip(ranks(routine, sides[side])[1], matrices, strict=True)
    errors = sum(rank < matrix.shape[1] for rank, matrix in pairs)
    return routine + side, lambda: len(matrices) / ranks(routine, sides[side])[0], errors
