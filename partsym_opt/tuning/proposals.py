"""Where a search starts: the layouts to calculate codes for, and the recipes to build."""

from collections.abc import Iterator
from itertools import product

from partsym_opt.tuning.candidate import Recipe
from partsym_opt.tuning.certified import Chain, Design, certified_recipes
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.known import Bch, Nr, Polar, ReedMuller
from partsym_opt.tuning.layouts import PATTERNS, WHOLE, Layout
from partsym_opt.tuning.sparse import Sparse

KINDS = (ReedMuller, Polar, Nr, Bch, Sparse, Design, Chain)

# Two variables give an ensemble 3 members, three give it 21 and four 315. Each one more costs
# freedom in the choice of rows, so three is the likeliest to win.
_LIKELIEST_T = 3
_ORDERS = 4  # so many values of t get a layout
_SHORT_CRC = "crc6"


def orders(goal: Goal) -> list[int]:
    """The numbers of symmetric variables to try, the likeliest first. One gives no ensemble."""
    least = goal.symmetry or min(2, goal.m)
    return sorted(range(least, goal.m + 1), key=lambda t: abs(t - _LIKELIEST_T))


def first_recipes(goal: Goal) -> Iterator[Recipe]:
    return certified_recipes(goal, orders(goal) if goal.is_whole else [])


def layouts(goal: Goal) -> list[Layout]:
    traits, symmetries = goal.traits, [goal.symmetry or 0]
    if traits.automorphisms > 1 or traits.projections:
        plain = symmetries if traits.projections else []  # any code has projections
        symmetries = [t for t in orders(goal) if t > 1][:_ORDERS] + plain
    crcs = [goal.crc or ""]
    if goal.crc is None and goal.symmetry is None:
        if traits.family == "ascl":
            crcs = [_SHORT_CRC, "crc11", "crc16"]
        elif traits.automorphisms > 1 and goal.max_terms is None:  # it checks what symmetry may not
            crcs.append(_SHORT_CRC)
    patterns = [name for name in PATTERNS if (name == WHOLE) == goal.is_whole]
    found: dict[tuple[bytes, int, str], Layout] = {}
    for crc, t, pattern in product(crcs, dict.fromkeys(symmetries), patterns):
        layout = Layout(goal.n, pattern, t, crc)
        if max(t, 1) <= layout.m and goal.k + layout.crc_bits <= layout.usable.sum() << t:
            found.setdefault((layout.positions.tobytes(), t, crc), layout)
    return list(found.values())
