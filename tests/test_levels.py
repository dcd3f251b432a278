"""The level model and its proofs, and the local search, against enumeration."""

import json
import random
from collections import defaultdict
from dataclasses import asdict, replace
from functools import cache
from itertools import combinations

import plain
import pytest
from test_vipr import replay, vipr
from version_2 import assert_opens_whole

from partsym_opt import (
    Instance,
    MonomialCode,
    Solution,
    UnfinishedError,
    design,
    frontier,
    solve,
    verify,
)
from partsym_opt.proving.certificates.refutation import refute
from partsym_opt.proving.certificates.system import RejectedError, level_system, monomial_system
from partsym_opt.proving.construction.segments import code_with_levels, neighbourhoods
from partsym_opt.proving.formulations.level_search import solve_levels
from partsym_opt.proving.formulations.model import Deadline
from partsym_opt.proving.problem.certificate import Split, Subproof
from partsym_opt.proving.problem.instance import all_instances
from partsym_opt.proving.problem.steps import has_subproofs


@pytest.fixture
def no_plain_proofs(monkeypatch):
    monkeypatch.setattr("partsym_opt.proving.formulations.proofs._MODEST_EFFORT", 0)


@cache
def decreasing_codes(m):
    """By t and k."""
    found = defaultdict(list)
    for code in (MonomialCode(m, rows) for rows in plain.decreasing_sets(m)):
        for t in range(1, code.derivative_dims.count(code.derivative_dims[0]) + 1):
            found[t, code.k].append(code)
    return found


def optimum(instance):
    codes = decreasing_codes(instance.m)[instance.t, instance.k]
    return min((c.derivative_dims[0] for c in codes if c.degree <= instance.r), default=None)


@pytest.mark.parametrize("bits", range(5))
def test_no_set_has_fewer_neighbours_than_the_table_says(bits):
    balls = [sum(1 << (v ^ 1 << bit) for bit in range(bits)) | 1 << v for v in range(1 << bits)]

    def near(chosen):
        union = 0
        for ball in chosen:
            union |= ball
        return union.bit_count()

    fewest = [min(map(near, combinations(balls, n))) for n in range(len(balls) + 1)]
    assert neighbourhoods(bits) == fewest


@pytest.mark.parametrize("bits", [0, 1, 4, 9])
def test_the_checker_builds_the_same_table(bits):
    instance = Instance(bits + 1, 1, 1, 1, structure="decreasing")
    assert level_system(instance, 1).least_below == neighbourhoods(bits)


def test_the_level_model_is_exact_and_its_proofs_prove_no_more():
    for instance in (one for one in all_instances(6, "decreasing") if not one.strict):
        found, best = solve_levels(instance, Deadline(60)), optimum(instance)
        assert found.projected_dim == best, instance
        system, steps = level_system(instance, instance.r), found.certificate.steps
        refute(system, {} if best is None else {"D": best - 1}, steps, "true")
        if best is not None:
            code = code_with_levels(instance, found.counts)
            assert plain.projected_dim(instance, code.information_set) == best
            with pytest.raises(RejectedError):
                refute(system, {"D": best}, steps, "false")


def test_no_random_proof_refutes_a_code_that_exists():
    draw = random.Random(0)

    def proof(t, depth):
        if depth and draw.random() < 0.7:
            split = Split(draw.choice(["D", *(f"n{l}" for l in range(t + 1))]), draw.randint(-1, 4))
            return (split, *proof(t, depth - 1), *proof(t, depth - 1))
        return ({"size": draw.randint(-2, 3), "targets": draw.randint(-1, 1)},)

    for t, k in list(decreasing_codes(4)):
        instance = Instance(4, t, 4, k, structure="decreasing")
        for _ in range(100):
            with pytest.raises(RejectedError):
                refute(level_system(instance, 4), {"D": optimum(instance)}, proof(t, 3), "false")


@pytest.mark.usefixtures("no_plain_proofs")
def test_a_level_proof_is_version_2_and_is_proved_afresh_for_vipr():
    solution = solve(m=9, t=4, r=5, k=256, structure="decreasing")
    assert (solution.certificate.model, solution.projected_dim) == ("levels", 82)
    assert json.loads(solution.to_json())["format"] == "partsym-solution/2"
    assert verify(solution)
    assert replay(vipr(solution)) == 82
    weaker = replace(solution.instance, structure="weakly-decreasing")
    assert "need not be decreasing" in verify(replace(solution, instance=weaker)).message


def test_an_easy_proof_stays_version_1():
    for solution in (
        solve(m=12, t=7, r=7, k=3084, structure="decreasing"),
        design(m=9, t=3, r=5, k=256, max_projected=85),
    ):
        assert json.loads(solution.to_json())["format"] == "partsym-solution/1"


@pytest.mark.usefixtures("no_plain_proofs")
def test_guided_frontiers_match_enumeration():
    def merit(code):
        return -code.min_distance, code.min_weight_count, code.derivative_dims[0]

    guided = []
    for t, k in random.Random(0).sample(
        sorted(key for key in decreasing_codes(6) if key[0] > 1), 40
    ):
        if codes := decreasing_codes(6)[t, k]:
            merits = set(map(merit, codes))
            best = {min(one for one in merits if one[2] <= cap) for _, _, cap in merits}
            points = frontier(m=6, t=t, k=k)
            assert all(map(verify, points))
            assert {merit(point.code) for point in points} == best
            guided += [point for point in points if has_subproofs(point.design.no_better)]
    assert guided
    assert replay(vipr(guided[-1])) == guided[-1].code.min_weight_count


def test_the_level_model_cannot_be_cited_where_classes_are_merged_further():
    steps = (Subproof("levels", ({"size": 1, "targets": -1},)),)
    instance = Instance(4, 2, 4, 8, structure="decreasing")
    refute(monomial_system(instance, 4, merge=True, words=False), {"D": 1}, steps, "true")
    for other, merge in ((replace(instance, blocks=(2, 2)), True), (instance, False)):
        with pytest.raises(RejectedError, match="does not apply"):
            refute(monomial_system(other, 4, merge=merge, words=False), {"D": 1}, steps, "false")


@pytest.mark.parametrize("name", ["levels", "levels-design"])
def test_version_2_proofs_open_whole(name, tmp_path, monkeypatch):
    path = plain.ROOT / f"tests/data/v2/{name}.json"
    assert_opens_whole(path, tmp_path)
    monkeypatch.setattr("partsym_opt.proving.exports.vipr._PATIENCE", 0)
    with pytest.raises(UnfinishedError, match="Harper"):
        vipr(Solution.load(path))


@pytest.mark.parametrize("numbers", [(11, 11, 8, 1656), (11, 11, 7, 1169), (12, 12, 8, 2575)])
def test_the_local_search_meets_the_bound(numbers):
    instance = Instance(*numbers, structure="weakly-decreasing")
    solution = solve(**asdict(instance))
    assert solution.findings[0].startswith("a local search")
    assert verify(solution)
    bound = solve(**asdict(replace(instance, structure="any"))).projected_dim
    assert plain.projected_dim(instance, solution.information_set) == bound
