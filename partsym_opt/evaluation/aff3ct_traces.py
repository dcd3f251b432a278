"""AFF3CT's result traces. Their columns vary between versions, so the header decides."""

import re
from dataclasses import dataclass

from partsym_opt.errors import InputError
from partsym_opt.files.text import located, numbered_lines, parse_float, parse_int

_AXES = {"EB/N0": "awgn", "SNR": "awgn", "EP": "bec"}
_COLOURS = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
_HEADER = re.compile(r"^\s*#.*\|\s*FRA\s*\|", re.MULTILINE | re.IGNORECASE)


@dataclass(frozen=True)
class Trace:
    title: str
    channel: str
    points: list[tuple[float, int, int]]  # the point, frames and frame errors


def is_trace(text: str) -> bool:
    return _HEADER.search(_COLOURS.sub("", text).replace("\r", "\n")) is not None


def parse_trace(text: str) -> Trace:
    title, columns, on_bsc = "", list[str](), False
    points: dict[float, tuple[float, int, int]] = {}  # a live report is overwritten by the next
    axis = None
    for number, raw in numbered_lines(_COLOURS.sub("", text)):
        line = raw.strip()
        cells = [cell.strip().upper() for cell in re.split(r"\|+", line.lstrip("#"))]
        on_bsc |= bool(re.search(r"(=|--chn-type)\s*\"?BSC\b", line, re.IGNORECASE))
        with located(f"line {number}"):
            if line.lower().startswith("title="):
                title = line.partition("=")[2].strip()
            elif _HEADER.match(line):
                columns, axis = cells, next((name for name in _AXES if name in cells), None)
                if axis is None or "FE" not in columns:
                    raise InputError("expected the columns FRA and FE, and Eb/N0 or EP")
            elif axis and not line.startswith(("#", "(")):
                if len(cells) < len(columns):
                    raise InputError(f"expected {len(columns)} columns, found {len(cells)}")
                point = parse_float(cells[columns.index(axis)])
                frames, errors = (_count(cells[columns.index(name)]) for name in ("FRA", "FE"))
                if not 0 <= errors <= frames:
                    raise InputError(f"{errors} frame errors cannot occur in {frames} frames")
                if frames:
                    points[point] = (point, frames, errors)
    if axis is None or not points:
        raise InputError("the AFF3CT trace holds no results")
    return Trace(title, "bsc" if on_bsc else _AXES[axis], sorted(points.values()))


def _count(cell: str) -> int:
    """AFF3CT itself rounds counts past 10^8, and writes them with an exponent."""
    return round(min(parse_float(cell), 1e30)) if "E+" in cell else parse_int(cell)
