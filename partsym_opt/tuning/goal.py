"""What a code is wanted for, and what the user requires of it."""

from dataclasses import dataclass

from partsym_opt.channels import CHANNELS
from partsym_opt.codes.matching import exponent_for
from partsym_opt.decoders.table import Named, named
from partsym_opt.evaluation.laws import law_of
from partsym_opt.evaluation.laws.base import Law

DEFAULT_TERMS = 2


@dataclass(frozen=True)
class Goal:
    """A requirement is None where the user has none."""

    n: int
    k: int
    channel: str
    point: float
    decoder: str
    min_distance: int | None = None
    symmetry: int | None = None
    crc: str | None = None
    max_terms: int | None = None

    @property
    def m(self) -> int:
        return exponent_for(self.n)

    @property
    def is_whole(self) -> bool:
        """Whether the length is 2^m."""
        return self.n == 1 << self.m

    @property
    def law(self) -> Law:
        return law_of(self.channel, self.point, self.k / self.n)

    @property
    def traits(self) -> Named:
        return named(self.decoder)

    @property
    def solves_erasures(self) -> bool:
        """Whether the decoder solves equations, and follows no path."""
        return CHANNELS[self.channel].erases and (
            self.traits.family == "ml" or self.traits.projections > 0
        )

    @property
    def terms(self) -> int:
        return DEFAULT_TERMS if self.max_terms is None else self.max_terms
