"""The package's exceptions, and the argument checks that raise them."""

import operator
import warnings
from collections.abc import Collection
from numbers import Real
from typing import Any


class InputError(ValueError):
    """A bad argument or an unreadable file. The message names the cause.

    >>> require_int("m", 0, 1, 20)
    Traceback (most recent call last):
    partsym_opt.errors.InputError: m must be between 1 and 20, not 0
    """


class NewerFormatError(InputError):
    """A file that a later release wrote."""


class CheckError(RuntimeError):
    """An answer failed its exact recheck, or two methods disagree.

    It points to a fault in a solver or in this package, so it is no `InputError`.

    >>> issubclass(CheckError, InputError)
    False
    """


class UnfinishedError(RuntimeError):
    """The work stopped without a full answer, for a reason outside the input.

    >>> from partsym_opt import tune
    >>> tune(m=3, k=4, channel="bec", at=0.3, time_limit=0, workers=1)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    partsym_opt.errors.UnfinishedError: time ran out before any code was raced...
    """


class InputWarning(UserWarning):
    """The input was used, but may not be what was meant.

    A script can make it an error:

    >>> with warnings.catch_warnings(action="error", category=InputWarning):
    ...     warn("the set is not decreasing")
    Traceback (most recent call last):
    partsym_opt.errors.InputWarning: the set is not decreasing
    """


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


def shown(value: object) -> str:
    """Quote a user's value for a message, on one short line."""
    if isinstance(value, int) and value.bit_length() > 300:
        return f"a number of {value.bit_length()} bits"
    text = repr(value)
    return text if len(text) <= 95 else text[:60] + "..."


def require_int(name: str, value: Any, low: int | None = None, high: int | None = None) -> int:
    """Return `value` as a Python int, if it is an integer from `low` to `high`."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"{name} must be an integer, not {shown(value)}")
    number = operator.index(value)
    if (low is not None and number < low) or (high is not None and number > high):
        rule = f"at least {low}" if high is None else f"between {low} and {high}"
        raise InputError(f"{name} must be {rule}, not {shown(number)}")
    return number


def require_real(name: str, value: Any, low: float, high: float) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not low <= float(value) <= high:
        raise InputError(f"{name} must be a number between {low} and {high}, not {shown(value)}")
    return float(value)


def require_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {shown(value)}")
