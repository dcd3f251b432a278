"""The paper's three figures, their data, and a verdict on each of its numerical claims."""

from functools import partial
from itertools import product

from partsym_opt.errors import require_int
from partsym_opt.figures.bounds import plot_bounds
from partsym_opt.figures.error_rates import plot
from partsym_opt.files.writing import PathLike, csv_text, make_folder, require_output, write_text
from partsym_opt.limits import MAX_SEED
from partsym_opt.proving.problem.bound import csv_lines
from partsym_opt.proving.solving.curves import bounds
from partsym_opt.proving.solving.solve import solve
from partsym_opt.reports.claims import (
    POLAR,
    REED_MULLER,
    Claim,
    bound_claims,
    construction_claims,
    decoding_claims,
    name_of,
)
from partsym_opt.simulation import simulate
from partsym_opt.sources import CodeLike, load_code
from partsym_opt.workers import worker_count

_POINTS = [0.30, 0.32, 0.34, 0.36, 0.38, 0.40, 0.42, 0.44, 0.46, 0.48]
_ERRORS = 2000


def reproduce(
    output: PathLike,
    *,
    max_frames: int = 500_000,
    seed: int = 0,
    workers: int | None = None,
    progress: bool = False,
) -> list[Claim]:
    """Write bounds, ml and pa as .png, .pdf and .csv, and claims.csv, into the folder `output`.

    A point stops at 2000 errors, or after `max_frames`, of which PA gets a part. `seed`, `workers`
    and `progress` are those of `simulate`. Running again with more frames extends the results.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     claims = reproduce(folder, max_frames=2, workers=1)
    >>> claims[0].verdict, claims[-1].verdict
    ('confirmed', 'undecided')
    """
    max_frames = require_int("max_frames", max_frames, 1)
    seed, workers = require_int("seed", seed, 0, MAX_SEED), worker_count(workers)
    folder = make_folder(output)
    for name, ending in product(("bounds", "ml", "pa"), ("png", "pdf", "csv")):
        is_results = ending == "csv" and name != "bounds"
        require_output(folder / f"{name}.{ending}", "results" if is_results else None)
    require_output(folder / "claims.csv")
    run = partial(simulate, channel="bec", at=_POINTS, max_errors=_ERRORS, seed=seed)
    run = partial(run, workers=workers, progress=progress)

    codes = {t: load_code(solve(m=9, t=t, r=5, k=256)) for t in range(1, 10)}
    named: dict[str, CodeLike] = {name_of(t): codes[t] for t in range(1, 8)}
    named |= {REED_MULLER: "rm:4,9", POLAR: "polar:9,256"}  # t = 8 and 9 give the first
    ml = run(named, decoders="ml", max_frames=max_frames, output=folder / "ml.csv")
    run = partial(run, output=folder / "pa.csv")
    pa = run(named, decoders="ml,pa:16", max_frames=max(max_frames // 2, 1))
    pa += run({REED_MULLER: "rm:4,9"}, decoders="pa:511", max_frames=max(max_frames // 20, 1))

    shown = (name_of(2), name_of(4), name_of(6), REED_MULLER, POLAR)
    write_text(folder / "bounds.csv", "".join(csv_lines(bounds(10))))
    for suffix in ("png", "pdf"):
        plot_bounds(10, output=folder / f"bounds.{suffix}")
        plot(ml, folder / f"ml.{suffix}", title="ML decoding on the BEC, n = 512, k = 256")
        title = "Projection-aggregation against ML, n = 512, k = 256"
        plot([rate for rate in pa if rate.code in shown], folder / f"pa.{suffix}", title=title)

    claims = [*construction_claims(codes), *bound_claims(), *decoding_claims(ml, pa)]
    columns = ("paper", "measured", "holds", "verdict")
    rows = [columns, *([getattr(claim, name) for name in columns] for claim in claims)]
    write_text(folder / "claims.csv", csv_text(rows))
    return claims
