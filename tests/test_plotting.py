"""A figure for a paper: the caller's axes and labels, EPS, and pgfplots."""

import shutil
import subprocess
from dataclasses import replace

import matplotlib
import pandas
import plain
import pytest
from matplotlib.figure import Figure
from scipy.stats import binomtest

from partsym_opt import (
    ErrorRate,
    InputError,
    InputWarning,
    linear_code,
    load_code,
    plot,
    rates,
    save_code,
    simulate,
    theory,
)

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
        subprocess.run(command, cwd=tmp_path, check=True, stdin=subprocess.DEVNULL)


def lines_of(results, **options):
    axes = plot(results, ax=Figure().add_subplot(), **options).axes[0]
    return {label: line for line, label in zip(*axes.get_legend_handles_labels(), strict=True)}


def measure(codes, **options):
    return simulate(codes, channel="bec", at=[0.2, 0.4], max_frames=500, workers=1, **options)


def test_ml_bounds_differ_by_decoder_and_have_intervals(tmp_path):
    rows = [replace(rate, ml_errors=rate.errors // 2) for rate in RATES]
    lines = lines_of(rows, ml_bound=True, output=tmp_path / "figure.dat")
    assert lines["b, sc: ML bound"].get_marker() != lines["b, scl:8: ML bound"].get_marker()
    assert "# y3: a, sc: ML bound\n" in (tmp_path / "figure.dat").read_text()
    table = pandas.read_csv(tmp_path / "figure.dat", sep=" ", comment="#", index_col="x")
    interval = binomtest(100, 1000).proportion_ci(method="wilson")
    assert [*table.loc[1, "y3":"high3"]] == pytest.approx([0.1, *interval])


def test_theory_reaches_the_figure_from_every_kind_of_results(tmp_path):
    rows = measure(["rm:1,4", "rm:2,4"], output=tmp_path / "r.csv")
    rates(rows, tmp_path / "table.csv")
    [expected] = theory("rm:2,4", channel="bec", at=0.4)
    for results in (rows, tmp_path / "r.csv", tmp_path / "table.csv", pandas.DataFrame(rows)):
        lines = lines_of(results, theory=True, labels={"rm:2,4": "RM"})
        assert len(lines) == 8
        for label, value in (
            ("RM: union estimate to weight 16", expected.union_estimate),
            ("normal approximation, (16,11)", expected.normal_approximation),
            ("converse, (16,11)", expected.converse),
        ):
            assert dict(lines[label].get_xydata())[0.4] == value
            assert lines[label].get_color() == lines["RM, ml"].get_color()


def test_theory_is_in_the_files_for_pgfplots_and_leaves_the_axis_alone(tmp_path):
    rows = measure("rm:2,4")
    for name in ("figure.dat", "figure.tex"):
        figure = plot(rows, tmp_path / name, theory=True, weights=4)
        assert "rm:2,4: union estimate to weight 4" in (tmp_path / name).read_text()
    table = pandas.read_csv(tmp_path / "figure.dat", sep=" ", comment="#", index_col="x")
    assert table.y2[0.2] == pytest.approx(140 * 0.2**4)
    assert figure.axes[0].get_ylim() == plot(rows).axes[0].get_ylim()
    assert f"ymin={figure.axes[0].get_ylim()[0]:.4g}" in (tmp_path / "figure.tex").read_text()


def test_a_code_that_its_name_does_not_lead_to_must_be_given(tmp_path):
    save_code(load_code("rm:2,4"), tmp_path / "mine.json")
    rows = measure(tmp_path / "mine.json")
    assert "mine: union estimate to weight 16" in lines_of(rows, theory=True)
    save_code(
        linear_code(load_code("rm:2,4").generator_matrix()[:, [1, 0, *range(2, 16)]]),
        tmp_path / "mine.json",
    )
    with pytest.warns(InputWarning, match="does not lead to its code"):
        assert len(lines_of(rows, theory=True)) == 3
    assert "mine: union estimate to weight 16" in lines_of(rows, theory="rm:2,4")
    with pytest.raises(InputError, match="not the one that was simulated"):
        lines_of(rows, theory={rows[0].code: "rm:1,4"})


def test_theory_needs_a_size(partsym, tmp_path):
    (tmp_path / "paper.txt").write_text("erasure theirs\n0.2 0.1\n0.3 0.3")
    code, _, err = partsym("plot paper.txt --theory -o figure.dat")
    assert (code, "--theory-of" in err) == (2, True)
    assert partsym("plot paper.txt --theory-of rm:2,4 --weights 0 -o figure.dat") == (0, "", "")
    assert "# y3: converse, (16,11)" in (tmp_path / "figure.dat").read_text()
    with pytest.warns(InputWarning, match="theirs gets no theory"):
        lines_of([tmp_path / "paper.txt", *measure("rm:2,4")], theory=True)


def test_a_code_that_is_designed_for_each_point():
    assert "polar:3,4: union estimate to weight 8" in lines_of(measure("polar:3,4"), theory=True)
    rows = simulate("polar:6,16", channel="bec", at=[0.01, 0.9], max_frames=9, workers=1)
    with pytest.warns(InputWarning, match="another code from point to point"):
        assert len(lines_of(rows, theory=True)) == 3
    with pytest.raises(InputError, match="name one design"):
        lines_of(rows, theory="polar:6,16")
    assert "converse, (8,4)" in lines_of(measure("polar:3,4"), theory="polar:3,4")


def test_bit_error_rates_are_drawn_on_request(tmp_path):
    counted = [rate for rate in rates(plain.ROOT / "tests/data/v2/results.csv") if rate.ber]
    rows = [rate for rate in counted if rate.channel == "awgn"][:1]
    rates([*rows, RATES[0]], tmp_path / "table.csv")
    with pytest.warns(InputWarning, match="left out, of folder/a.json"):
        lines_of(tmp_path / "table.csv", ber=True, output=tmp_path / "figure.dat")
    table = pandas.read_csv(tmp_path / "figure.dat", sep=" ", comment="#")
    [rate] = rows
    assert [*table.iloc[0]] == pytest.approx([rate.point, rate.ber, rate.ber_low, rate.ber_high])
    with pytest.raises(InputError, match="no bit error rates"):
        plot(RATES, ber=True)
    with pytest.raises(InputError, match="not for --ber"):
        plot(rows, ber=True, theory=True)


def test_ml_that_ran_out_of_its_budget_is_called_an_upper_bound():
    with pytest.warns(InputWarning, match="ran out of its budget"):
        lines = lines_of(ErrorRate("c", "awgn", 1.0, "ml", 100, 9, 8))
    assert list(lines) == ["c, ml (upper bound)"]
