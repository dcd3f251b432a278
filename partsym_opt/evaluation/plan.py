"""What a run is to measure: the cases, and the plan that they share."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from partsym_opt.codes.base import Code
from partsym_opt.decoders.plugged import Factory, Plugged
from partsym_opt.decoders.table import is_decoder, require_decoder
from partsym_opt.errors import InputError, require_choice, require_int, shown
from partsym_opt.evaluation.results_format import Key, Label, code_id, keeps_name
from partsym_opt.limits import MAX_SEED
from partsym_opt.names import CHANNELS

DEFAULT_ERRORS = 100
DEFAULT_FRAMES = 10**6
_FRAMES_FOR_ERRORS = 10**7  # the cap when only the errors are limited
_MAX_NAME = 60

Named = Mapping[str, Factory | str]
Decoders = str | Named | Iterable[str | Named]


class Case(NamedTuple):
    """A code under its name in the results, at a point as `channels.require_point` returns it."""

    name: str
    code: Code
    point: float

    @property
    def label(self) -> Label:
        return Label(self.name, self.code.n, self.code.k)


@dataclass(frozen=True)
class Plan:
    """`decoders` has all the names, and `plugged` those of them that are the user's own."""

    channel: str
    decoders: tuple[str, ...]
    seed: int
    max_frames: int
    max_errors: int | None
    plugged: Mapping[str, Plugged] = field(default_factory=dict)

    def keys(self, code: Code, point: float) -> list[Key]:
        return [Key(code_id(code), self.channel, point, name, self.seed) for name in self.decoders]


def make_plan(
    channel: str,
    decoders: Decoders | None = None,
    *,
    seed: int = 0,
    max_frames: int | None = None,
    max_errors: int | None = None,
) -> Plan:
    """Check these arguments of `simulate`, and fill in their defaults."""
    require_choice("channel", channel, CHANNELS)
    if decoders is None:
        decoders = "ml" if channel == "bec" else "sc"
    chosen: dict[str, Factory | None] = {}
    for name, factory in _entries(decoders):
        name = require_decoder(name, channel) if factory is None else _require_free(name)
        if chosen.setdefault(name, factory) is not factory:
            raise InputError(f"two decoders are named {name}")
    if not chosen:
        raise InputError("give at least one decoder")
    if max_frames is None and max_errors is None:
        max_frames, max_errors = DEFAULT_FRAMES, DEFAULT_ERRORS
    frames = _FRAMES_FOR_ERRORS if max_frames is None else max_frames
    return Plan(
        channel,
        tuple(chosen),
        require_int("seed", seed, 0, MAX_SEED),
        require_int("max_frames", frames, 1, 10**18),
        None if max_errors is None else require_int("max_errors", max_errors, 1),
        {name: Plugged(name, made) for name, made in chosen.items() if made is not None},
    )


def _entries(decoders: object) -> Iterator[tuple[object, Factory | None]]:
    """Each name with its factory, or with None if it is to be one of ours."""
    if isinstance(decoders, str):
        yield from ((name, None) for name in decoders.split(","))
    elif isinstance(decoders, Mapping):
        for name, value in decoders.items():
            if callable(value):
                yield name, value
            elif isinstance(name, str) and is_decoder(name) and _restates(value, name):
                yield name, None
            elif isinstance(value, str):
                raise InputError(f"our decoders keep their names: write {value!r}: {value!r}")
            else:
                raise InputError(
                    f"the decoder {name} must be a factory, such as a class, that is called with"
                    f" a code; it is {shown(value)}"
                )
    elif isinstance(decoders, Iterable):
        for one in decoders:
            yield from _entries(one)
    else:
        raise InputError(f'expected a decoder name or {{"name": factory}}, not {shown(decoders)}')


def _restates(value: object, name: str) -> bool:
    return not isinstance(value, str) or value.strip().lower() == name.strip().lower()


def _require_free(name: object) -> str:
    if isinstance(name, str) and is_decoder(name):
        raise InputError(f"{shown(name)} names one of our decoders; give yours another name")
    if not isinstance(name, str) or len(name) > _MAX_NAME or not keeps_name(name):
        raise InputError(
            f"a results file cannot hold the decoder name {shown(name)}; use up to {_MAX_NAME}"
            " printable characters with a letter among them, and no space at either end"
        )
    return name
