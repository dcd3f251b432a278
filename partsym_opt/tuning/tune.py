"""From a channel and a decoder to a code: the search, and then the rating of what it found."""

import time
from pathlib import Path

from partsym_opt.errors import InputError, UnfinishedError, require_int, require_real
from partsym_opt.evaluation.pooling import load_results
from partsym_opt.evaluation.simulator import Simulator
from partsym_opt.files.writing import PathLike
from partsym_opt.limits import MAX_SEED
from partsym_opt.progress import progress_bar
from partsym_opt.tuning import DEFAULT_TUNE_LIMIT
from partsym_opt.tuning.building import Builder
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.outcome import Tuning, require_code_output
from partsym_opt.tuning.posing import pose
from partsym_opt.tuning.race import Race
from partsym_opt.tuning.rating import Rating
from partsym_opt.tuning.requirements import checked
from partsym_opt.tuning.search import Search

_RACE_SEED_OFFSET = 10**9  # so that no seed that people type gives the frames of the race
_SPARE_SECONDS = 2.5  # for starting and ending the program
_RUNNERS_UP = 3
_BAR = "{desc} |{bar}| {n:.0f} of at most {total:.0f} s"


def tune(
    *,
    m: int | None = None,
    n: int | None = None,
    k: int,
    channel: str,
    at: float,
    decoder: str | None = None,
    min_distance: int | None = None,
    symmetry: int | None = None,
    crc: str | None = None,
    max_terms: int | None = None,
    time_limit: float = DEFAULT_TUNE_LIMIT,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    results: PathLike | None = None,
    output: PathLike | None = None,
    progress: bool = False,
) -> Tuning:
    """Search for the code of length 2^`m`, or of any length `n`, with `k` payload bits and the
    least frame error rate.

    `channel`, the one point `at` and the name of the `decoder` are as in `simulate`. The code can
    be required to have at least a `min_distance`, to be preserved by the affine maps of the first
    `symmetry` variables, to carry a `crc`, and to have at most `max_terms` terms in each
    constraint. That is 2 by default, for all but the chains and the BCH codes. If no code is found
    that meets the requirements, it raises UnfinishedError.

    The whole run takes at most `time_limit` seconds, on so many local `workers` or on the Dask
    `scheduler`. The winner is rated on the frames of `seed`, which the search never sees.
    `results` is a results CSV, from which a second run carries on. The winner is saved as `output`.
    `progress` shows a bar on standard error. Ctrl-C returns the best so far, marked `interrupted`.

    >>> tune(n=7, k=4, channel="awgn", at=3, decoder="scl:4", min_distance=3, workers=1).weights
    ((3, 7), (4, 7), (7, 1))
    """
    start = time.monotonic()
    seconds = require_real("time_limit", time_limit, 0, 10**8)
    seed = require_int("seed", seed, 0, MAX_SEED)
    end = start + seconds - min(_SPARE_SECONDS, seconds / 10)
    if output is not None:
        require_code_output(output)
        if results is not None and Path(output).resolve() == Path(results).resolve():
            raise InputError(f"{output} cannot hold both the code and the results")
    goal = pose(m, n, k, channel, at, decoder, min_distance, symmetry, crc, max_terms)
    with (
        Simulator(workers=workers, scheduler=scheduler, output=results) as simulator,
        progress_bar(progress, total=seconds, bar_format=_BAR) as bar,
    ):

        def report() -> None:
            bar.set_description_str(f"{race.raced} codes raced", refresh=False)
            bar.update(min(time.monotonic() - start, seconds) - bar.n)

        race = Race(goal, (seed + _RACE_SEED_OFFSET) % (MAX_SEED + 1), simulator, report)
        earlier = load_results(results) if results and Path(results).exists() else ()
        builder, interrupted = Builder(goal, race, simulator.workers), False
        search = Search(goal, seed, race, builder, earlier)
        try:
            search.start(end)
            search.run(end)
        except KeyboardInterrupt:
            if not race.raced:
                raise
            interrupted = True
        if not race.raced:
            raise _failure(goal, builder, bool(race.entrants) or time.monotonic() >= end)
        found = _chosen(goal, race, builder, interrupted)
        if output is not None:
            found.save(output)
        if interrupted:
            return found
        leaders = race.result()[: 1 + _RUNNERS_UP]
        return Rating(goal, seed, race, simulator).add_to(found, leaders, end)


def _failure(goal: Goal, builder: Builder, out_of_time: bool) -> Exception:
    if builder.unmet:
        return UnfinishedError(
            f"no code was found that meets {' and '.join(sorted(builder.unmet))}, which does not"
            f" show that there is none; give more time, try another seed, or ask for less"
        )
    if out_of_time:
        return UnfinishedError(
            "time ran out before any code was raced; the first run on a machine must also compile"
        )
    return InputError(
        f"no code of this size was found with automorphisms that {goal.decoder} can use;"
        " try sc or scl:L"
    )


def _chosen(goal: Goal, race: Race, builder: Builder, interrupted: bool) -> Tuning:
    winner = race.result()[0]
    return Tuning(
        code=winner.code,
        recipe=str(winner),
        solution=winner.solution,
        rate=None,
        runners_up=(),
        baselines=(),
        candidates=race.raced,
        race_errors=race.standings()[winner.code].errors,
        interrupted=interrupted,
        scored=builder.scored,
        checked=tuple(checked(goal, winner.code)),
    )
