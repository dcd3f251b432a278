"""The curves on some axes, as a pgfplots picture or as a table for one."""

import re
from collections import Counter
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D

from partsym_opt.files.writing import one_line

_ESCAPES = str.maketrans(
    {sign: "\\" + sign for sign in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
)
_DASHES = {"-": "solid", "--": "dashed", "-.": "dashdotted", ":": "dotted", "None": "only marks"}
_MARKS = {
    **{"None": "none", "o": "*", "s": "square*", "D": "diamond*", "^": "triangle*", "P": "+"},
    **{"v": "triangle*", "<": "oplus", ">": "otimes", "X": "x", "h": "pentagon*", "*": "star"},
}
_SIDES = {"upper": ("north", 0.97), "lower": ("south", 0.03), "left": ("west", 0.03)}
_SIDES |= {"right": ("east", 0.97), "center": ("", 0.5)}

_intervals: WeakKeyDictionary[Line2D, list[tuple[float, float]]] = WeakKeyDictionary()


class _Curve(NamedTuple):
    """Each row holds x and y, and then the ends of y's interval if the line has bars."""

    line: Line2D
    label: str
    columns: list[str]
    rows: list[list[float]]


def add_bars(axes: Axes, line: Line2D, intervals: list[tuple[float, float]]) -> None:
    """Draw an interval at each point of a line, and remember whose they are."""
    lows, highs = [low for low, _ in intervals], [high for _, high in intervals]
    axes.vlines(line.get_xdata(), lows, highs, color=line.get_color(), lw=0.8)
    _intervals[line] = intervals


def tex(text: str) -> str:
    """matplotlib's text for TeX. Only our own has mathematics, as `plain` escapes each dollar."""
    parts = re.split(r"(?<!\\)\$", one_line(text))
    if len(parts) % 2 == 0:  # matplotlib too takes an odd number of dollars as text
        parts = ["$".join(parts)]
    return "".join(
        f"${part}$" if at % 2 else part.replace(r"\$", "$").translate(_ESCAPES)
        for at, part in enumerate(parts)
    ).strip()


def picture(axes: Axes, legend: str) -> str:
    r"""A tikzpicture with its data inline, to \input into a document that loads pgfplots."""
    texts = {"xlabel": axes.get_xlabel(), "ylabel": axes.get_ylabel(), "title": axes.get_title()}
    options = [f"{name}={{{tex(text)}}}" for name, text in texts.items() if text]
    options += [f"ymode={'log' if axes.get_yscale() == 'log' else 'normal'}", "grid=major"]
    if axes.get_yscale() == "log":  # a line may run out of the picture
        options += ["ymin={:.4g}, ymax={:.4g}".format(*sorted(axes.get_ylim()))]
    options += ["legend cell align=left", _legend_option(legend)]
    lines = [f"% {tex(note.get_text())}" for note in axes.texts]
    lines += [r"\begin{tikzpicture}", r"\begin{axis}[", *(f"  {one}," for one in options), "]"]
    for curve in _curves(axes):
        listed = legend != "none" and not str(curve.line.get_label()).startswith("_")
        style = _style(curve.line) + ([] if listed else ["forget plot"])
        table = "x=x, y=y"
        if "low" in curve.columns:
            style += ["error bars/.cd", "y dir=both", "y explicit", "error bar style={solid}"]
            table += r", y error minus expr=\thisrow{y}-\thisrow{low}"
            table += r", y error plus expr=\thisrow{high}-\thisrow{y}"
        lines += [rf"\addplot[{', '.join(style)}]", f"table[{table}] {{", " ".join(curve.columns)]
        lines += [*map(_numbers, curve.rows), "};"]
        lines += [rf"\addlegendentry{{{curve.label}}}"] if listed else []
    return "\n".join([*lines, r"\end{axis}", r"\end{tikzpicture}", ""])


def table(axes: Axes, _: str) -> str:
    """Columns x, y1, low1, high1, y2 and so on, with nan where a curve has no point."""
    curves = _curves(axes)
    lines = [f"# {tex(note.get_text())}" for note in axes.texts]
    lines += [f"# x: {tex(axes.get_xlabel())}"]
    lines += [f"# y{at}: {curve.label}" for at, curve in enumerate(curves, 1)]
    columns = [f"{name}{at}" for at, curve in enumerate(curves, 1) for name in curve.columns[1:]]
    cells: dict[tuple[float, int], dict[str, float]] = {}
    for at, curve in enumerate(curves, 1):
        repeats = Counter[float]()
        for x, *values in curve.rows:
            repeats[x] += 1
            names = (f"{name}{at}" for name in curve.columns[1:])
            cells.setdefault((x, repeats[x]), {}).update(zip(names, values, strict=True))
    lines.append(" ".join(["x", *columns]))
    for (x, _repeat), row in sorted(cells.items()):
        lines.append(_numbers([x, *(row.get(name, np.nan) for name in columns)]))
    return "\n".join([*lines, ""])


WRITERS = {".tex": picture, ".dat": table}


def _curves(axes: Axes) -> list[_Curve]:
    curves = []
    for line in axes.lines:
        columns, rows = ["x", "y"], np.asarray(line.get_xydata())
        if len(rows) and line in _intervals:
            columns, rows = [*columns, "low", "high"], np.hstack([rows, _intervals[line]])
        if len(rows):
            label = tex(str(line.get_label()).removeprefix("_"))
            curves.append(_Curve(line, label, columns, rows.tolist()))
    return curves


def _numbers(row: list[float]) -> str:
    return " ".join(f"{number:.12g}" for number in row)


def _style(line: Line2D) -> list[str]:
    red, green, blue = (round(255 * part) for part in to_rgb(line.get_color()))
    marker, marks = str(line.get_marker()), ["solid"]
    marks += ["rotate=180"] if marker == "v" else []
    marks += ["fill=white"] if line.get_markerfacecolor() == "white" else []
    return [
        f"color={{rgb,255:red,{red};green,{green};blue,{blue}}}",
        _DASHES.get(str(line.get_linestyle()), "solid"),
        f"mark={_MARKS.get(marker, '*')}",
        f"mark options={{{', '.join(marks)}}}",
        *(["const plot"] if line.get_drawstyle() == "steps-post" else []),
    ]


def _legend_option(place: str) -> str:
    """pgfplots does not search for the best place, and outside hides nothing."""
    if place in ("outside", "best", "none"):
        return "legend pos=outer north east"
    (vertical, y), (horizontal, x) = _SIDES[place.split()[0]], _SIDES[place.split()[-1]]
    anchor = f"{vertical} {horizontal}".strip() or "center"
    return f"legend style={{at={{({x},{y})}}, anchor={anchor}}}"
