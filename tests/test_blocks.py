"""Block profiles, against a list of every decreasing code."""

import json
import random
from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise

import highspy
import plain
import pytest
from test_vipr import replay, vipr
from version_2 import assert_opens_whole

from partsym_opt import (
    MonomialCode,
    Solution,
    bounds,
    design,
    export,
    frontier,
    solve,
    verify,
)


def profiles(m):
    for count in range(m):
        for cuts in combinations(range(1, m), count):
            yield tuple(high - low for low, high in pairwise((0, *cuts, m)))


@cache
def codes_with(blocks):
    """Every decreasing code that each swap of neighbours within a block preserves."""
    m = sum(blocks)
    owner = [at for at, size in enumerate(blocks) for _ in range(size)]
    bits = [bit for bit in range(m - 1) if owner[bit] == owner[bit + 1]]
    return [
        MonomialCode(m, rows)
        for rows in plain.decreasing_sets(m)
        if all(i ^ 3 << b in rows for b in bits for i in rows if i >> b & 3 in (1, 2))
    ]


def fitting(blocks, k, r, strict=False):
    t = blocks[-1]
    return [
        code
        for code in codes_with(blocks)
        if code.k == k and code.degree <= r
        if not strict or all(dim > code.derivative_dims[0] for dim in code.derivative_dims[t:])
    ]


def least(codes):
    return min((code.derivative_dims[0] for code in codes), default=None)


@pytest.mark.parametrize("m", range(1, 7))
def test_bounds_match_enumeration(m):
    for blocks in profiles(m):
        for r in {m // 2, m}:
            for point in bounds(m, r=r, blocks=blocks):
                assert point.t == blocks[-1]
                assert point.projected_dim == least(fitting(blocks, point.k, r))


def test_bounds_fall_back_on_the_solver_where_the_sweep_is_too_wide(monkeypatch):
    swept = list(bounds(4, blocks=(2, 2)))
    monkeypatch.setattr("partsym_opt.proving.construction.ideals._MAX_STEPS", 0)
    with pytest.warns(UserWarning, match="each k up to 16 is solved in turn"):
        assert list(bounds(4, blocks=(2, 2))) == swept


@pytest.mark.parametrize("text", ['m,blocks,k\n7,"3,4",60\n', "m;t;k;blocks\n7;4;60;3,4\n"])
def test_the_comma_between_two_blocks_in_a_batch_is_no_decimal_comma(partsym, tmp_path, text):
    (tmp_path / "list.csv").write_text(text)
    assert partsym(f"solve {tmp_path}/list.csv -o {tmp_path} --workers 1").code == 0
    assert Solution.load(next(tmp_path.glob("*.json"))).instance.blocks == (3, 4)


def test_solutions_match_enumeration_and_their_proofs_replay():
    draw = random.Random(0)
    for _ in range(120):
        blocks, strict = draw.choice(list(profiles(5))), draw.random() < 0.3
        r = draw.randint(0, 5)
        k = draw.randint(1, sum(5 - row.bit_count() <= r for row in range(32)))
        how = draw.choice([{}, {}, {"method": "ilp"}, {"method": "exact"}, {"model": "monomial"}])
        solution = solve(m=5, k=k, r=r, strict=strict, blocks=blocks, **how)
        codes = fitting(blocks, k, r, strict)
        assert verify(solution)
        assert replay(vipr(solution)) == solution.projected_dim == least(codes)
        assert solution.code in (codes or [None])


@pytest.mark.parametrize("blocks", [(2, 2, 2), (3, 1, 2), (2, 1, 2, 1)])
def test_frontiers_match_enumeration(blocks):
    def merit(code):
        return -code.min_distance, code.min_weight_count, code.derivative_dims[0]

    for k in sorted({code.k for code in codes_with(blocks)})[5::6]:
        codes = fitting(blocks, k, 6)
        best = {min(merit(c) for c in codes if merit(c)[2] <= merit(cap)[2]) for cap in codes}
        points = frontier(m=6, k=k, blocks=blocks)
        assert all(map(verify, points))
        assert {merit(point.code) for point in points} == best


def test_32_dimensions_have_a_code_with_the_blocks_3_and_4(partsym):
    lines = partsym("bounds -m 7 --blocks 3,4").out.splitlines()
    assert lines[0] == "m,t,r,k,projected_dim,granular"
    assert len(lines) == 129
    assert sum(line.split(",")[4] != "" for line in lines[1:]) == 32


def test_the_published_128_60_code_is_a_design(partsym):
    assert partsym("design -m 7 --blocks 3,4 -k 60 --max-projected 60 -o s.json").code == 0
    assert partsym("verify s.json").code == 0
    assert Solution.load("s.json").code == plain.closure(7, [27])


def test_a_code_without_the_symmetry_is_rejected():
    loose = solve(m=5, t=2, k=11, structure="decreasing")
    forged = replace(loose, instance=replace(loose.instance, blocks=(3, 2)))
    assert loose.code not in codes_with((3, 2))
    assert "not interchangeable" in verify(forged).message


def test_a_proof_that_needs_the_blocks_fails_without_them():
    solution = solve(m=7, blocks=(3, 4), k=58)
    assert solution.status == "infeasible"
    assert solve(m=7, t=4, k=58, structure="decreasing").status == "optimal"
    forged = replace(solution, instance=replace(solution.instance, blocks=None))
    assert verify(forged).outcome == "rejected"


@pytest.mark.parametrize("name", ["blocks", "blocks-infeasible", "blocks-design"])
def test_version_2_solutions_open_whole(name, tmp_path):
    path = plain.ROOT / f"tests/data/v2/{name}.json"
    assert_opens_whole(path, tmp_path)


def test_blocks_that_ask_for_nothing_more_are_written_as_version_1():
    solution = solve(m=5, k=16, blocks=(1, 1, 3))
    assert solution == solve(m=5, t=3, k=16, structure="decreasing")
    assert json.loads(solution.to_json())["format"] == "partsym-solution/1"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve -m 7 -k 60 --blocks 3,3", "add up to m = 7"),
        ("solve -m 7 -k 60 --blocks 3,4 -t 3", "t must be the last block, 4"),
        ("solve -m 7 -k 60 --blocks 3,,4", "such as 3,4"),
        ("solve -m 7 -k 60 --blocks 0,7", "between 1 and 7"),
        ("solve -m 7 -k 60 --blocks 3,4 --structure weakly-decreasing", "is decreasing"),
        ("bounds -m 17 --blocks 8,9", "limit of 16"),
        ("design -m 7 -k 60 --frontier", "design needs -t"),
    ],
)
def test_bad_blocks_are_named(partsym, line, message):
    outcome = partsym(line)
    assert outcome.code == 2
    assert message in outcome.err


def test_a_design_with_blocks_proves_its_words_to_an_outside_checker():
    solution = design(m=7, k=64, blocks=(2, 2, 3), max_projected=21)
    assert replay(vipr(solution)) == solution.code.min_weight_count


@pytest.mark.parametrize("ending", ["lp", "mps"])
@pytest.mark.parametrize("model", ["orbit", "monomial"])
def test_an_exported_model_keeps_the_blocks(tmp_path, ending, model):
    for k in (13, 22):  # without the blocks, 13 has a code
        path = tmp_path / f"{k}.{ending}"
        export(solve(m=6, k=k, blocks=(3, 3)), ending, path, model=model)
        solver = highspy.Highs()
        solver.silent()
        solver.readModel(str(path))
        solver.run()
        feasible = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
        found = round(solver.getObjectiveValue()) if feasible else None
        assert found == least(fitting((3, 3), k, 6))
