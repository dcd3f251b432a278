"""Measure a chain code afresh, and state what every chain obeys. See models/chain.md.

A word is an integer whose bit c is its position c.
"""

from collections.abc import Sequence
from functools import reduce
from math import comb
from operator import or_

from partsym_opt.proving.certificates.system import System, require
from partsym_opt.proving.problem.chain import Chain
from partsym_opt.proving.problem.instance import Instance


def measure_chain(instance: Instance, chain: Chain) -> tuple[int, int]:
    """Return the projected dimension in every target direction, and the designed distance."""
    t, s, dims, words = instance.t, instance.m - instance.t, chain.dims, chain.words
    require(not (fault := chain.fault(instance)), "chain", fault)
    require(_independent(words), "chain", "its words are linearly dependent")
    k = sum(comb(t, l) * dim for l, dim in enumerate(dims))
    require(k == instance.k, "chain", f"it has dimension {k}, not k = {instance.k}")

    inner = {l: words[:dim] for l, dim in enumerate(dims) if dim}
    degree = max(l + _degree(code, s) for l, code in inner.items())
    require(degree <= instance.r, "chain", f"it has degree {degree}, above r = {instance.r}")
    labels = _labels(chain, s)
    distance = min(
        _bch_bound(code, labels, chain.modulus, s) << (t - l) for l, code in inner.items()
    )
    stated, wanted = chain.designed_distance, instance.min_distance or 1
    require(distance == stated, "chain", f"the BCH bound is {distance}, not {stated}")
    require(distance >= wanted, "chain", f"the BCH bound is {distance}, below {wanted}")
    return sum(comb(t - 1, l - 1) * dims[l] for l in range(1, t + 1)), distance


def chain_system(instance: Instance, distance: int) -> System:
    """k<l> is the dimension of D_l, in a chain of at least this designed distance."""
    t, s = instance.t, instance.m - instance.t
    digits = [f"{i:0{s}b}" for i in range(2**s)]
    leaders = [min(int(bits[j:] + bits[:j], 2) for j in range(len(bits))) for bits in digits]
    system = System({"D": (0, instance.k)}, {})
    for l in range(t + 1):
        # Each exponent that neither the distance nor the degree makes a zero adds a dimension.
        far = (i for i in leaders if (i + 1) << (t - l) >= distance)
        system.box[f"k{l}"] = (0, sum(l + s - i.bit_count() <= instance.r for i in far))
    system.rows["size"] = ({f"k{l}": comb(t, l) for l in range(t + 1)}, "=", instance.k)
    targets = {f"k{l}": comb(t - 1, l - 1) for l in range(1, t + 1)}
    system.rows["targets"] = (targets | {"D": -1}, "=", 0)
    for l in range(1, t + 1):
        system.rows[f"nested{l}"] = ({f"k{l - 1}": 1, f"k{l}": -1}, ">=", 0)
    return system


def _independent(words: Sequence[int]) -> bool:
    basis: dict[int, int] = {}
    for word in words:
        while word.bit_length() in basis:
            word ^= basis[word.bit_length()]
        if not word:
            return False
        basis[word.bit_length()] = word
    return True


def _degree(words: Sequence[int], s: int) -> int:
    """The Moebius transform turns each word into the coefficients of its polynomial."""
    for j in range(s):
        without_j = sum(1 << c for c in range(2**s) if not c >> j & 1)
        words = [word ^ (word & without_j) << 2**j for word in words]
    used = reduce(or_, words)
    return max(c.bit_count() for c in range(2**s) if used >> c & 1)


def _labels(chain: Chain, s: int) -> list[int]:
    """A distinct field element for each position. Word b holds their coefficients of x^b."""
    size, modulus = max(s, 1), chain.modulus
    require(modulus >> size == 1, "chain", f"the modulus does not have degree {size}")
    for divisor in range(2, 2**size):
        rest = modulus
        while (shift := rest.bit_length() - divisor.bit_length()) >= 0:
            rest ^= divisor << shift
        require(rest != 0, "chain", "the modulus is reducible, so it gives no field")
    require(len(chain.basis) == s, "chain", f"the basis does not have {s} elements")
    labels = [0]
    for element in chain.basis:
        labels += [label ^ element for label in labels]
    require(sorted(labels) == list(range(2**s)), "chain", "the basis does not span the field")
    return [sum((label >> b & 1) << c for c, label in enumerate(labels)) for b in range(size)]


def _bch_bound(words: Sequence[int], labels: list[int], modulus: int, s: int) -> int:
    """One more than the first i such that the i-th powers of some word's labels do not cancel."""
    power, i = [(1 << 2**s) - 1] + [0] * (len(labels) - 1), 0
    while not any((word & digit).bit_count() % 2 for digit in power for word in words):
        product = [0] * len(labels)
        for digit in reversed(labels):  # multiply by Horner's rule, at all positions at once
            *raised, carry = 0, *product
            product = [
                raised[b] ^ (carry if modulus >> b & 1 else 0) ^ (power[b] & digit)
                for b in range(len(labels))
            ]
        power, i = product, i + 1
    return i + 1
