"""Coq proves what a solution claims, and refuses what our checker refuses."""

import random
import re
import shutil
import warnings
from dataclasses import asdict, replace
from functools import cache

import plain
import pytest
from coqc import accepted, check_all, coqc, refused, run

from partsym_opt import (
    CheckError,
    InputError,
    InputWarning,
    Instance,
    Solution,
    UnfinishedError,
    export,
    solve,
    verify,
)
from partsym_opt.names import STRUCTURES
from partsym_opt.proving.certificates.system import level_system
from partsym_opt.proving.exports.coq import THEORIES, claim_of, own_part, write_coq
from partsym_opt.proving.formulations.level_search import solve_levels
from partsym_opt.proving.formulations.model import Answer, Deadline
from partsym_opt.proving.formulations.proofs import plain_proof
from partsym_opt.proving.formulations.structures import exact_model
from partsym_opt.proving.problem.certificate import Certificate, Split, Subproof
from partsym_opt.proving.problem.instance import all_instances

SHAPES = dict(zip(STRUCTURES, ("Any", "WeaklyDecreasing", "Decreasing"), strict=True))
THEORY_FOLDER = plain.ROOT / "partsym_opt/proving/exports/theories"


def stored(name):
    return Solution.load(plain.ROOT / f"{name}.json")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """It holds a whole exported file, compiled. That is the library of all the other cases."""
    if not shutil.which("coqc"):
        pytest.skip("coqc is not installed")
    folder = tmp_path_factory.mktemp("coq")
    export(plain.ROOT / "solutions/paper/m9-t4-r5-k256.json", "coq", folder / "Proof.v")
    (folder / "printed").write_text(coqc(folder, "Proof.v"))
    return folder


def claim(instance, dim, kind="optimum"):
    m, t, r, k, strict, structure = list(asdict(instance).values())[:6]
    posed = f"(Instance {m} {t} {r} {k} {str(strict).lower()} {SHAPES[structure]})"
    return f"no_code {posed}" if dim is None else f"{kind} {posed} {dim}"


def in_model(solution, model):
    """The same answer, with a proof in another model."""
    instance, dim = solution.instance, solution.projected_dim
    if model == "levels":
        return replace(solution, certificate=solve_levels(instance, Deadline(60)).certificate)
    answer = Answer("infeasible") if dim is None else Answer("optimal", {"D": dim})
    system = exact_model(instance, "monomial" if model == "monomial" else "orbit")
    steps = plain_proof(system, instance, answer, Deadline(60))[1]
    return replace(solution, certificate=Certificate(model, dim, steps))


def with_steps(solution, *steps):
    return replace(solution, certificate=replace(solution.certificate, steps=steps))


@cache
def one_of_each_kind():
    decreasing = solve(m=5, t=2, k=13, structure="decreasing")
    by_levels = in_model(solve(m=7, t=3, r=4, k=41, structure="decreasing"), "levels")
    subproof = Subproof("levels", by_levels.certificate.steps)
    nested = Certificate(
        "symmetric", by_levels.projected_dim, (Split("u127", 0), subproof, subproof)
    )
    return [
        solve(m=4, t=3, k=9),
        solve(m=4, t=2, r=3, k=11, strict=True, bound_only=True),
        stored("solutions/benchmark/m5-t4-r3-k25-strict"),
        stored("solutions/benchmark/m9-t4-r5-k256-decreasing"),
        stored("solutions/benchmark/m4-t3-r4-k9-decreasing"),
        in_model(decreasing, "monomial"),
        in_model(solve(m=4, t=3, k=4, structure="weakly-decreasing", strict=True), "monomial"),
        in_model(solve(m=5, t=2, r=3, k=9, structure="decreasing", strict=True), "symmetric"),
        by_levels,
        replace(by_levels, certificate=nested),
        stored("tests/data/v2/levels"),
    ]


def test_a_whole_file_proves_its_theorem_without_axioms_or_warnings(folder):
    assert " ".join((folder / "printed").read_text().split()) == (
        "main : optimum {| m := 9; t := 4; r := 5; k := 256; strict := false; shape := Any |} 81"
        " Closed under the global context"
    )
    assert {path.name for path in folder.glob(".*")} <= {".Proof.aux", ".Cases.aux"}


def test_the_theorem_is_the_answer_that_brute_force_gives(folder):
    instances = [one for s in STRUCTURES for m in (1, 2, 3, 4) for one in all_instances(m, s)]
    cases = {}
    for instance in random.Random(0).sample(instances, 70):
        dim = (plain.optimum(instance) or [None])[0]
        cases[str(instance)] = accepted(solve(**asdict(instance)), claim(instance, dim))
    check_all(folder, cases)


def test_every_kind_of_certificate_is_proved(folder):
    names = ["tests/data/v1/" + name for name in ("optimal", "infeasible", "bound-only")]
    solutions = [*one_of_each_kind(), *map(stored, names)]
    solutions.append(stored("solutions/benchmark/m256-t128-r4-k100000000-strict"))
    solutions.append(replace(solve(m=3, t=1, k=4), certificate=None))
    # More steps than one list of the file takes, and the symmetric model where it merges nothing.
    long = solve(m=3, t=1, k=6)
    solutions.append(with_steps(long, *[Split("D", 9)] * 150, *long.certificate.steps * 151))
    lone = Certificate("symmetric", 2, ({"size": 1, "d1": -1},))
    solutions.append(replace(long, certificate=lone))
    cases = {}
    for at, solution in enumerate(solutions):
        assert verify(solution)
        kind = "lower_bound" if solution.orbit_counts else "optimum"
        stated = claim(solution.instance, solution.projected_dim, kind)
        cases[f"{at}: {solution}"] = accepted(solution, stated)
    check_all(folder, cases)


def damaged_steps(steps, draw, m):
    """One step is dropped, repeated or altered."""
    at = draw.randrange(len(steps))
    step = steps[at]
    i, j, small = draw.randrange(2**m + 1), draw.randrange(2**m), draw.randrange(m + 2)
    if isinstance(step, Subproof):
        altered = [Subproof("levels", damaged_steps(step.steps, draw, m)), Subproof("levels", ())]
    elif isinstance(step, Split):
        altered = [Split(step.variable, step.at + change) for change in (-1, 1)]
        altered += [Split(name, step.at) for name in ("D", f"u{i}", f"n{small}", f"y{small}_1")]
    else:
        row = draw.choice([*step] or ["size"])
        altered = [step | {row: step.get(row, 1) * times + 1} for times in (-1, 0, 1)]
        names = ("others", "targets", f"d{small}", f"n{small}", f"o{i}_{j}", f"o{j}_{j | 1}")
        altered += [step | {name: draw.choice((0, 1, -1))} for name in names]
    choice = draw.choice([(), (step, step), *[(one,) for one in altered]])
    return (*steps[:at], *choice, *steps[at + 1 :])


def test_coq_and_our_checker_agree_on_damaged_certificates(folder):
    draw, cases, verdicts = random.Random(1), {}, []
    for solution in one_of_each_kind():
        steps, m = solution.certificate.steps, solution.instance.m
        forgeries = [with_steps(solution, *damaged_steps(steps, draw, m)) for _ in range(15)]
        for model in ("orbit", "monomial", "symmetric", "levels"):
            certificate = replace(solution.certificate, model=model)
            forgeries.append(replace(solution, certificate=certificate))
        for forged in forgeries:
            verdicts.append(bool(verify(forged)))
            case = accepted(forged, claim_of(forged)) if verdicts[-1] else refused(forged)
            cases[f"{forged.instance}: {forged.certificate}"] = case
    assert 0.1 < sum(verdicts) / len(verdicts) < 0.5
    check_all(folder, cases)


def test_a_false_claim_is_refused(folder):
    forgeries = []
    for solution in one_of_each_kind():
        certificate, dim = solution.certificate, solution.projected_dim
        if dim is not None:
            bare = replace(solution, information_set=None, orbit_counts=None)
            forgeries.append(replace(bare, projected_dim=dim + 1, lower_bound=dim + 1))
            forgeries.append(replace(bare, status="infeasible", projected_dim=None))
        if certificate.model in ("symmetric", "levels"):  # it must not serve a wider question
            wider = replace(solution.instance, structure="weakly-decreasing")
            forgeries.append(replace(solution, instance=wider))
    assert not any(map(verify, forgeries))
    check_all(folder, {f"{at}: {one}": refused(one) for at, one in enumerate(forgeries)})


@pytest.mark.parametrize(
    ("instance", "good", "bad"),
    [
        (Instance(3, 1, 3, 2), (6, 7), (5, 6, 7)),
        (Instance(3, 1, 1, 2), (6, 7), (4, 7)),
        (Instance(3, 2, 3, 2), (6, 7), (5, 7)),
        (Instance(3, 1, 3, 2, True), (5, 6), (6, 7)),
        (Instance(3, 1, 3, 2, False, "weakly-decreasing"), (5, 7), (5, 6)),
        (Instance(3, 1, 3, 2, False, "decreasing"), (6, 7), (5, 7)),
    ],
    ids=["size", "degree", "targets", "strict", "division", "shifts"],
)
def test_a_code_that_breaks_one_condition_is_refused(folder, instance, good, bad):
    true, false = (
        Solution(instance, "optimal", 0, "certificate", 0, information_set=rows)
        for rows in (good, bad)
    )
    assert verify(true)
    assert not verify(false)
    check_all(folder, {"good": accepted(true, claim(instance, 0)), "bad": refused(false)})


def test_the_proved_bound_is_the_table_of_our_checker(folder):
    tables = [
        level_system(Instance(s + 1, 1, 1, 1, False, "decreasing"), 1).least_below
        for s in range(11)
    ]
    listed = "map (fun n => H (Z.of_nat n)) (up_to (2 ^ s))"
    printed = run(
        folder,
        "Set Printing Depth 100000. Open Scope Z_scope.\n"
        f"Compute flat_map (fun s => let H := harper s in {listed}) (up_to 10).",
    )
    assert list(map(int, re.findall(r"\d+", printed))) == [n for table in tables for n in table]


def test_no_text_of_a_solution_reaches_the_file(folder):
    """A case that Harper's bound empties is closed whatever its rows are called."""
    text = '*) Axiom smuggled : False. (* "'
    solution = stored("tests/data/v2/levels")
    names = dict.fromkeys([text, f"n1{text}", "d1\n", "n\N{ARABIC-INDIC DIGIT ONE}"], 1)
    steps = solution.certificate.steps
    solution = with_steps(solution, Split("n0", -1), names | {"o1_3": 1}, *steps)
    solution = replace(solution, reason=text, findings=(text,))
    written = "".join(write_coq(solution))
    assert written.isascii()
    assert "smuggled" not in written
    assert own_part(solution).count("NoSuchRow") == len(names)
    forged = with_steps(solution, Split(text, 0), *steps, *steps)
    assert "smuggled" not in own_part(forged)
    check_all(folder, {"rows": accepted(solution, claim_of(solution)), "split": refused(forged)})


def test_the_file_holds_every_theory_and_the_statement_word_for_word():
    assert sorted(f"{name}.v" for name in THEORIES) == sorted(
        path.name for path in THEORY_FOLDER.glob("*.v")
    )
    written = "".join(write_coq(solve(m=4, t=3, k=8)))
    assert (THEORY_FOLDER / "Statement.v").read_text() in written
    assert "Theorem main : optimum (Instance 4 3 4 8 false Any) 2." in written
    assert not re.search(r"\b(Axiom|Admitted|Parameter|Notation|Partsym)\b", written)


@pytest.mark.parametrize(
    ("name", "kind"),
    [("v1/design", "a design"), ("v2/blocks", "a block profile"), ("v2/chain", "a chain code")],
)
def test_what_the_statement_cannot_say_is_refused(partsym, tmp_path, name, kind):
    outcome = partsym("export --format coq -o Proof.v", plain.ROOT / f"tests/data/{name}.json")
    assert outcome.code == 2
    assert f"cannot state the claims of {kind}" in outcome.err
    assert not list(tmp_path.iterdir())


def test_only_a_proved_solution_is_exported(tmp_path):
    solution, path = solve(m=4, t=3, k=8), tmp_path / "Proof.v"
    with pytest.raises(UnfinishedError, match="no complete certificate"):
        export(replace(solution, certificate=None, proof="solver"), "coq", path)
    with pytest.raises(CheckError, match="no contradiction"):
        export(with_steps(solution, {"size": 1}), "coq", path)
    with pytest.raises(InputError, match="needs a solution file"):
        export("rm:1,3", "coq", path)
    assert not path.exists()


def test_a_file_name_that_coqc_refuses_draws_a_warning(tmp_path):
    solution = solve(m=4, t=3, k=8)
    for name in ("m4-t3.v", "4.v", "a.b.v", "proof.txt"):
        with pytest.warns(InputWarning, match="coqc will refuse the name"):
            export(solution, "coq", tmp_path / name)
    with warnings.catch_warnings(action="error"):
        export(solution, "coq", tmp_path / "m4_t3'.v")
