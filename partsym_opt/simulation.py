"""`simulate`: the edge at which names and paths become codes for the simulator."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from partsym_opt.codes.base import Code
from partsym_opt.codes.crc import crc_of
from partsym_opt.errors import InputError, warn
from partsym_opt.evaluation.error_rate import ErrorRate, warn_of_upper_bounds
from partsym_opt.evaluation.simulator import Simulator
from partsym_opt.evaluation.task import Decoders, Task, make_tasks
from partsym_opt.files.writing import PathLike, one_line
from partsym_opt.points import designs_of, require_points
from partsym_opt.sources import CodeLike, name_of

Codes = CodeLike | Iterable[CodeLike] | Mapping[str, CodeLike]


def simulate(
    codes: Codes,
    *,
    channel: str,
    at: float | Iterable[float],
    decoders: Decoders | None = None,
    max_frames: int | None = None,
    max_errors: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    output: PathLike | None = None,
    progress: bool = False,
    bit_errors: bool = False,
) -> list[ErrorRate]:
    """Measure the frame error rate of each code and decoder at each point.

    `codes` is anything that `load_code` takes, a list of those, or a mapping that names them.
    "polar:M,K" is designed anew for each point. `channel` is "bec", "bsc", "awgn" or
    "rayleigh", and `at` gives the points: probabilities, or Eb/N0 in dB.

    `decoders` are names such as "sc,scl:8", and by default "ml" on the BEC and else "sc". Your own
    is {"mine": factory}, where `factory(code)` returns an object whose `decode` maps LLRs, with
    one frame a row, to codewords. A list may mix both: ["scl:8", {"mine": factory}].

    A point stops after `max_frames`, or once every decoder has `max_errors`. With neither, that is
    100 errors or a million frames. The frames follow from `seed`, and all decoders see the same.
    `bit_errors` also counts the wrong payload bits and, for a code with a CRC, undetected errors.

    The work goes to so many local `workers`, by default one for each core, or to the Dask
    `scheduler` at an address. `output` is a results CSV to extend: the frames already in it count,
    and are not run again. `progress` shows a bar on standard error.

    >>> simulate("rm:1,3", channel="bec", at=1.0, decoders="ml", max_frames=10, workers=1)[0].fer
    1.0
    """
    tasks = make_tasks(
        _named_codes(codes, channel, at),
        channel,
        decoders,
        seed=seed,
        max_frames=max_frames,
        max_errors=max_errors,
        bit_errors=bit_errors,
    )
    if not tasks:
        raise InputError("give at least one code")
    tasks = list(dict.fromkeys(tasks))
    if decoders is None:
        _hint_at_a_list(tasks)
    with Simulator(workers=workers, scheduler=scheduler, output=output) as simulator:
        simulator.run(tasks, progress=progress)
        rates = simulator.rates(tasks)
    warn_of_upper_bounds(rates)
    return rates


def _hint_at_a_list(tasks: list[Task]) -> None:
    for task in tasks:
        if task.decoders == ("sc",) and crc_of(task.code):
            warn(
                f"{task.name} has a CRC, of which the default decoder sc makes no use;"
                " a list decoder such as scl:8 makes far fewer errors"
            )
            return


def _named_codes(
    codes: Codes, channel: str, at: float | Iterable[float]
) -> Iterator[tuple[str, Code, float]]:
    """Each code at each point. Different codes never share a name."""
    points = require_points(channel, at)
    if isinstance(codes, str) or not isinstance(codes, Iterable):
        codes = [codes]
    named = codes.items() if isinstance(codes, Mapping) else ((None, code) for code in codes)
    namesakes: dict[str, list[list[Code]]] = defaultdict(list)
    for given, source in named:
        designs = designs_of(source, channel, points)
        name = one_line(name_of(source) if given is None else str(given)).strip() or "code"
        if designs not in namesakes[name]:
            namesakes[name].append(designs)
        place = namesakes[name].index(designs) + 1
        name = name if place == 1 else f"{name} ({place})"
        yield from ((name, code, point) for code, point in zip(designs, points, strict=True))
