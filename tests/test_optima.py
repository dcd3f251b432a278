"""The optimum, against brute force, reference figures and every method."""

import csv
import random
from dataclasses import asdict

import plain
import pytest

from partsym_opt import CheckError, InputError, Instance, bounds, crosscheck, solve, verify
from partsym_opt.names import STRUCTURES
from partsym_opt.proving.formulations import cpsat
from partsym_opt.proving.formulations.model import Answer
from partsym_opt.proving.problem.instance import all_instances, reed_muller_dim


def proved(instance, **options):
    solution = solve(**asdict(instance), **options)
    assert verify(solution), instance
    if solution.information_set is not None:
        assert plain.projected_dim(instance, solution.information_set) == solution.projected_dim
    return solution


@pytest.mark.parametrize("structure", STRUCTURES)
def test_brute_force_gives_the_same_optimum_and_distance(structure):
    for m in range(1, 5):
        for instance in all_instances(m, structure):
            solution = proved(instance)
            found = solution.code and (solution.projected_dim, solution.code.degree)
            assert found == plain.optimum(instance), instance


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.parametrize("strict", [False, True])
def test_reference_optima(structure, strict):
    column = structure.replace("-", "_") + "_strict" * strict
    with (plain.ROOT / "tests/data/optima.csv").open() as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) > 800
    for row in rows:
        instance = Instance(*(int(row[name]) for name in "mtrk"), strict, structure)
        expected = int(row[column]) if row[column].isdigit() else None
        assert proved(instance).projected_dim == expected, instance


@pytest.mark.parametrize("structure", STRUCTURES)
def test_every_instance_of_length_64_has_a_certificate(structure):
    options = {"method": "exact"} if structure == "any" else {}
    instances = list(all_instances(6, structure))
    if structure != "any":  # benchmarks/certificates.py takes them all
        instances = random.Random(0).sample(instances, 130)
    assert {proved(one, **options).status for one in instances} == {"optimal", "infeasible"}


def test_a_sample_of_longer_instances_has_certificates():
    draw = random.Random(1)
    for _ in range(150):
        m = draw.randint(7, 10)
        t, r = draw.randint(1, m), draw.randint(0, m)
        k = draw.randint(1, reed_muller_dim(r, m))
        assert proved(Instance(m, t, r, k, draw.random() < 0.5)).settled


@pytest.mark.parametrize(
    ("sizes", "optima"),
    [
        ((4, 3, 4, 8), (2, 2, 2)),
        ((4, 3, 4, 9), (3, 3, None)),
        ((5, 5, 2, 2), (None, None, None)),
        ((9, 3, 5, 256), (72, 72, 72)),
        ((9, 4, 5, 256), (81, 81, 82)),
        ((10, 7, 6, 500), (171, 171, None)),
        ((12, 7, 7, 3084), (1324, 1324, 1330)),
    ],
)
def test_known_figures(sizes, optima):
    found = [proved(Instance(*sizes, structure=one)).projected_dim for one in STRUCTURES]
    assert tuple(found) == optima


def test_large_known_figures():
    assert proved(Instance(14, 9, 8, 8000)).projected_dim == 2891
    assert solve(m=20, t=10, r=12, k=500_000).code.derivative_dims[:10] == (185743,) * 10
    huge = proved(Instance(64, 32, 40, 2**63), bound_only=True)
    assert huge.projected_dim == 3966309847983589519
    assert proved(Instance(256, 100, 130, 2**254, strict=True), bound_only=True).settled


def test_bound_curves():
    dims = [point.projected_dim for point in bounds(9, r=5) if point.k == 256]
    assert dims == [37, 68, 72, 81, 82, 88, 88, 93, 93]
    for point in bounds(4, r=2):
        best = plain.optimum(Instance(4, point.t, 2, point.k))
        assert point.projected_dim == (best and best[0])
    assert next(bounds(256)).k == 1


@pytest.mark.parametrize("structure", STRUCTURES)
def test_all_methods_agree(structure):
    report = crosscheck(3, structure=structure, workers=1)
    assert (report.instances, report.disagreements, report.timeouts) == (158, (), ())


@pytest.mark.parametrize("method", ["cpsat", "ilp"])
@pytest.mark.parametrize("model", ["orbit", "monomial"])
@pytest.mark.parametrize("structure", STRUCTURES)
def test_each_solver_and_model(method, model, structure):
    instance = Instance(6, 3, 4, 30, True, structure)
    solution = proved(instance, method=method, model=model)
    assert solution.projected_dim == proved(instance, method="exact").projected_dim
    assert solution.findings[0].startswith("CP-SAT" if method == "cpsat" else "PuLP")


@pytest.mark.parametrize("method", ["cpsat", "ilp"])
def test_numbers_too_large_for_a_solver_are_refused(method):
    with pytest.raises(InputError, match="use --method exact"):
        solve(m=64, t=32, r=40, k=2**63, bound_only=True, method=method)


def test_a_wrong_solver_is_caught(monkeypatch, partsym):
    monkeypatch.setattr(cpsat, "minimise", lambda *_: Answer("infeasible"))
    code, out, _ = partsym("crosscheck --max-m 1 --workers 1")
    assert code == 1
    assert "disagreement: (m,t,r,k) = (1,1,0,1)" in out
    monkeypatch.setattr(
        cpsat, "minimise", lambda model, _: Answer("optimal", dict.fromkeys(model.bounds, 0))
    )
    with pytest.raises(CheckError, match="breaks the row size"):
        solve(m=4, t=3, k=8)


def test_a_time_out_is_not_infeasibility():
    solution = solve(m=12, t=7, r=7, k=3084, structure="decreasing", time_limit=1e-6)
    assert (solution.status, solution.proof, solution.lower_bound) == ("unknown", "none", 1324)
    assert verify(solution).outcome == "unproved"


def test_without_a_proof_in_time_the_solver_is_named(monkeypatch):
    monkeypatch.setattr("partsym_opt.proving.formulations.branching._MAX_MULTIPLIERS", 0)
    solution = solve(m=7, blocks=(3, 4), k=58)
    assert (solution.status, solution.projected_dim, solution.proof) == (
        "infeasible",
        None,
        "solver",
    )
    assert verify(solution).outcome == "unproved"


def test_the_same_arguments_give_the_same_file():
    texts = {solve(m=10, t=7, r=6, k=500, structure="decreasing").to_json() for _ in range(3)}
    assert len(texts) == 1
