"""A frontier or batch that stops early says so, keeps what it proved, and carries on."""

import csv
import json
import pickle
from dataclasses import replace

import plain
import pytest
from matplotlib.figure import Figure

from partsym_opt import (
    CheckError,
    InputError,
    InputWarning,
    Solution,
    crosscheck,
    frontier,
    plot_frontier,
    solve,
    solve_batch,
    summarize,
    verify,
)
from partsym_opt.proving.solving import crosscheck as crosschecking
from partsym_opt.proving.solving import frontier as search
from partsym_opt.proving.solving import stored

QUESTIONS = {
    "best_within": {"m": 7, "t": 2, "k": 64},
    "best_chain_within": {"m": 8, "t": 2, "k": 123, "structure": "chain"},
}


def table(path):
    with path.open() as stream:
        return list(csv.DictReader(stream))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*.*")}


def watch(monkeypatch, name, second=None):
    """Record each cap that is searched. `second` stands in for the second search."""
    real, caps = getattr(search, name), []

    def best(least, cap, time_limit):
        caps.append(cap)
        if second is not None and len(caps) == 2:
            return second(real, least, cap)
        return real(least, cap, time_limit)

    monkeypatch.setattr(search, name, best)
    return caps


def interrupt(*_):
    raise KeyboardInterrupt


def time_out(real, least, cap):
    return real(least, cap, 0)


@pytest.mark.parametrize("name", QUESTIONS)
def test_an_interrupted_frontier_carries_on(tmp_path, monkeypatch, name):
    whole = frontier(**QUESTIONS[name], output=tmp_path / "whole")
    assert whole.complete
    assert pickle.loads(pickle.dumps(whole)).monomial == whole.monomial
    folder, caps = tmp_path / "cut", watch(monkeypatch, name, interrupt)
    with pytest.raises(KeyboardInterrupt):
        frontier(**QUESTIONS[name], output=folder)
    point, mark = table(folder / "frontier.csv")
    assert verify(folder / point["file"])
    assert mark["status"] == "incomplete"
    assert frontier(**QUESTIONS[name], output=folder) == whole
    assert len(caps) == len(whole) + 1
    assert contents(folder) == contents(tmp_path / "whole")


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_time_out_shows_everywhere_until_it_is_mended(partsym, tmp_path, monkeypatch, name):
    flags = [f"{'-' * min(len(key), 2)}{key} {value}" for key, value in QUESTIONS[name].items()]
    command = f"design {' '.join(flags)} --frontier"
    caps = watch(monkeypatch, name, time_out)
    with pytest.warns(InputWarning, match="incomplete"):
        points = frontier(**QUESTIONS[name])
    assert not points.complete
    assert points.gaps == ((points[0].projected_dim, caps[1]),)
    axes = plot_frontier(list(points)).axes[0]
    assert all("incomplete" in text for text in [axes.get_title(), axes.lines[0].get_label()])
    caps.clear()
    code, out, _ = partsym(f"{command} --json")
    assert (code, json.loads(out)[-1]["status"]) == (3, "incomplete")
    caps.clear()
    code, out, _ = partsym(f"{command} -o f")
    assert (code, table(tmp_path / "f/frontier.csv")[-1]["status"]) == (3, "incomplete")
    assert "are not settled" in out
    code, out, _ = partsym(f"{command} -o f")
    assert code == partsym("verify f").code == 0
    assert "incomplete" not in out + (tmp_path / "f/frontier.csv").read_text()


def test_proved_points_are_not_whole_while_a_lower_one_may_exist(monkeypatch):
    """The search for the least projection ends early, at a code that is on the frontier."""
    first, second, *_ = whole = frontier(m=7, t=2, k=64)
    least = replace(second, status="feasible", proof="none", design=None)
    monkeypatch.setattr(search, "least_projection", lambda *_: least)
    with pytest.warns(InputWarning, match="incomplete"):
        points = frontier(m=7, t=2, k=64)
    assert [one.status for one in points] == ["unknown"] + ["optimal"] * (len(whole) - 1)
    assert points.gaps == ((first.projected_dim, second.projected_dim - 1),)


def test_only_true_points_of_this_question_are_trusted(tmp_path, monkeypatch):
    question = QUESTIONS["best_chain_within"]
    whole = frontier(**question, output=tmp_path)
    before, caps = contents(tmp_path), watch(monkeypatch, "best_chain_within")
    false, foreign, cut = (tmp_path / row["file"] for row in table(tmp_path / "frontier.csv")[:3])
    replace(whole[0], design=replace(whole[0].design, max_projected=123)).save(false)
    frontier(**question | {"k": 122})[-1].save(foreign)
    cut.write_text(cut.read_text()[:99])
    caps.clear()
    assert frontier(**question, output=tmp_path) == whole
    assert len(caps) == 3
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    "line",
    [
        "solve -m 7 -t 2 -k 64 -o f/frontier.csv",
        "design -m 7 -t 2 -k 64 --max-projected 20 -o f/frontier.csv",
        "design -m 7 -t 2 -k 64 --frontier -o f",
    ],
)
def test_results_are_protected_before_the_work(partsym, tmp_path, monkeypatch, line):
    results = (plain.ROOT / "tests/data/v1/results.csv").read_bytes()
    (tmp_path / "f").mkdir()
    (tmp_path / "f/frontier.csv").write_bytes(results)
    monkeypatch.setattr("partsym_opt.proving.solving.options.Options.require_fits", interrupt)
    code, _, err = partsym(line)
    assert (code, contents(tmp_path / "f")) == (2, {"frontier.csv": results})
    assert "simulation results" in err


def test_chains_are_shown_beside_monomial_codes(partsym):
    rows = json.loads(partsym("design -m 9 -t 2 -k 256 --structure chain --frontier --json").out)
    shown = {row["designed_distance"]: row["monomial_projected_dim"] for row in rows}
    assert [shown[distance] for distance in (16, 24, 32, 40)] == [68, 93, 93, "none"]
    figure = Figure()
    axes, points = (
        figure.add_subplot(),
        frontier(m=9, t=3, k=256, structure="chain", min_distance=16),
    )
    assert plot_frontier(points, ax=axes) is figure
    assert [line.get_xydata().tolist() for line in axes.lines] == [
        [[72, 16], [82, 24], [88, 32]],
        [[72, 16], [93, 32]],
    ]
    with pytest.raises(InputError, match="expected the designs"):
        plot_frontier("frontier.csv")


def test_a_batch_that_stops_lists_what_is_left(tmp_path, monkeypatch):
    def solve_instance(instance, _):
        if instance.k == 8:
            return solve(m=4, t=3, k=8)
        raise CheckError("methods differ") if instance.k == 9 else KeyboardInterrupt

    (tmp_path / "list").write_text("m,t,k\n4,3,8\n4,3,9\n4,3,10\n")
    monkeypatch.setattr(stored, "solve_instance", solve_instance)
    with pytest.raises(KeyboardInterrupt):
        solve_batch(tmp_path / "list", tmp_path, workers=1)
    statuses = [row["status"] for row in table(tmp_path / "summary.csv")]
    assert statuses == ["optimal", "check failed", "unfinished"]


def test_a_time_out_does_not_replace_a_better_attempt(tmp_path):
    (tmp_path / "list").write_text("m,k,blocks\n7,60,3 4\n")
    [path] = solve_batch(tmp_path / "list", tmp_path, workers=1).solved
    assert table(tmp_path / "summary.csv")[0]["blocks"] == "3 4"
    better = replace(Solution.load(path), status="feasible", proof="none")
    better.save(path)
    report = solve_batch(tmp_path / "list", tmp_path, workers=1, method="greedy")
    assert (report.unsettled, report.complete) == ((path,), False)
    assert Solution.load(path) == better


def test_a_crosscheck_announces_a_disagreement_before_it_is_interrupted(monkeypatch):
    def compare(instance, _):
        raise CheckError("methods differ") if instance.m < 3 else KeyboardInterrupt

    monkeypatch.setattr(crosschecking, "_compare", compare)
    heard = []
    with pytest.raises(KeyboardInterrupt):
        crosscheck(3, workers=1, announce=heard.append)
    assert heard[0] == "disagreement: (m,t,r,k) = (1,1,0,1): methods differ"


def test_a_summary_of_a_whole_frontier_says_what_it_expected():
    with pytest.raises(InputError, match="expected a Solution"):
        summarize(frontier(m=3, t=2, k=4))
