"""What to say when a file's names do not settle which array is meant."""

from collections.abc import Sequence

from partsym_opt.errors import InputError, shown

_MAX_LISTED = 20


def several(names: Sequence[str]) -> InputError:
    return InputError(
        f"the file holds several arrays ({listed(names)}); choose one with --variable"
    )


def unknown(variable: str, names: Sequence[str]) -> InputError:
    return InputError(f"no array is named {shown(variable)}; the file's names are: {listed(names)}")


def listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_MAX_LISTED]) + ", ..." * (len(names) > _MAX_LISTED) or "none"
