"""The checker accepts nothing false, and says which step fails."""

import copy
import json
from functools import cache

import plain
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from partsym_opt import InputError, design, solve, verify
from partsym_opt.proving.problem.solution import from_document


@cache
def documents():
    solutions = [
        solve(m=4, t=3, k=9),
        solve(m=4, t=2, r=3, k=11, strict=True),
        solve(m=4, t=2, r=3, k=11, strict=True, bound_only=True),
        solve(m=4, t=4, r=2, k=2),
        solve(m=4, t=3, k=15, strict=True),
        solve(m=4, t=3, k=9, structure="decreasing"),
        solve(m=4, t=3, k=5, structure="decreasing"),
        solve(m=4, t=3, k=4, structure="weakly-decreasing", strict=True),
        design(m=4, t=2, k=8, max_projected=3),
        design(m=4, t=2, k=9, max_projected=1),
    ]
    return [json.loads(solution.to_json()) for solution in solutions]


def places(node, path=()):
    items = node.items() if isinstance(node, dict) else enumerate(node)
    for key, value in items:
        if key not in ("findings", "reason", "format"):
            yield (*path, key)
            if isinstance(value, dict | list):
                yield from places(value, (*path, key))


def damage(document, data):
    *path, key = data.draw(st.sampled_from(list(places(document))))
    node = document
    for step in path:
        node = node[step]
    words = ["optimal", "infeasible", "any", "decreasing", "orbit", "monomial", "symmetric", "D"]
    options = [None, True, False, [], {}, "delete", *words]
    if type(node[key]) is int:
        options += [node[key] + change for change in (-1, 1, -2, 2)] * 6 + [-node[key], 0, 10**30]
    node[key] = data.draw(st.sampled_from(options))
    if node[key] == "delete":
        del node[key]


def quality(rows, m):
    weights = plain.span(plain.generator(plain.MonomialCode(m, rows))).sum(axis=1)[1:]
    return -weights.min(), (weights == weights.min()).sum()


def is_true(solution):
    instance, rows, dim = solution.instance, solution.information_set, solution.projected_dim
    if rows is not None and plain.projected_dim(instance, rows) != dim:
        return False
    if solution.design is None:
        return dim == (plain.optimum(instance) or [None])[0]
    claim = solution.design
    dims = {rows: plain.projected_dim(instance, rows) for rows in plain.decreasing_sets(instance.m)}
    rivals = [
        (*quality(rows, instance.m), dim)
        for rows, dim in dims.items()
        if dim is not None and dim <= claim.max_projected
    ]
    if rows is None:
        return not rivals
    return min(rivals) == (-claim.min_distance, claim.min_weight_count, dim)


def test_the_undamaged_files_are_proved_and_true():
    for document in documents():
        assert verify(from_document(document))
        assert is_true(from_document(document))


@settings(max_examples=1500)
@given(st.data())
def test_a_damaged_file_is_rejected_or_still_true(data):
    document = copy.deepcopy(data.draw(st.sampled_from(documents())))
    for _ in range(data.draw(st.integers(1, 2))):
        damage(document, data)
    try:
        solution = from_document(document)
        verdict = verify(solution)
    except InputError:
        return
    if verdict and solution.instance.m <= 4:
        assert is_true(solution)


def forged(solution, change):
    document = json.loads(solution.to_json())
    change(document)
    return verify(from_document(document))


def test_a_worse_code_cannot_be_passed_off_as_optimal():
    worse = solve(m=9, t=4, r=5, k=256, structure="decreasing")

    def drop_structure(document):
        document["instance"]["structure"] = "any"

    assert forged(worse, drop_structure).message.startswith("symmetry: x1 and x2")

    def borrow_proof(document):
        drop_structure(document)
        document["certificate"] = vars(solve(m=9, t=4, r=5, k=256).certificate) | {"bound": 82}
        document["certificate"]["steps"] = list(document["certificate"]["steps"])

    verdict = forged(worse, borrow_proof)
    assert verdict.message == "lower bound, step 1: the combination is no contradiction"


def test_a_branch_cannot_be_left_out():
    solution = solve(m=10, t=7, r=6, k=500, structure="decreasing")
    verdict = forged(solution, lambda document: document["certificate"]["steps"].pop())
    assert verdict.message == "lower bound: the proof ends with a case still open"


@pytest.mark.parametrize(
    ("change", "exit_code", "words"),
    [
        (lambda text: text.replace('"projected_dim": 81', '"projected_dim": 80'), 1, "claim"),
        (lambda text: text[:300], 2, "malformed or cut"),
        (lambda text: text.replace("solution/1", "solution/3"), 2, "newer than this release"),
        (lambda text: text.replace('"m": 9', '"m": 200'), 2, "exceeds the limit of 20"),
        (lambda text: text.replace('"m": 9', '"m": 1000000000'), 2, "between 1 and 256"),
        (lambda text: text + " " * 2**26, 2, "64 MiB"),
        (lambda text: "[" * 10**5, 2, "nested too deeply"),
    ],
)
def test_verify_exit_codes(partsym, tmp_path, change, exit_code, words):
    (tmp_path / "s.json").write_text(change(solve(m=9, t=4, r=5, k=256).to_json()))
    code, out, err = partsym("verify s.json")
    assert code == exit_code
    assert words in out + err


def test_a_claim_without_a_certificate_exits_3(partsym):
    assert partsym("solve -m 9 -t 3 -r 5 -k 256 --method greedy -o s.json").code == 3
    assert partsym("verify s.json").code == 3
