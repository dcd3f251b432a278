"""Monte Carlo experiments: plan the batches, hand them to workers, and record the counts."""

import os
import time
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from itertools import islice

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.decoders.table import decoder_for, require_decoder
from partsym_opt.errors import InputError, require_choice, require_int
from partsym_opt.evaluation.batch import Batch, Outcomes, run_batch
from partsym_opt.evaluation.channels import polar_for, require_point
from partsym_opt.evaluation.error_rate import ErrorRate, Tally
from partsym_opt.evaluation.results_file import Key, Label, ResultsFile, code_id
from partsym_opt.evaluation.stopping import Plan, Series
from partsym_opt.files.text import located, parse_int
from partsym_opt.files.writing import PathLike, one_line
from partsym_opt.limits import MAX_POINTS, MAX_SEED
from partsym_opt.names import CHANNELS
from partsym_opt.progress import progress_bar
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.sources import CodeLike, load_code, name_of, split_name
from partsym_opt.workers import run_in_order, worker_count

DEFAULT_ERRORS = 100
DEFAULT_FRAMES = 10**6
_FRAMES_FOR_ERRORS = 10**7  # the cap when only the errors are limited
_SERIES_AT_ONCE = 8  # taking turns wastes fewer batches past a stop

Case = tuple[Label, MonomialCode, float]


def simulate(
    codes: CodeLike | Iterable[CodeLike] | Mapping[str, CodeLike],
    *,
    channel: str,
    at: float | Iterable[float],
    decoders: str | Iterable[str] | None = None,
    max_frames: int | None = None,
    max_errors: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    output: PathLike | None = None,
    progress: bool = False,
) -> list[ErrorRate]:
    """Measure the frame error rate of each code and decoder at each point.

    A point stops after `max_frames`, or once every decoder has `max_errors`. With neither, that is
    100 errors or a million frames. `output` is a results CSV to extend: the frames already in it
    count, and are not run again. A mapping of codes gives their names.

    >>> simulate("rm:1,3", channel="bec", at=1.0, decoders="ml", max_frames=10, workers=1)[0].fer
    1.0
    """
    plan = _plan(channel, decoders, seed, max_frames, max_errors)
    count = worker_count(workers)
    cases = _cases(codes, channel, _points(channel, at))
    for label, code, _ in cases:
        with located(label.name):
            for name in plan.decoders:
                decoder_for(code, name)
    keys = [
        (label, Key(code_id(code), channel, point, name, plan.seed))
        for label, code, point in cases
        for name in plan.decoders
    ]
    file = None if output is None else ResultsFile(output)
    tallies = {} if file is None else dict(file.totals.tallies)
    series = _series(cases, plan, tallies)

    def save() -> None:
        if file is not None:
            file.record({(label, key): tallies[key] for label, key in keys})

    results = run_in_order(_run, _batches(series), count, scheduler)
    done = [one.points_done() for one in series]
    total = len({(code, point) for _, code, point in cases})
    bar = progress_bar(
        progress,
        total=total,
        initial=sum(done),
        bar_format="{l_bar}{bar}| {n:.1f}/{total} points [{elapsed}<{remaining}]",
    )
    start = saved = time.monotonic()
    try:
        with closing(results), bar:
            for (which, batch), outcomes in results:
                series[which].count(batch, outcomes)
                done[which] = series[which].points_done()
                bar.update(min(sum(done), total) - bar.n)
                now = time.monotonic()
                if now - saved >= min((now - start) / 20, 60):  # a long run writes fewer rows
                    save()
                    saved = now
    finally:
        save()
    return [ErrorRate(label.name, *key[1:4], *tallies[key]) for label, key in keys]


def _plan(
    channel: str,
    decoders: str | Iterable[str] | None,
    seed: int,
    max_frames: int | None,
    max_errors: int | None,
) -> Plan:
    require_choice("channel", channel, CHANNELS)
    if decoders is None:
        decoders = "ml" if channel == "bec" else "sc"
    given = decoders.split(",") if isinstance(decoders, str) else decoders
    names = tuple(dict.fromkeys(require_decoder(name, channel) for name in given))
    if not names:
        raise InputError("give at least one decoder")
    if max_frames is None and max_errors is None:
        max_frames, max_errors = DEFAULT_FRAMES, DEFAULT_ERRORS
    frames = _FRAMES_FOR_ERRORS if max_frames is None else max_frames
    return Plan(
        channel,
        names,
        require_int("seed", seed, 0, MAX_SEED),
        require_int("max_frames", frames, 1, 10**18),
        None if max_errors is None else require_int("max_errors", max_errors, 1),
    )


def _points(channel: str, at: float | Iterable[float]) -> list[float]:
    given = at if isinstance(at, Iterable) and not isinstance(at, str) else [at]
    points = [require_point(channel, point) for point in islice(given, MAX_POINTS + 1)]
    if not 1 <= len(points) <= MAX_POINTS:
        raise InputError(f"there must be between 1 and {MAX_POINTS} points")
    return list(dict.fromkeys(points))


def _cases(
    codes: CodeLike | Iterable[CodeLike] | Mapping[str, CodeLike], channel: str, points: list[float]
) -> list[Case]:
    if isinstance(codes, MonomialCode | Solution | str | os.PathLike):
        codes = [codes]
    named = codes.items() if isinstance(codes, Mapping) else ((name_of(c), c) for c in codes)
    cases: list[Case] = []
    namesakes: dict[str, list[list[MonomialCode]]] = defaultdict(list)
    for name, source in named:
        family, arguments = split_name(source) or ("", [])
        if family == "polar" and len(arguments) == 2:
            with located(source):
                m, k = map(parse_int, arguments)
                designs = [polar_for(channel, point, m, k) for point in points]
        else:
            designs = [load_code(source)] * len(points)
        name = one_line(str(name)).strip() or "code"
        if designs not in namesakes[name]:
            namesakes[name].append(designs)
        place = namesakes[name].index(designs) + 1
        label = Label(name if place == 1 else f"{name} ({place})", designs[0].n, designs[0].k)
        cases += [(label, code, point) for code, point in zip(designs, points, strict=True)]
    if not cases:
        raise InputError("give at least one code")
    return list(dict.fromkeys(cases))


def _series(cases: list[Case], plan: Plan, tallies: dict[Key, Tally]) -> list[Series]:
    """On the erasure channel, one pass over a frame serves all the points of a code."""
    groups: dict[tuple[MonomialCode, float | None], dict[float, None]] = {}
    for _, code, point in cases:
        groups.setdefault((code, None if plan.channel == "bec" else point), {})[point] = None
    return [Series(code, list(points), plan, tallies) for (code, _), points in groups.items()]


def _batches(series: list[Series]) -> Iterator[tuple[int, Batch]]:
    waiting = deque(range(len(series)))
    while waiting:
        which = waiting.popleft()
        if batch := series[which].next_batch():
            waiting.insert(_SERIES_AT_ONCE - 1, which)
            yield which, batch


def _run(task: tuple[int, Batch]) -> Outcomes:
    return run_batch(task[1])
