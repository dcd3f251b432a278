"""The search for a code as a whole: how it races, what it requires, and what it says in the end."""

import itertools
import json
import math
import random
import shutil

import numpy as np
import plain
import pytest

from partsym_opt import (
    MonomialCode,
    load_code,
    load_results,
    polar,
    reed_muller,
    simulate,
    tune,
    verify,
)
from partsym_opt.evaluation.simulator import Simulator
from partsym_opt.tuning import search
from partsym_opt.tuning.candidate import Candidate, parse_recipe, try_recipe
from partsym_opt.tuning.certified import Design
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.known import baselines, known_recipes, other_crcs
from partsym_opt.tuning.outcome import _compared
from partsym_opt.tuning.proposals import KINDS, first_recipes
from partsym_opt.tuning.race import Race

PATIENT = {
    "workers": 1,
    "time_limit": 10**6,
}  # each search ends by itself, however slow the machine
JOB = {"m": 4, "k": 8, "channel": "bec", "at": 0.3, "decoder": "sc"} | PATIENT
FLAGS = "--workers 1 --time-limit 1e6"
COMMAND = f"tune -m 4 -k 8 --channel bec --at 0.3 --decoder sc {FLAGS}"
NOISY = {"channel": "awgn", "at": 1, "decoder": "scl:4"} | PATIENT


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(search, "_PATIENCE", 1)
    monkeypatch.setattr(search, "_MOST_NEW", 3)
    monkeypatch.setattr(search, "_CERTIFIED", 4)
    monkeypatch.setattr(search, "_podium", lambda leaders: bool(leaders))


def weights_of(code):
    return np.bincount(plain.span(code.generator_matrix()).sum(axis=1).astype(int))


def test_every_recipe_reads_back_and_gives_the_right_size():
    goal, draw, built = Goal(64, 22, "bec", 0.3, "pa:4"), random.Random(0), set()
    for first in [*known_recipes(goal), *itertools.islice(first_recipes(goal), 8)]:
        for recipe in (first, first.varied(goal, draw).varied(goal, draw)):
            assert parse_recipe(str(recipe), KINDS) == recipe
            if candidate := try_recipe(goal, 60, recipe):
                assert (candidate.code.n, candidate.code.k) == (64, 22)
                assert candidate.solution is None or verify(candidate.solution)
                built.add(type(recipe).__name__)
    assert built >= {"Nr", "Design", "Chain"}


@pytest.mark.parametrize(
    "text",
    [
        "chain t=1 moves=1,2,3",
        "design t=-4",
        "sparse levels=0",
        "sparse levels=1111111100000001",
        "sparse pattern=none levels=1111111100000000",
        "sparse t=9 levels=1111111100000000",
        "sparse crc=crc99 levels=1111111100000000",
        "sparse levels=1111111000000001 constraints=3:15",
        "sparse levels=1111111000000001 constraints=99:7",
    ],
)
def test_a_forged_recipe_gives_no_code(text):
    assert try_recipe(Goal(16, 8, "bec", 0.3, "sc"), 60, parse_recipe(text, KINDS)) is None


def test_losers_leave_the_race_early():
    goal, best = Goal(32, 16, "bec", 0.25, "ml"), reed_muller(2, 5)
    codes = [MonomialCode(5, range(16)), polar(5, 15, 0.25), polar(5, 17, 0.25), best]
    with Simulator(workers=1) as simulator:
        race = Race(goal, 0, simulator, lambda: None)
        assert all(race.enter(Candidate(Design(cap=i), c)) for i, c in enumerate(codes))
        race.heat(codes, 2000, math.inf)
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
    names = [rate.code for rate in found.baselines]
    assert names == ["5g:4,8,none", "polar:4,8", "8 rows of rm:2,4"]
    lines = [line for line in files["results"].read_text().splitlines() if ",sc," in line]
    assert {(line.startswith('"race'), ",sc,5," in line) for line in lines} == {(1, 0), (0, 1)}
    stored = {rate.code: rate.frames for rate in load_results(files["results"])}
    later = tune(**JOB, **files, seed=5)
    assert later.rate.ci_low <= found.rate.ci_high
    grown = {rate.code: rate.frames for rate in load_results(files["results"])}
    assert all(grown[name] >= frames for name, frames in stored.items() if "race" in name)


def test_the_same_command_runs_on_the_results_of_the_release(partsym, tmp_path):
    shutil.copy(plain.ROOT / "tests/data/v1/tune-results.csv", tmp_path / "r.csv")
    before = (tmp_path / "r.csv").read_text()
    assert "weighed" in before
    assert partsym(f"{COMMAND} -m 5 -k 13 --decoder ml --results r.csv").code == 0
    assert (tmp_path / "r.csv").read_text().startswith(before)


def test_the_report_has_exact_weights_the_ml_rate_and_the_best_crc():
    found = tune(m=5, k=12, **NOISY)
    counts = [(w, count) for w, count in enumerate(weights_of(found.code)) if w and count]
    assert list(found.weights) == counts[:3]
    assert found.code.precoder.matrix.sum(axis=0).max(initial=0) <= 2
    assert found.ml_rate.decoder == "ml"
    assert found.ml_rate.ci_low <= found.rate.ci_high
    standard, *_, best = found.baselines
    assert (standard.code, best.code) == ("5g:5,12", "5g:5,12,none")
    assert found.rate.fer < best.ci_high < standard.ci_low
    assert abs(found.gap_db) < 1
    assert f"[32,12,{counts[0][0]}]" in str(found)
    assert found.scored > found.candidates


def test_a_verdict_is_about_the_code_beside_it():
    low, high = simulate("rm:1,3", channel="bec", at=[0.2, 0.6], workers=1)
    assert (_compared(high, low), _compared(low, high)) == ("worse", "better")


def test_a_required_distance_and_number_of_terms_hold_by_brute_force():
    found = tune(m=5, k=13, min_distance=8, max_terms=1, **NOISY | {"decoder": "sc"})
    assert not weights_of(found.code)[1:8].any()
    assert found.code.precoder.matrix.sum(axis=0).max(initial=0) <= 1
    assert len(found.checked) == 2


def test_a_required_symmetry_holds_for_every_affine_map():
    code = tune(m=5, k=13, symmetry=2, **NOISY).code
    blocks = code.generator_matrix().reshape(code.k, 4, 8)
    for order in itertools.permutations(range(4)):  # each is an affine map of two variables
        assert code.contains(blocks[:, order].reshape(code.k, 32)).all()


def test_any_length_with_a_crc_is_compared_with_the_uplink(partsym, tmp_path):
    line = f"tune -n 40 -k 12 --crc 0xB --channel awgn --at 1 --decoder scl:4 {FLAGS}"
    report = json.loads(partsym(f"{line} -o best.json --json").out)
    code = load_code(tmp_path / "best.json")
    assert (code.n, code.k, code.mother.crc) == (40, 12, "0xb")
    assert report["baselines"][0]["code"] == "5g-ul:40,12"
    assert report["winner"]["ci_high"] < report["baselines"][0]["ci_low"]
    assert report["min_distance"] == np.flatnonzero(weights_of(code))[1]


@pytest.mark.parametrize("n", [128, 200])
def test_each_baseline_is_the_code_of_its_name(n):
    goal = Goal(n, 64, "awgn", 2, "scl:8")
    for name, code, _ in [*baselines(goal), *other_crcs(goal)]:
        assert name.startswith("polar") or load_code(name) == code


def test_the_command_keeps_a_certificate_and_claims_no_optimum(partsym, tmp_path):
    line = f"tune -m 4 -k 11 --channel bec --at 0.2 --decoder pa:4 {FLAGS} -o best.json"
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
        ("-n 20", 2, "not allowed with"),
        ("--decoder sc,ml", 2, "one decoder"),
        ("--decoder pa:99", 2, "between 1 and 15"),
        ("--decoder ae:4 -m 1 -k 1", 2, "automorphisms that ae:4 can use"),
        ("--results best.json", 2, "both the code and the results"),
        ("--crc crc11", 2, "cannot hold 8 payload bits and crc11"),
        ("--crc crc6 --symmetry 2", 2, "breaks the symmetry"),
        ("--symmetry 5", 2, "between 1 and 4"),
        ("--min-distance 7", 3, "Griesmer"),
        ("--min-distance 6", 3, "no code was found that meets --min-distance 6"),
        ("--symmetry 4", 3, "no code was found that meets --symmetry 4"),
    ],
)
def test_no_code_is_written_without_an_answer(partsym, tmp_path, change, status, words):
    code, _, err = partsym(f"{COMMAND} -o best.json {change}")
    assert (code, list(tmp_path.iterdir())) == (status, [])
    assert words in err
