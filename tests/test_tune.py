"""The search for a code: what it proposes, how it races, and what it says in the end."""

import itertools
import json
import random
import time

import numpy as np
import pytest

from partsym_opt import (
    AEDecoder,
    MonomialCode,
    load_code,
    load_results,
    polar,
    reed_muller,
    simulate,
    tune,
    verify,
)
from partsym_opt.codes.symmetry import linear_blocks
from partsym_opt.evaluation.simulator import Simulator
from partsym_opt.proving.formulations.model import Deadline
from partsym_opt.proving.formulations.weighted import cheapest_rows
from partsym_opt.proving.problem.instance import pose
from partsym_opt.tuning import search
from partsym_opt.tuning.candidate import Candidate, parse_recipe
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.known import Polar, ReedMuller
from partsym_opt.tuning.proposals import KINDS, first_recipes, try_recipe
from partsym_opt.tuning.race import Race
from partsym_opt.tuning.weighed import Weighed

JOB = {"m": 4, "k": 8, "channel": "bec", "at": 0.3, "decoder": "sc", "workers": 1}
COMMAND = "tune -m 4 -k 8 --channel bec --at 0.3 --decoder sc --workers 1"


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(search, "_PATIENCE", 1)


@pytest.mark.parametrize("blocks", [(1, 1, 1), (1, 2), (2, 1)])
def test_the_cheapest_code_against_brute_force(blocks):
    costs = random.Random(0).choices(range(100), k=8)
    for k in range(1, 9):
        codes = (MonomialCode(3, rows) for rows in itertools.combinations(range(8), k))
        ends = set(np.cumsum(blocks))
        fitting = [c for c in codes if c.decreasing and set(np.cumsum(linear_blocks(c))) <= ends]
        rows = cheapest_rows(pose(3, None, None, k, blocks=blocks), costs, Deadline(60))
        totals = [sum(costs[row] for row in code.information_set) for code in fitting]
        assert (rows and sum(costs[row] for row in rows)) == min(totals, default=None)


def test_the_weight_leads_from_polar_to_reed_muller():
    goal = Goal(7, 64, "bec", 0.4, "sc")
    assert Weighed().build(goal, 9) == Polar().build(goal, 9) == polar(7, 64, 0.4)
    assert Weighed(margin=8, weight=16).build(goal, 9) == reed_muller(3, 7)
    assert ReedMuller().build(goal, 9) == reed_muller(3, 7)


def test_a_shared_convolution_keeps_the_symmetry():
    recipe = Weighed((1, 1, 1, 1, 3), margin=1, weight=4, taps=1, extra=2)
    code = recipe.build(Goal(7, 62, "awgn", 3, "ae:8"), 60)
    assert (code.k, linear_blocks(code)[-1], AEDecoder(code, 8).ensemble_size) == (62, 3, 8)
    assert len(code.precoder.rows)


@pytest.mark.parametrize("decoder", ["scl:16", "ae:2x2", "pa:4"])
def test_every_recipe_reads_back_and_gives_the_right_size(decoder):
    goal, draw, built = Goal(6, 22, "bec", 0.3, decoder), random.Random(0), set()
    for first in itertools.islice(first_recipes(goal, draw), 22):
        for recipe in (first, first.varied(goal, draw).varied(goal, draw)):
            assert parse_recipe(str(recipe), KINDS) == recipe
            if candidate := try_recipe(goal, 60, recipe):
                assert (candidate.code.n, candidate.code.k) == (64, 22)
                assert candidate.solution is None or verify(candidate.solution)
                built.add(type(recipe).__name__)
    assert built >= {"Weighed", "Design", "Chain"}


@pytest.mark.parametrize(
    "text", ["weighed blocks=9,9", "weighed margin=99999", "chain t=1 moves=1,2,3", "design t=-4"]
)
def test_a_forged_recipe_gives_no_code(text):
    assert try_recipe(Goal(4, 8, "bec", 0.3, "sc"), 60, parse_recipe(text, KINDS)) is None


def test_losers_leave_the_race_early():
    goal, best = Goal(5, 16, "bec", 0.25, "ml"), reed_muller(2, 5)
    codes = [MonomialCode(5, range(16)), polar(5, 15, 0.25), polar(5, 17, 0.25), best]
    with Simulator(workers=1) as simulator:
        race = Race(goal, 0, simulator, lambda: None)
        assert all(race.enter(Candidate(Weighed(jitter=i), c)) for i, c in enumerate(codes))
        race.heat(codes, 2000, time.monotonic() + 100)
        rates = race.standings()
    assert rates[codes[0]].frames == 256 < max(rate.frames for rate in rates.values())
    exact = simulate(codes, channel="bec", at=0.25, max_frames=10**5, seed=1, workers=1)
    assert race.result()[0].code == codes[np.argmin([rate.fer for rate in exact])]


def test_the_winner_is_rated_on_fresh_frames_and_a_second_run_carries_on(tmp_path):
    files = {"results": tmp_path / "r.csv", "output": tmp_path / "best.json"}
    found = tune(**JOB, **files, seed=5)
    assert load_code(files["output"]) == found.code
    job = {"channel": "bec", "at": 0.3, "decoders": "sc", "workers": 1}
    [again] = simulate(found.code, max_frames=found.rate.frames, seed=5, **job)
    assert again.errors == found.rate.errors >= 500
    assert all(found.rate.ci_low <= rate.ci_high for rate in found.baselines)
    assert [rate.code for rate in found.baselines] == [
        "5g:4,8,none",
        "polar:4,8",
        "8 rows of rm:2,4",
    ]
    lines = [line for line in files["results"].read_text().splitlines() if ",bec," in line]
    assert {(line.startswith('"race'), ",sc,5," in line) for line in lines} == {(1, 0), (0, 1)}
    stored = {rate.code: rate.frames for rate in load_results(files["results"])}
    later = tune(**JOB, **files, seed=5)
    assert later.rate.ci_low <= found.rate.ci_high
    grown = {rate.code: rate.frames for rate in load_results(files["results"])}
    assert all(grown[name] >= frames for name, frames in stored.items())


def test_the_command_keeps_a_certificate_and_claims_no_optimum(partsym, tmp_path):
    line = "tune -m 4 -k 11 --channel bec --at 0.2 --decoder pa:4 --workers 1 -o best.json"
    code, out, _ = partsym(line)
    assert (code, "best found" in out, "optimal" in out) == (0, True, False)
    assert verify(tmp_path / "best.json")
    report = json.loads(partsym(line, "--json").out)
    assert (report["status"], report["proof"]) == ("best found", "certificate")
    assert report["winner"]["ci_low"] < report["winner"]["fer"] < report["winner"]["ci_high"]


def test_ctrl_c_gives_the_best_so_far(partsym, tmp_path, monkeypatch):
    heat = Race.heat

    def interrupted(*arguments):
        heat(*arguments)
        raise KeyboardInterrupt

    monkeypatch.setattr(Race, "heat", interrupted)
    code, out, _ = partsym(f"{COMMAND} -o best.json")
    assert (code, load_code(tmp_path / "best.json").k) == (130, 8)
    assert "best found so far" in out
    assert "no rate on fresh frames" in out


@pytest.mark.parametrize(
    ("change", "status", "words"),
    [
        ("--time-limit 0", 3, "time ran out"),
        ("-m 13", 2, "limit of 12 for tuning"),
        ("-k 17", 2, "between 1 and 16"),
        ("--decoder sc,ml", 2, "one decoder"),
        ("--decoder pa:99", 2, "between 1 and 15"),
        ("--decoder ae:4 -m 1 -k 1", 2, "automorphisms that ae:4 can use"),
        ("--results best.json", 2, "both the code and the results"),
    ],
)
def test_no_code_is_written_without_an_answer(partsym, tmp_path, change, status, words):
    code, _, err = partsym(f"{COMMAND} -o best.json {change}")
    assert (code, list(tmp_path.iterdir())) == (status, [])
    assert words in err
