"""What the simulator, the theory and the design of codes ask of a channel."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.families import polar
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.reliability import Floats
from partsym_opt.decoders.kernels.layout import Llrs, Words
from partsym_opt.evaluation.uniform import Longs


class Randomness(Protocol):
    """One uniform number for each bit of some frames."""

    @property
    def uniform(self) -> Words: ...

    def stream(self) -> Longs:
        """The generator of the same numbers, for a kernel that draws them as it goes."""


class Density(NamedTuple):
    """The LLRs that a sent 0 can become, ascending, and their chances. An LLR may be infinite."""

    llrs: Floats
    chances: Floats


@dataclass(frozen=True)
class Law(ABC):
    """A memoryless channel that treats 0 and 1 alike, at a `point`, for a code of this `rate`."""

    point: float
    rate: float

    @abstractmethod
    def transmit(self, randomness: Randomness, sent: Words, llrs: Llrs) -> None:
        """Fill `llrs` with what arrives. The values are part of the results format."""

    @abstractmethod
    def density(self) -> Density:
        """Exact where the LLR has few values, and else on a fine grid."""

    @abstractmethod
    def log_confusion(self, distances: NDArray[np.integer]) -> Floats:
        """ln of the chance that a word at each distance is at least as likely as the one sent."""

    @property
    @abstractmethod
    def bhattacharyya(self) -> float:
        """Z, for which Z^d bounds that chance at the distance d."""

    @property
    def symbol_snr(self) -> float:
        """Es/N0, where the point is Eb/N0 in decibels."""
        return float(self.rate * 10 ** (self.point / 10))

    def summed(self, copies: NDArray[np.intp]) -> tuple[Floats, Floats] | None:
        """A scale and a shift that turn one LLR into the sum of so many, if there are such."""
        return None

    def polar(self, m: int, k: int) -> MonomialCode:
        """The polar code that is designed for this point."""
        return polar(m, k, self.bhattacharyya)


def threshold(probability: float) -> int:
    """An event happens when the top 31 bits of a uniform number are below this."""
    return round(probability * 2**31)
