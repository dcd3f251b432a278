"""AFF3CT's result traces. Their columns vary between versions, so the header decides."""

import re
from dataclasses import dataclass

from partsym_opt.channels import CHANNELS
from partsym_opt.errors import InputError, shown
from partsym_opt.files.text import located, numbered_lines, parse_float, parse_int

_AXES = {"EB/N0": "awgn", "SNR": "awgn", "EP": "bec"}
_HEADER = re.compile(r"^[ \t]*#.*\|[ \t]*FRA[ \t]*\|", re.MULTILINE | re.IGNORECASE)
_SECTION = re.compile(r"\s*#\s*\* (\w+)")
_SETTING = re.compile(r"\s*#\s*\*\* ([A-Za-z ]{1,99})(?:\(\w+\) *)?= *([^\s,;]+)")
_OPTIONS = {
    "chn-type": "channel type",
    "chn-blk-fad": "channel block fading policy",
    "mdm-type": "modem type",
    "mdm-bps": "modem bits per symbol",
}
_OPTION = re.compile(rf"--({'|'.join(_OPTIONS)})[ \"']{{1,9}}(\w+)", re.IGNORECASE)
_STRAY_CHANNEL = re.compile(r'[=:] *"?(BSC|RAYLEIGH\w*|OPTICAL)\b', re.I)  # with no heading
_BPSK = {("BPSK", "1"), ("PAM", "1"), ("PSK", "1")}
# With Gray labels, the two bits of a QPSK symbol each see the channel of BPSK at the same Eb/N0.
# Under fading they share a gain, which ours do not.
_QPSK = {("PSK", "2"), ("QAM", "2")}


@dataclass(frozen=True)
class Trace:
    title: str
    channel: str
    points: list[tuple[float, int, int]]  # the point, frames and frame errors


def is_trace(text: str) -> bool:
    return _HEADER.search(text.replace("\r", "\n")) is not None


def parse_trace(text: str) -> Trace:
    title, columns, channel = "", list[str](), _channel(text)
    points: dict[float, tuple[float, int, int]] = {}  # a live report is overwritten by the next
    axis = None
    for number, raw in numbered_lines(text):
        line = raw.strip()
        cells = [cell.strip().upper() for cell in re.split(r"\|+", line.lstrip("#"))]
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
    return Trace(title, channel or _AXES[axis], sorted(points.values()))


def _channel(text: str) -> str | None:
    """The channel that the parameters or the command line name, if it is one of ours."""
    found = {_OPTIONS[option.lower()]: value.upper() for option, value in _OPTION.findall(text)}
    section = ""
    for _, line in numbered_lines(text):
        if heading := _SECTION.match(line):
            section = heading[1].lower()
        elif setting := _SETTING.match(line):
            found[f"{section} {setting[1].strip().lower()}"] = setting[2].upper()
    if stray := _STRAY_CHANNEL.search(text):
        found.setdefault("channel type", stray[1])
    channel = found.get("channel type", "").lower()
    channel = "awgn" if channel.startswith("awgn") else channel
    if channel and channel not in CHANNELS:
        ours = ", ".join(CHANNELS).upper()
        raise InputError(
            f"the trace is of the channel {shown(channel.upper())}, and we have only {ours}"
        )
    _require_our_signal(found, channel)
    return channel or None


def _require_our_signal(found: dict[str, str], name: str) -> None:
    modem, bits = found.get("modem type", "BPSK"), found.get("modem bits per symbol", "1")
    channel = CHANNELS.get(name)
    is_modulated = channel.in_decibels if channel else modem != "OOK"
    fades = channel is not None and channel.fades
    allowed = _BPSK if fades else _BPSK | _QPSK
    if is_modulated and (modem.removesuffix("_FAST"), bits) not in allowed:
        raise InputError(
            f"the trace is of the modulation {shown(modem)} with {shown(bits)} bits a symbol,"
            " and our channel is that of BPSK"
        )
    if fades and (policy := found.get("channel block fading policy", "NO")) != "NO":
        raise InputError(f"the trace has the block fading {shown(policy)}, and our bits fade alone")


def _count(cell: str) -> int:
    """AFF3CT itself rounds counts past 10^8, and writes them with an exponent."""
    return round(min(parse_float(cell), 1e30)) if "E+" in cell else parse_int(cell)
