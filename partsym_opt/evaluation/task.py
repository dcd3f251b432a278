"""What a run is to measure."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from partsym_opt.channels import channel_named
from partsym_opt.codes.base import Code
from partsym_opt.decoders.plugged import Factory, Plugged
from partsym_opt.decoders.table import is_decoder, require_decoder
from partsym_opt.errors import InputError, require_int, shown, warn
from partsym_opt.evaluation.results_format import is_reserved, keeps_name
from partsym_opt.evaluation.results_rows import Key, Label, code_id
from partsym_opt.limits import MAX_SEED

DEFAULT_ERRORS = 100
DEFAULT_FRAMES = 10**6
_FRAMES_FOR_ERRORS = 10**7  # the cap when only the errors are limited
_MAX_NAME = 60

Named = Mapping[str, Factory | str]
Decoders = str | Named | Iterable[str | Named]


@dataclass(frozen=True)
class Task:
    """A code under its `name` in the results, at one point, with its decoders and its budget.

    `decoders` has all the names, and `plugged` those of them that are the user's own.
    """

    name: str
    code: Code
    channel: str
    point: float
    decoders: tuple[str, ...]
    seed: int
    max_frames: int
    max_errors: int | None
    bit_errors: bool
    plugged: Mapping[str, Plugged] = field(default_factory=dict, compare=False)

    @property
    def label(self) -> Label:
        return Label(self.name, self.code.n, self.code.k)

    @property
    def keys(self) -> list[Key]:
        """Where the counts of each decoder are kept."""
        place = code_id(self.code), self.channel, self.point
        return [Key(*place, name, self.seed, self.bit_errors) for name in self.decoders]


def make_tasks(
    codes: Iterable[tuple[str, Code, float]],
    channel: str,
    decoders: Decoders | None = None,
    *,
    seed: int = 0,
    max_frames: int | None = None,
    max_errors: int | None = None,
    bit_errors: bool = False,
) -> list[Task]:
    """A task for each name, code and point. The points are as `require_point` returns them.

    The other arguments are those of `simulate`. They are checked before `codes` is read.
    """
    chosen = choose_decoders(channel, decoders)
    plugged = {name: Plugged(name, made) for name, made in chosen.items() if made is not None}
    if max_frames is None and max_errors is None:
        max_frames, max_errors = DEFAULT_FRAMES, DEFAULT_ERRORS
    seed = require_int("seed", seed, 0, MAX_SEED)
    frames = _FRAMES_FOR_ERRORS if max_frames is None else max_frames
    frames = require_int("max_frames", frames, 1, 10**18)
    errors = None if max_errors is None else require_int("max_errors", max_errors, 1)
    shared = tuple(chosen), seed, frames, errors, bool(bit_errors), plugged
    return [Task(name, code, channel, point, *shared) for name, code, point in codes]


def choose_decoders(channel: str, decoders: Decoders | None) -> dict[str, Factory | None]:
    """Each decoder's name as results spell it, with its factory if it is the user's own."""
    erases = channel_named(channel).erases
    if decoders is None:
        decoders = "ml" if erases else "sc"
    chosen: dict[str, Factory | None] = {}
    for name, factory in _entries(decoders):
        name = require_decoder(name, channel) if factory is None else _require_free(name)
        if chosen.setdefault(name, factory) is not factory:
            raise InputError(f"two decoders are named {name}")
    if not chosen:
        raise InputError("give at least one decoder")
    return chosen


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
    if isinstance(name, str) and is_reserved(name):
        raise InputError(f"{shown(name)} names one of our decoders; give yours another name")
    if not isinstance(name, str) or len(name) > _MAX_NAME or not keeps_name(name):
        raise InputError(
            f"a results file cannot hold the decoder name {shown(name)}; use up to {_MAX_NAME}"
            " printable characters with a letter among them, and no space at either end"
        )
    if is_decoder(name):
        warn(f"{shown(name)} also names one of our decoders; never pool their results files")
    return name
