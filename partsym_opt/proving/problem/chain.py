"""A chain code as a solution file holds it. docs/certificates.md specifies the keys."""

import re
from dataclasses import dataclass, field, fields
from operator import lt
from typing import Any

from partsym_opt.errors import InputError, require_int, shown
from partsym_opt.files.records import require_ints, require_keys, require_list
from partsym_opt.proving.problem.instance import Instance


@dataclass(frozen=True)
class Chain:
    """Nested inner codes of length 2^(m-t), which fix a chain code whatever rule chose them.

    The inner code D_l is the span of the first `dims[l]` of `words`, and bit c of a word is its
    position c. `designed_distance` is what the BCH bound proves. For that bound, the label of a
    position is the sum of `basis[j]` over its bits j, in the field of polynomials modulo `modulus`.

    >>> from partsym_opt import solve
    >>> solve(m=9, t=3, k=256, structure="chain", min_distance=24).chain
    Chain(dims=(57, 51, 15, 1), designed_distance=24)
    """

    dims: tuple[int, ...]
    designed_distance: int
    modulus: int = field(repr=False)
    basis: tuple[int, ...] = field(repr=False)
    words: tuple[int, ...] = field(repr=False)

    def fault(self, instance: Instance) -> str:
        """What keeps this from being a list of nested codes of the right length, if anything."""
        if instance.structure != "chain":
            return "the instance does not ask for one"
        levels, length = instance.t + 1, 1 << instance.m - instance.t
        if len(self.dims) != levels:
            return f"it has {len(self.dims)} inner codes, not {levels}"
        if any(map(lt, self.dims, (*self.dims[1:], 0))) or self.dims[0] != len(self.words):
            return "dims must start at the number of words, and neither rise nor be negative"
        if any(word >> length for word in self.words):
            return f"a word has more than {length} bits"
        return ""

    def to_record(self) -> dict[str, Any]:
        """The words become hexadecimal text, as most readers of JSON would round such numbers."""
        return vars(self) | {"words": [f"{word:x}" for word in self.words]}


def read_chain(record: Any) -> Chain | None:
    if record is None:
        return None
    require_keys("chain", record, [item.name for item in fields(Chain)])
    for word in require_list("the chain's words", record["words"]):
        if not isinstance(word, str) or not re.fullmatch("[0-9a-fA-F]+", word):
            raise InputError(f"a word of the chain must be hexadecimal text, not {shown(word)}")
    return Chain(
        require_ints("the chain's dims", record["dims"]),
        require_int("designed_distance", record["designed_distance"]),
        require_int("the chain's modulus", record["modulus"]),
        require_ints("the chain's basis", record["basis"]),
        tuple(int(word, 16) for word in record["words"]),
    )
