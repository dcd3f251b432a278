"""The ways in which other tools number positions, and the signs that a file uses another."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.binary import bit_reversal
from partsym_opt.codes.minimal import Mask, disorder
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.symmetry import bit_reversed
from partsym_opt.errors import InputError, shown, warn
from partsym_opt.exchange.format_names import FORMATS_OF_FLAG

Entry = TypeVar("Entry", bound=np.generic)

FAR_CLOSER = 5  # real rankings, such as 5G's, break the decreasing order in a few places
_ALTERNATIVES = {
    "one_based": "reading with indices counted from {:d}",
    "bit_reversed": "bit reversal",
    "ones_frozen": "complement",
    "lsb_first": "reading with the bits of each word in the opposite order",
}


class Conventions(NamedTuple):
    one_based: bool = False
    bit_reversed: bool = False
    ones_frozen: bool = False
    lsb_first: bool = False

    def require_fit(self, format: str) -> None:
        for name, value in self._asdict().items():
            if not isinstance(value, bool | np.bool_):
                raise InputError(f"{name} must be True or False, not {shown(value)}")
            if value:
                require_flag_fits(name, format)

    def reorder(self, array: NDArray[Entry]) -> NDArray[Entry]:
        """Take the last axis from our order to the file's, or back."""
        if not self.bit_reversed:
            return array
        m = array.shape[-1].bit_length() - 1
        if array.shape[-1] != 1 << m:
            raise InputError(f"--bit-reversed needs a length 2^m, not {array.shape[-1]}")
        return array.take(bit_reversal(m), axis=-1)


def require_flag_fits(name: str, format: str) -> None:
    if format not in (formats := FORMATS_OF_FLAG[name]):
        raise InputError(
            f"{_flag(name)} means nothing for --format {format}; it goes with {', '.join(formats)}"
        )


def warn_of_other_conventions(
    mask: Mask, chosen: Conventions, format: str, read: Callable[[Conventions], Mask]
) -> bool:
    """Say which flags would make the code decreasing, or nearly so, and return whether any would.

    `read` gives the file's mask under any conventions, and `mask` is that under the chosen ones.
    """
    if not (breaks := disorder(mask)):
        return False
    found: list[tuple[int, int, tuple[str, ...], Conventions]] = []
    for changed, other in _others(chosen, format):
        with suppress(InputError):
            if (alternative := read(other)).any():
                found.append((disorder(alternative), len(found), changed, other))
    if not found or min(found)[0] * FAR_CLOSER > breaks:
        return False
    fewer, _, changed, other = min(found)
    what = " and ".join(_ALTERNATIVES[name].format(other.one_based) for name in changed)
    flags = " and ".join(
        f"{'give' if getattr(other, name) else 'leave out'} {_flag(name)}" for name in changed
    )
    warn(
        f"the set is not decreasing, but its {what} {'nearly ' * bool(fewer)}is;"
        f" if that is what the file means, import it again and {flags}"
    )
    return True


def warn_if_reversed(mask: Mask, chosen: Conventions) -> None:
    """For a code whose file has no convention but the order of its positions."""
    in_file = chosen.reorder(mask)
    warn_of_other_conventions(mask, chosen, "generator", lambda other: other.reorder(in_file))


def as_meant(as_written: MonomialCode, chosen: Conventions) -> MonomialCode:
    """The same for a code that was read in the file's order, which is put into ours."""
    code = bit_reversed(as_written) if chosen.bit_reversed else as_written
    warn_if_reversed(code.mask, chosen)
    return code


def _others(chosen: Conventions, format: str) -> Iterator[tuple[tuple[str, ...], Conventions]]:
    """Those with the fewest changes come first."""
    names = [name for name in chosen._fields if format in FORMATS_OF_FLAG[name]]
    for count in range(1, len(names) + 1):
        for changed in combinations(names, count):
            yield changed, chosen._replace(**{name: not getattr(chosen, name) for name in changed})


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
