"""Count weight by weight, so that the lighter counts are exact whenever the work stops."""

from collections import Counter
from collections.abc import Callable, Generator
from contextlib import closing
from functools import partial
from math import inf
from typing import NamedTuple

from partsym_opt.codes.base import Code
from partsym_opt.codes.distance import row_bound, weight_divisor
from partsym_opt.codes.weights import of_code
from partsym_opt.counting.listing import Listing, listing_steps
from partsym_opt.counting.subtrees import Subtrees, prepare

Job = Subtrees | Listing
Portions = Generator[tuple[Counter[int], int, bool], None, None]  # words, steps, and if that is all
Runner = Callable[[Job], Portions]

DEFAULT_BUDGET = 2**24  # steps, or about 0.4 s
SLICE = 2**18  # steps between two looks at the clock and the budget

_FEWEST_SLICES = 8  # of a small budget, which the last one may overrun
_TREE_SHARE = 4  # the tree is tried for this fraction of the steps that listing is known to take
_SLOW_GROWTH, _FAST_GROWTH = 2, 8  # of the work from one radius to the next


class Weights(NamedTuple):
    """`counts` has every weight from 1 to `exact_up_to` that occurs, with its exact count.

    If the work was cut short, `at_least` has the heavier words that were found until then.
    """

    counts: dict[int, int]
    exact_up_to: int
    at_least: dict[int, int]


def _in_slices(job: Job, budget: float) -> Portions:
    while not job.done:
        yield *job.run(int(min(SLICE, budget / _FEWEST_SLICES + 1))), job.done


class Count:
    """The count of a code's words up to the weight `most`. It has none below the weight `least`."""

    def __init__(self, code: Code, most: int, least: int = 1) -> None:
        self._code, self.most, self._divisor = code, min(most, code.n), weight_divisor(code)
        self.steps = 0
        self.weights = self._settled({}, max(least, row_bound(code)) - 1)

    @property
    def done(self) -> bool:
        return self.weights.exact_up_to == self.most

    def advance(
        self, budget: float = inf, run: Runner | None = None
    ) -> Generator[None, None, None]:
        """Work until done or out of budget, and yield whenever `weights` may have changed.

        Jobs are done here, unless a runner is given.
        """
        run, listing = run or partial(_in_slices, budget=budget), listing_steps(self._code)
        may_list = listing < inf and listing <= budget
        if not self.done and not (may_list and listing < SLICE):
            yield from self._search(min(listing / _TREE_SHARE, budget) if may_list else budget, run)
        if not self.done and may_list:
            yield from self._list(run)

    def _search(self, budget: float, run: Runner) -> Generator[None, None, None]:
        prepared, stride, before = prepare(self._code), self._divisor, 0
        while not self.done and self.steps < budget:
            radius = min(self.weights.exact_up_to + 1 + stride - self._divisor, self.most)
            found, start = Counter[int](), self.steps
            with closing(run(Subtrees(prepared, radius - radius % self._divisor))) as portions:
                for words, steps, finished in portions:
                    found += words
                    self.steps += steps
                    self.weights = self._settled(found, radius) if finished else self._seen(found)
                    yield
                    if self.steps >= budget:
                        return
            if self.steps - start <= _SLOW_GROWTH * before:
                stride *= 2
            elif self.steps - start > _FAST_GROWTH * before:
                stride = max(stride // 2, self._divisor)
            before = self.steps - start

    def _list(self, run: Runner) -> Generator[None, None, None]:
        found = Counter[int]()
        with closing(run(Listing(self._code))) as portions:
            for words, steps, finished in portions:
                found += words
                self.steps += steps
                if finished:
                    counts = zip(range(self.most + 1), of_code(self._code, found), strict=False)
                    self.weights = self._settled(dict(counts), self.most)
                yield

    def _settled(self, counts: dict[int, int], radius: int) -> Weights:
        """All words within the radius are counted, and so are those up to the next multiple."""
        exact_up_to = min(radius - radius % self._divisor + self._divisor - 1, self.most)
        return Weights({w: counts[w] for w in sorted(counts) if w and counts[w]}, exact_up_to, {})

    def _seen(self, found: Counter[int]) -> Weights:
        heavier = {w: found[w] for w in sorted(found) if w > self.weights.exact_up_to}
        return self.weights._replace(at_least=heavier)


def count_weights(code: Code, most: int, budget: float = DEFAULT_BUDGET) -> Weights:
    """Count the words of each weight up to `most`, as far as about `budget` steps allow.

    The result depends on the code and the budget alone, and not on the machine.

    >>> from partsym_opt import load_code
    >>> count_weights(load_code("pac:7,64,133"), 18)
    Weights(counts={16: 3120, 18: 2696}, exact_up_to=18, at_least={})
    """
    count = Count(code, most)
    for _ in count.advance(budget):
        pass
    return count.weights
