"""From a channel and a decoder to a code: the search, and then the rating of what it found."""

import time
from pathlib import Path

from partsym_opt.errors import (
    InputError,
    UnfinishedError,
    require_int,
    require_real,
)
from partsym_opt.evaluation.channels import require_point
from partsym_opt.evaluation.pooling import load_results
from partsym_opt.evaluation.simulator import Simulator
from partsym_opt.evaluation.task import choose_decoders
from partsym_opt.files.writing import PathLike
from partsym_opt.limits import MAX_DESIGN_M, MAX_SEED, require_m
from partsym_opt.progress import progress_bar
from partsym_opt.tuning import DEFAULT_TUNE_LIMIT
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.outcome import Tuning, require_code_output
from partsym_opt.tuning.race import Race
from partsym_opt.tuning.rating import Rating
from partsym_opt.tuning.search import Search

_RACE_SEED_OFFSET = 10**9  # so that no seed that people type gives the frames of the race
_SPARE_SECONDS = 2.5  # for starting and ending the program
_RUNNERS_UP = 3
_BAR = "{desc} |{bar}| {n:.0f} of at most {total:.0f} s"


def tune(
    *,
    m: int,
    k: int,
    channel: str,
    at: float,
    decoder: str | None = None,
    time_limit: float = DEFAULT_TUNE_LIMIT,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    results: PathLike | None = None,
    output: PathLike | None = None,
    progress: bool = False,
) -> Tuning:
    """Search for the code of length 2^`m` and dimension `k` with the least frame error rate.

    `channel`, the one point `at` and the name of the `decoder` are as in `simulate`. The whole run
    takes at most `time_limit` seconds, on so many local `workers` or on the Dask `scheduler`. The
    winner is then rated on the frames of `seed`, which the race never sees.

    `results` is a results CSV, from which a second run carries on. The winner is saved as `output`.
    `progress` shows a bar on standard error. Ctrl-C returns the best so far, marked `interrupted`.

    >>> tune(m=3, k=4, channel="awgn", at=3, decoder="scl:4", workers=1).code.k
    4
    """
    start = time.monotonic()
    goal = _goal(m, k, channel, at, decoder)
    seconds = require_real("time_limit", time_limit, 0, 10**8)
    seed = require_int("seed", seed, 0, MAX_SEED)
    end = start + seconds - min(_SPARE_SECONDS, seconds / 10)
    if output is not None:
        require_code_output(output)
        if results is not None and Path(output).resolve() == Path(results).resolve():
            raise InputError(f"{output} cannot hold both the code and the results")
    with (
        Simulator(workers=workers, scheduler=scheduler, output=results) as simulator,
        progress_bar(progress, total=seconds, bar_format=_BAR) as bar,
    ):

        def report() -> None:
            bar.set_description_str(f"{race.raced} codes raced", refresh=False)
            bar.update(min(time.monotonic() - start, seconds) - bar.n)

        race = Race(goal, (seed + _RACE_SEED_OFFSET) % (MAX_SEED + 1), simulator, report)
        earlier = load_results(results) if results and Path(results).exists() else ()
        interrupted = False
        try:
            search = Search(goal, seed, race, simulator.workers, earlier)
            search.start(end)
            if race.raced:
                search.run(end)
        except KeyboardInterrupt:
            if not race.raced:
                raise
            interrupted = True
        found = _chosen(race, interrupted)
        if output is not None:
            found.save(output)
        if interrupted:
            return found
        leaders = race.result()[: 1 + _RUNNERS_UP]
        return Rating(goal, seed, simulator, report).add_to(found, leaders, end)


def _goal(m: int, k: int, channel: str, at: float, decoder: str | None) -> Goal:
    m = require_int("m", m, 1)
    require_m(m, MAX_DESIGN_M, "tuning")
    [name, *more] = choose_decoders(channel, decoder if decoder is None else str(decoder))
    if more:
        raise InputError("tune takes one decoder")
    return Goal(m, require_int("k", k, 1, 1 << m), channel, require_point(channel, at), name)


def _chosen(race: Race, interrupted: bool) -> Tuning:
    if not race.raced:
        raise UnfinishedError(
            "time ran out before any code was raced; a decoder's first use needs 20 s to compile"
        )
    winner = race.result()[0]
    return Tuning(
        code=winner.code,
        recipe=str(winner.recipe),
        solution=winner.solution,
        rate=None,
        runners_up=(),
        baselines=(),
        candidates=race.raced,
        race_errors=race.standings()[winner.code].errors,
        interrupted=interrupted,
    )
