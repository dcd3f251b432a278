"""Tables of error rates: the CSV of `rates`, a DataFrame, or points and rates from a paper."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from math import isnan, nan
from typing import Any

from partsym_opt.channels import CHANNELS, require_point
from partsym_opt.errors import InputError, require_int, require_real, shown, warn
from partsym_opt.evaluation.error_rate import KEYS, ErrorRate
from partsym_opt.evaluation.pasted_tables import POINT, Pasted, parse_pasted
from partsym_opt.files.tables import column_name
from partsym_opt.files.text import is_number, located, parse_float, parse_int

_ALIASES = {
    **dict.fromkeys(("bler", "wer", "cer", "frame_error_rate", "block_error_rate"), "fer"),
    **dict.fromkeys(("name", "label", "curve"), "code"),
    **dict.fromkeys(("frame_errors", "block_errors", "fe"), "errors"),
    **{"fra": "frames", "blocks": "frames"},
}
_NO_FRAME_RATE = re.compile(r"(?<![a-z])ber(?![a-z])|bit.error|^(low|high)\d+$", re.IGNORECASE)
_ES_N0 = re.compile(r"\be.?s\W{0,3}_?n.?[0o]", re.IGNORECASE)
_DECIBELS = re.compile(r"(?<![a-z])(db|snr|e.?b\W{0,3}_?n.?[0o])(?![a-z])", re.IGNORECASE)
_COUNTS = ("frames", "errors", "ml_errors")
_BIT_COUNTS, _BIT_RATES = ("bit_frames", "bit_errors", "undetected"), ("ber", "ber_low", "ber_high")
_OF_A_CURVE = ("channel", "decoder", "n", "k")
_KNOWN = (*KEYS, *_BIT_COUNTS, *_BIT_RATES)
_ROUNDING = 1.5  # a rate that is printed with one digit is within this factor of the true one


@dataclass(frozen=True)
class QuotedRate(ErrorRate):
    """A rate that came without counts. So it has no frames, and its interval is nan."""

    fer: float = field(default=nan)

    def __post_init__(self) -> None:
        """Nothing follows from the counts."""

    def to_dict(self) -> dict[str, Any]:
        unknown = (*_COUNTS, "ci_low", "ci_high", "ml_bound", "ci_method")
        return super().to_dict() | dict.fromkeys(unknown)


def parse_rates(
    text: str, name: str, channel: str | None = None, nearby: Collection[str] = ()
) -> list[ErrorRate]:
    r"""`name` is for curves that have none, and `nearby` are the channels of the other results.

    >>> [(one.code, one.fer) for one in parse_rates("p PAC RM\n0.1 1e-2 3e-2", "", "bsc")]
    [('PAC', 0.01), ('RM', 0.03)]
    """
    table = parse_pasted(text)
    points, known, curves = _columns(table, name)
    axis = " ".join(table.header[points : points + 1] or table.titles[-1:])
    if _ES_N0.search(axis):
        raise InputError("the points are Es/N0; subtract 10 log10(k/n) from them, to get Eb/N0")
    title = " ".join(table.titles)
    if curves and _NO_FRAME_RATE.search(title) and not re.search("(?i)fer|bler|frame|block", title):
        raise InputError("by its title, the table holds bit error rates, and no frame error rates")
    if re.search("(?i)snr", axis):
        warn(f"the SNR of {name} is taken as Eb/N0 in dB")
    if "channel" not in known:
        channel = channel or _channel(axis, table.titles, nearby, name)
    found: list[ErrorRate] = []
    for place, cells in table.rows:
        with located(place):
            shared = {key: cells[at] for key, at in known.items() if at in cells}
            shared = {"code": name, "channel": channel or "", **shared}
            records = [
                shared | {"code": curves[at], "fer": cells[at]} for at in curves if at in cells
            ]
            for record in records if curves else [shared]:
                found += _rate(record, cells.get(points, ""))
    if not found:
        raise InputError("the table holds no frame error rates")
    return found


def _columns(table: Pasted, name: str) -> tuple[int, dict[str, int], dict[int, str]]:
    """Where the points stand, the columns that `rates` writes too, and those that are curves."""
    if not table.header:
        filled = sorted({at for _, cells in table.rows for at in cells if at})
        return 0, {}, {at: f"{name} ({at})" if len(filled) > 1 else name for at in filled}
    keys = [_ALIASES.get(column_name(cell), column_name(cell)) for cell in table.header]
    for cell, key in zip(table.header, keys, strict=True):
        if key and keys.count(key) > 1:
            raise InputError(f"the column {shown(cell)} appears twice; give each curve a name")
    axes = [at for at, cell in enumerate(table.header) if POINT.match(cell)]
    points = min(axes, key=lambda at: bool(re.match("(?i)snr|e.?s", keys[at])), default=0)
    known = {key: at for at, key in enumerate(keys) if key in _KNOWN and at != points}
    is_one_curve = "fer" in known or {"frames", "errors"} <= set(known)
    if not is_one_curve:  # no count or bit error rate can belong to all the curves of a row
        known = {key: at for key, at in known.items() if key in _OF_A_CURVE}
    others = {
        at: cell.removeprefix("'")
        for at, cell in enumerate(table.header)
        if cell and at != points and keys[at] not in known and not _ES_N0.search(cell)
    }
    numeric = {at for _, cells in table.rows for at, cell in cells.items() if is_number(cell)}
    curves = {
        at: cell
        for at, cell in others.items()
        if at in numeric and not (is_one_curve or keys[at] in _KNOWN or _NO_FRAME_RATE.search(cell))
    }
    if unused := [cell for at, cell in others.items() if at not in curves]:
        warn(f"these columns of {name} are left out: {', '.join(unused)}")
    return points, known, curves


def _channel(axis: str, titles: list[str], nearby: Collection[str], name: str) -> str:
    """The channel that the table names, or else the only one that fits it and the other results."""
    words = set(re.findall(r"[a-z]+", " ".join([axis, *titles]).lower()))
    named = [
        key
        for key, one in CHANNELS.items()
        if key in words or (not one.in_decibels and one.parameter.split()[1] in words)
    ]
    in_decibels = [key for key, one in CHANNELS.items() if one.in_decibels]
    fitting = named or (in_decibels if _DECIBELS.search(axis) else list(CHANNELS))
    for choices in (named, [key for key in fitting if key in nearby]):
        if len(choices) == 1:
            return choices[0]
    if fitting == in_decibels:
        warn(f"{name} names no channel, so it is taken as {fitting[0]}; --channel names one")
        return fitting[0]
    raise InputError(f"the table does not say its channel; give --channel {' or '.join(fitting)}")


def _rate(record: dict[str, str], point: str) -> Iterator[ErrorRate]:
    """The rate in a row, if it has one."""
    code, decoder = (record.get(key, "").removeprefix("'") for key in ("code", "decoder"))
    channel = record["channel"].lower()
    if not point:
        raise InputError("the point is missing")
    where = (code, channel, require_point(channel, parse_float(point)), decoder)
    facts: dict[str, Any] = {
        key: require_int(key, parse_int(record[key]), 1)
        for key in ("ensemble_size", "n", "k")
        if key in record
    }
    facts["code_id"] = record["code_id"].lower() if "code_id" in record else None
    facts |= {
        key: require_int(key, parse_int(record[key]), 0) for key in _BIT_COUNTS if key in record
    }
    facts |= {key: _chance(record[key]) for key in _BIT_RATES if key in record}
    fer = _chance(record["fer"]) if "fer" in record else nan
    if decoder == "ml" and "errors" in record:  # unless a row says so, no search was cut short
        record = {"ml_errors": record["errors"], **record}
    frames, errors, ml_errors = (parse_int(record.get(key, "0")) for key in _COUNTS)
    if frames and "errors" in record:
        if not 0 <= ml_errors <= errors <= frames:
            raise InputError("the counts must obey 0 <= ml_errors <= errors <= frames")
        if fer * frames > _ROUNDING * errors or errors > _ROUNDING * fer * frames > 0:
            raise InputError(f"{errors} errors in {frames} frames are not the rate {fer:g}")
        yield ErrorRate(*where, frames, errors, ml_errors, **facts)
    elif not isnan(fer):
        yield QuotedRate(*where, 0, 0, 0, fer=fer, **facts)


def _chance(cell: str) -> float:
    return require_real("a rate", parse_float(cell), 0, 1)
