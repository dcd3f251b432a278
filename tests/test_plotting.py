"""A figure for a paper: the caller's axes and labels, EPS, and pgfplots."""

import shutil
import subprocess

import matplotlib
import pandas
import pytest
from matplotlib.figure import Figure

from partsym_opt import ErrorRate, InputError, plot

AWKWARD = r"_$\input{x}$ 5% a\$b & #^~"
RATES = [
    ErrorRate(code, "awgn", point, decoder, 1000, errors, 0)
    for code in ("folder/a.json", "b")
    for decoder in ("sc", "scl:8")
    for point, errors in ((1.0, 200), (2.0, 10 * len(decoder)), (3.0, 0))
]


def legend_of(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def test_the_callers_axes_get_the_curves_and_keep_their_style():
    before, figure = dict(matplotlib.rcParams), Figure()
    left, right = figure.subplots(1, 2)
    right.set_title("theirs")
    assert plot(RATES[:3], ax=right) is plot(RATES[6:9], ax=right, legend="lower left") is figure
    assert (len(left.lines), right.get_title()) == (0, "theirs")
    assert legend_of(right) == ["a, sc", "b, sc"]
    first, second = right.get_legend_handles_labels()[0]
    assert first.get_xydata().tolist() == [[1, 0.2], [2, 0.02]]
    assert first.get_color() != second.get_color()
    assert dict(matplotlib.rcParams) == before


def test_labels():
    def shown(labels):
        return legend_of(plot(RATES, ax=Figure().add_subplot(), labels=labels).axes[0])

    labels = {"a": "A", "scl:8": "list", "b, sc": "plain"}
    assert shown(labels) == ["A, sc", "A, list", "plain", "b, list"]
    assert shown(list("wxyz")) == list("wxyz")
    for wrong, words in (({"c": "C"}, "no 'c' to label"), (["w"], "4 curves, but 1 labels")):
        with pytest.raises(InputError, match=words):
            shown(wrong)


def test_the_returned_figure_holds_its_legend(tmp_path):
    figure = plot(RATES[:2], tmp_path / "figure.eps")
    assert b"EPSF" in (tmp_path / "figure.eps").read_bytes()[:30]
    assert figure.axes[0].get_legend().get_window_extent().x1 < figure.bbox.x1


def test_text_never_reaches_tex_on_axes_that_use_it():
    with matplotlib.rc_context({"text.usetex": True}):
        axes = Figure().add_subplot()
        plot(RATES[:3], ax=axes, labels=[AWKWARD], title=AWKWARD, xlabel=AWKWARD)
    texts = [*axes.get_legend().get_texts(), axes.title, axes.xaxis.label]
    assert not any(text.get_usetex() for text in texts)


def test_the_table_for_pgfplots(tmp_path):
    plot(RATES[:3] + RATES[9:10], tmp_path / "figure.dat", ax=Figure().add_subplot())
    table = pandas.read_csv(tmp_path / "figure.dat", sep=" ", comment="#", index_col="x")
    assert "# y3: b, scl:8\n" in (tmp_path / "figure.dat").read_text()
    rate = RATES[1]
    assert [*table.loc[2, "y1":"high1"]] == pytest.approx([rate.fer, rate.ci_low, rate.ci_high])
    assert table.y2.dropna().to_dict() == {3: pytest.approx(RATES[2].ci_high)}
    assert table.y3.dropna().to_dict() == {1: 0.2}


def test_the_picture_for_pgfplots_keeps_text_as_text(tmp_path):
    plot(RATES, tmp_path / "figure.tex", labels={"b, sc": AWKWARD}, legend="lower left")
    picture = (tmp_path / "figure.tex").read_text()
    assert r"xlabel={$E_b/N_0$ (dB)}" in picture
    assert (
        r"\addlegendentry{\_\$\textbackslash{}input\{x\}\$ 5\% a\textbackslash{}\$b \& "
        r"\#\textasciicircum{}\textasciitilde{}}"
    ) in picture
    if shutil.which("pdflatex") and subprocess.call(["kpsewhich", "pgfplots.sty"]) == 0:
        paper = r"\documentclass{article}\usepackage{pgfplots}\begin{document}\input{figure}\stop"
        command = ["pdflatex", "-halt-on-error", "-no-shell-escape", paper]
        subprocess.run(command, cwd=tmp_path, check=True, stdin=subprocess.DEVNULL, timeout=60)
