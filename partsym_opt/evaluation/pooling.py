"""Error-rate curves, gathered from results files, AFF3CT traces and tables."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from partsym_opt.channels import channel_named
from partsym_opt.errors import InputError, shown
from partsym_opt.evaluation.aff3ct_traces import is_trace, parse_trace
from partsym_opt.evaluation.data_frames import DataFrame, frame_text
from partsym_opt.evaluation.error_rate import KEYS, ErrorRate, warn_of_upper_bounds
from partsym_opt.evaluation.rate_tables import parse_rates
from partsym_opt.evaluation.results_format import is_own_layout, parse_results, read_own_layout
from partsym_opt.evaluation.results_rows import ENSEMBLE_SIZE, FINGERPRINT, Key, Label, Row
from partsym_opt.evaluation.stored_counts import StoredCounts, rate_of
from partsym_opt.files.text import located, read_text
from partsym_opt.files.writing import PathLike, csv_text, require_apart, require_output, write_text

TRACE = "AFF3CT"  # stands for the decoder of a trace

# No table of rates has these columns. A file with them holds parts of runs, which must be added up.
_RESULTS_COLUMN = re.compile(r"first[ _-]{1,9}frame|\bseed\b.{0,99}code[ _-]id", re.IGNORECASE)

Source = PathLike | ErrorRate | DataFrame
Results = Source | Iterable[Source]


def load_results(*paths: PathLike) -> list[ErrorRate]:
    """The totals of the results files, AFF3CT traces and tables at `paths`.

    Seeds are pooled, and no frame counts twice. If one name was given to different codes at the
    same point, each gets part of its code_id.

    >>> import tempfile
    >>> from partsym_opt import simulate
    >>> job = {"channel": "bec", "at": 0.5, "max_frames": 50, "workers": 1}
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = f"{folder}/results.csv"
    ...     _ = [simulate("rm:1,3", seed=seed, output=path, **job) for seed in (0, 1)]
    ...     [rate.frames for rate in load_results(path, path)]
    [100]
    """
    for path in paths:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"expected the name of a results file, not {shown(path)}")
    return _read(paths, None, [])


def rates(
    results: Results, output: PathLike | None = None, *, channel: str | None = None
) -> list[ErrorRate]:
    """One row for each point of each curve, with its rate and its interval.

    `results` are results files, AFF3CT traces, rows from `simulate`, DataFrames, files with a table
    of points and rates, or a list of any of those. `channel` is for tables that do not name theirs.
    A rate that comes without counts has 0 frames, and nan for the ends of its interval.

    The rows of a curve stand together, by ascending point. `output` is a CSV file to write them
    to, with the keys of `ErrorRate.to_dict` as its columns.

    >>> mine = [ErrorRate("mine", "awgn", point, "sc", 1000, 9, 0) for point in (2.0, 1.0)]
    >>> [(rate.point, rate.fer) for rate in rates(mine)]
    [(1.0, 0.009), (2.0, 0.009)]
    """
    if output is not None:
        require_output(output, "table")
    rows = gather(results, channel, output)
    if output is not None:
        write_text(output, rates_csv([rate.to_dict() for rate in rows]))
    return rows


def gather(results: Results, channel: str | None, output: PathLike | None) -> list[ErrorRate]:
    """The rows of `rates`. `output` is about to be written, so it must be none of the files."""
    if channel is not None:
        channel_named(channel)
    single = isinstance(results, str | os.PathLike | DataFrame) or not isinstance(results, Iterable)
    given: list[Source] = [results] if single else list(results)  # type: ignore
    ready = [one for one in given if isinstance(one, ErrorRate)]
    others = [one for one in given if not isinstance(one, ErrorRate)]
    curves: dict[tuple[str, str, str], list[ErrorRate]] = {}
    for rate in ready + _read(others, channel, ready):
        curves.setdefault((rate.code, rate.channel, rate.decoder), []).append(rate)
    for path in others:
        if output is not None and not isinstance(path, DataFrame):
            require_apart(output, path)
    rows = [rate for curve in curves.values() for rate in sorted(curve, key=lambda r: r.point)]
    warn_of_upper_bounds(rows)
    return rows


def rates_csv(records: list[dict[str, Any]]) -> str:
    """A column is empty in the rows that lack it."""
    columns = list(dict.fromkeys(key for record in records for key in record)) or list(KEYS)
    return csv_text([columns, *([record.get(key) for key in columns] for record in records)])


def _read(
    sources: Iterable[PathLike | DataFrame], channel: str | None, ready: list[ErrorRate]
) -> list[ErrorRate]:
    """Tables come last, as they may take their channel from the other results."""
    rows: list[Row] = []
    traced: list[ErrorRate] = []
    tables = []
    for source in sources:
        if not isinstance(source, str | os.PathLike | DataFrame):
            raise InputError(f"expected a results file, a row or a DataFrame, not {shown(source)}")
        place = "DataFrame" if isinstance(source, DataFrame) else source
        with located(place):
            if not isinstance(source, DataFrame) and is_own_layout(source):
                rows += read_own_layout(source)
                continue
            text = frame_text(source) if isinstance(source, DataFrame) else read_text(source)
            if is_trace(text):
                trace = parse_trace(text)
                name = trace.title or Path(place).stem
                for point, frames, errors in trace.points:
                    traced.append(ErrorRate(name, trace.channel, point, TRACE, frames, errors, 0))
            elif _RESULTS_COLUMN.search(text):
                rows += parse_results(text)[0]
            else:
                tables.append((place, text))
    found = [*_pooled(StoredCounts(rows)), *traced]
    for place, text in tables:
        nearby = {rate.channel for rate in (*ready, *found)}
        with located(place):
            found += parse_rates(text, Path(place).stem, channel, nearby)
    return list(dict.fromkeys(found))


def _pooled(stored: StoredCounts) -> Iterator[ErrorRate]:
    codes: dict[tuple[str, str, float], set[str]] = {}
    for label, key in stored.labels:
        codes.setdefault((label.name, key.channel, key.point), set()).add(key.code_id)
    reused = {name for (name, _, _), identities in codes.items() if len(identities) > 1}
    pooled: dict[tuple[str, str, float, str], dict[Key, Label]] = {}
    for label, key in stored.labels:
        if len(stored.noted(key, FINGERPRINT)) > 1:
            raise InputError(
                f"the results hold different decoders named {key.decoder} for {label.name}, whose"
                " counts cannot be pooled; rename one of them in its file"
            )
        name = f"{label.name} ({key.code_id[:7]})" if label.name in reused else label.name
        pooled.setdefault((name, *key[1:4]), {})[key] = label._replace(name=name)
    for seeds in pooled.values():
        key, label = next(iter(seeds.items()))
        size = min(map(int, stored.noted(key, ENSEMBLE_SIZE)), default=None)
        if (rate := rate_of(label, list(seeds), stored.counts, size)).frames:
            yield rate
