"""Our exports, read by tools that we did not write. A tool that is not on the PATH is skipped."""

import random
import re
import shutil
import subprocess
from dataclasses import asdict

import highspy
import komm
import numpy as np
import plain
import pyscipopt
import pytest

from partsym_opt import UnfinishedError, design, export, solve
from partsym_opt.names import STRUCTURES
from partsym_opt.proving.problem.instance import all_instances


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not on the PATH")


def glpk(path):
    flag = "--lp" if path.suffix == ".lp" else "--freemps"
    subprocess.run(["glpsol", flag, path, "-o", f"{path}.out"], check=True, capture_output=True)
    text = path.with_name(f"{path.name}.out").read_text()
    assert re.search(r"INTEGER (OPTIMAL|EMPTY)", text)
    return int(re.search(r"Objective:.*= (\d+)", text)[1]) if "OPTIMAL" in text else None


def highs(path):
    solver = highspy.Highs()
    solver.silent()
    assert solver.readModel(str(path)) == highspy.HighsStatus.kOk
    solver.run()
    status = solver.getModelStatus().name
    assert status in ("kOptimal", "kInfeasible")
    return round(solver.getObjectiveValue()) if status == "kOptimal" else None


def scip(path):
    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(str(path))
    solver.optimize()
    assert solver.getStatus() in ("optimal", "infeasible")
    return round(solver.getObjVal()) if solver.getStatus() == "optimal" else None


@pytest.mark.parametrize("model", ["orbit", "monomial"])
@pytest.mark.parametrize(
    ("format", "reader"),
    [
        pytest.param("lp", glpk, marks=needs("glpsol")),
        pytest.param("mps", glpk, marks=needs("glpsol")),
        ("lp", highs),
        ("mps", highs),
        ("opb", scip),
    ],
)
def test_other_solvers_reach_our_optimum(tmp_path, format, reader, model):
    path, draw = tmp_path / f"model.{format}", random.Random(0)
    instances = [one for s in STRUCTURES for one in draw.sample(list(all_instances(4, s)), 12)]
    solutions = [solve(**asdict(instance)) for instance in instances]
    solutions += [solve(m=6, t=3, r=4, k=30, strict=True), solve(m=1, t=1, r=0, k=1)]
    assert {one.status for one in solutions} == {"optimal", "infeasible"}
    for solution in solutions:
        export(solution, format, path, model=model)
        assert reader(path) == solution.projected_dim, solution.instance
    best = design(m=5, t=2, k=16, max_projected=4)
    export(best, format, path, model=model)
    assert reader(path) == best.code.min_weight_count


def accepted(path):
    result = subprocess.run(["viprchk", path], capture_output=True, text=True)
    return result.returncode == 0 and "Successfully verified" in result.stdout


def assert_vipr_holds(solution, path):
    export(solution, "vipr", path)
    assert accepted(path), solution.instance
    if claim := re.search(r"RTP range (\d+) \d+", text := path.read_text()):
        raised = int(claim[1]) + 1
        path.write_text(text.replace(claim[0], f"RTP range {raised} {raised}"))
        assert not accepted(path), solution.instance


@needs("viprchk")
@pytest.mark.parametrize("structure", STRUCTURES)
def test_viprchk_accepts_our_proofs_and_no_more(tmp_path, structure):
    instances = [one for m in range(1, 7) for one in all_instances(m, structure)]
    for instance in random.Random(0).sample(instances, 150):
        assert_vipr_holds(solve(**asdict(instance)), tmp_path / "proof.vipr")


@needs("viprchk")
def test_viprchk_on_long_codes_and_designs(tmp_path):
    for solution in (
        solve(m=14, t=9, r=8, k=8000, strict=True, bound_only=True),
        solve(m=10, t=7, r=6, k=500, structure="decreasing"),
        design(m=9, t=3, r=5, k=256, max_projected=85),
        design(m=9, t=4, r=5, k=256, max_projected=81),
    ):
        assert_vipr_holds(solution, tmp_path / "proof.vipr")


def test_an_unproved_claim_is_not_exported(tmp_path):
    with pytest.raises(UnfinishedError, match="no complete certificate"):
        export(solve(m=9, t=3, r=5, k=256, method="greedy"), "vipr", tmp_path / "proof.vipr")


def test_komm_gets_the_same_code(tmp_path):
    code = solve(m=5, t=3, k=13).code
    export(code, "generator", tmp_path / "G.npy")
    export(code, "parity-check", tmp_path / "H.txt")
    theirs = komm.BlockCode(generator_matrix=np.load(tmp_path / "G.npy"))
    assert (theirs.length, theirs.dimension, theirs.minimum_distance()) == (
        32,
        13,
        code.min_distance,
    )
    dual = komm.BlockCode(check_matrix=np.loadtxt(tmp_path / "H.txt", int))
    assert plain.rank(np.vstack([dual.generator_matrix, plain.generator(code)])) == 13


@needs("gap")
def test_guava_gets_the_same_code(tmp_path):
    export("rm:2,5", "gap", tmp_path / "code.g")
    script = 'Read("code.g"); Print(C = ReedMullerCode(2, 5), WeightDistribution(C)[9]); QUIT;'
    result = subprocess.run(
        ["gap", "-q"], input=script, text=True, capture_output=True, cwd=tmp_path
    )
    assert result.stdout.strip().endswith("true620")
