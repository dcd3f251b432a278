"""ML decoding: from one codeword, search the tree for a better one. models/search.md has the proof.

The LLRs are turned so that this codeword becomes the zero word. Among equally likely words, the
better one is that whose inputs come first in the order of a dictionary.
"""

from typing import NamedTuple

import numpy as np

from partsym_opt.decoders.kernels.compiling import LANES, inlined, kernel
from partsym_opt.decoders.kernels.layout import CERTAIN, Llrs, Words
from partsym_opt.decoders.kernels.simd import lowest_bit
from partsym_opt.decoders.kernels.tree import Integers, Path, Tree, bit_at, encode_node
from partsym_opt.decoders.kernels.walk import follow_zero, root_of, walker
from partsym_opt.decoders.protocol import Decisions

_ROUNDING = 2**-20  # how far, in proportion, a float may lie from the multiple that it stands for
_LARGEST_MULTIPLE = 256  # 2^16 such integers still add up exactly in a float
_SURE = CERTAIN / 2**24  # what is above this was infinite, or a sum with an infinite term


class Best(NamedTuple):
    """The inputs of the word that the search starts from, and what the best word adds to them.

    With `any_will_do`, the search ends at the first word that is better than its start.
    """

    start: Integers
    change: Integers
    metric: Llrs
    any_will_do: bool


@inlined
def _comes_first(path: Path, best: Best, last_row: int) -> bool:
    """Whether the path, up to this row, comes before the best word."""
    for index in range(len(path.inputs)):
        differences = path.inputs[index] ^ best.change[index]
        if differences:
            row = 64 * index + lowest_bit(differences)
            return bool(row <= last_row and bit_at(best.start, row) == bit_at(path.inputs, row))
    return False


@inlined
def _resumes(path: Path, best: Best, row: int, slack: float) -> bool:
    return slack > 0 or _comes_first(path, best, row)


@inlined
def _settles(tree: Tree, path: Path, best: Best, row: int, metric: float) -> bool:
    return False


@inlined
def _mirrors(path: Path, best: Best, row: int) -> bool:
    return False


@inlined
def _arrives(path: Path, best: Best, metric: float) -> float:
    if metric < best.metric[0] or _comes_first(path, best, len(path.rows)):
        best.metric[0] = metric
        for index in range(len(path.inputs)):
            best.change[index] = path.inputs[index]
        if best.any_will_do:
            return -1.0
    return float(best.metric[0])


_walk = walker(_resumes, _settles, _mirrors, _arrives)


@inlined
def _make_whole(llrs: Llrs, unit: np.float32) -> None:
    """If all LLRs are small multiples of the unit, as on the BSC, divide so that ties are exact."""
    for llr in llrs:
        multiple = abs(llr) / unit
        error = abs(multiple - np.rint(multiple))
        if abs(llr) < _SURE and (multiple > _LARGEST_MULTIPLE or error > _ROUNDING * multiple):
            return
    for position in range(len(llrs)):
        if abs(llrs[position]) < _SURE:
            llrs[position] = np.rint(llrs[position] / unit)


@inlined
def _take_frame(tree: Tree, path: Path, best: Best, llrs: Llrs, words: Words, lane: int) -> None:
    """Put one lane's LLRs at the root, turned by its word, and that word's inputs into `best`."""
    path.inputs[:] = 0
    for index in range(len(words)):
        path.inputs[index >> 1] |= np.int64(words[index, lane]) << 32 * (index & 1)
    first, last = root_of(tree)
    root, unit = path.llrs[first:last], np.float32(_SURE)
    for slot in range(len(root)):
        position = slot & len(llrs) - 1
        llr = llrs[position, lane]
        root[slot] = llr * np.float32(1 - 2 * bit_at(path.inputs, position))
        unit = min(unit, abs(llr) if llr else unit)
    _make_whole(root, unit)
    encode_node(path, tree.m, 0)  # the transform is its own inverse
    for index in range(len(path.inputs)):
        best.start[index], best.change[index] = path.word[index], 0


@kernel
def improve(
    tree: Tree, path: Path, best: Best, llrs: Llrs, frames: Integers, budget: int, found: Decisions
) -> int:
    """Replace the codeword of each of these frames by the best that `budget` steps can find.

    Return how many frames are done as soon as they took that many steps together.
    """
    done = steps = 0
    while done < len(frames) and steps < budget:
        group, lane = divmod(frames[done], LANES)
        _take_frame(tree, path, best, llrs[group], found.words[group], lane)
        best.metric[0] = follow_zero(tree, path)
        _walk(tree, path, best, float(best.metric[0]), budget)
        found.detected[frames[done]] = path.height[0] > 0
        for index in range(len(path.inputs)):
            path.inputs[index] = best.change[index]
        encode_node(path, tree.m, 0)
        for index in range(found.words.shape[1]):
            found.words[group, index, lane] ^= path.word[index >> 1] >> 32 * (index & 1)
        done, steps = done + 1, steps + path.work[0]
    return done
