"""VIPR exports, replayed by a small reader written from the format's specification.

It runs where viprchk is not installed, as in CI.
"""

import io
import random
from collections import Counter
from dataclasses import asdict, replace

import pytest

from partsym_opt import design, export, solve
from partsym_opt.names import STRUCTURES
from partsym_opt.proving.formulations.model import Answer
from partsym_opt.proving.problem.certificate import Certificate, Split
from partsym_opt.proving.problem.instance import all_instances

SENSES = {"G": 1, "L": -1, "E": 0}


def sparse(words):
    count = int(next(words))
    return {int(next(words)): int(next(words)) for _ in range(count)}


def implies(strong, weak):
    (terms, sense, rhs), (wanted, side, bound) = strong, weak
    if not terms and (rhs * sense > 0 if sense else rhs):
        return True
    return terms == wanted and sense in (0, side) and (rhs - bound) * side >= 0


def replay(text):
    """Return the optimum that the file proves, or None for infeasibility."""
    lines = [line.split() for line in text.splitlines()]
    start = {line[0]: at for at, line in enumerate(lines)}
    objective, known = sparse(iter(lines[start["OBJ"] + 1])), []
    for _, sense, rhs, *terms in lines[start["CON"] + 1 : start["RTP"]]:
        known.append(((sparse(iter(terms)), SENSES[sense], int(rhs)), set()))
    given = [row for row, _ in known]
    for _, sense, rhs, *rest in lines[start["DER"] + 1 :]:
        terms = objective if rest[0] == "OBJ" else sparse(iter(rest))
        row, (rule, *reason) = (terms, SENSES[sense], int(rhs)), rest[rest.index("{") + 1 : -2]
        if rule == "asm":
            assumed = {len(known)}
        elif rule == "lin":
            total, bound, assumed = Counter(), 0, set()
            for index, multiplier in sparse(iter(reason)).items():
                (part, side, value), relied = known[index]
                assert multiplier * side >= 0
                total.update({column: multiplier * c for column, c in part.items()})
                bound, assumed = bound + multiplier * value, assumed | relied
            assert implies(({column: c for column, c in total.items() if c}, 1, bound), row)
        else:
            first, down, second, up = map(int, reason)
            form, _, at = known[down][0]
            assert (known[down][0], known[up][0]) == ((form, -1, at), (form, 1, at + 1))
            assert implies(known[first][0], row)
            assert implies(known[second][0], row)
            assumed = known[first][1] - {down} | known[second][1] - {up}
        known.append((row, assumed))
    last, assumed = known[-1]
    assert not assumed
    if lines[start["RTP"]][1] == "infeas":
        assert implies(last, ({}, 1, 1))
        return None
    point = Counter(sparse(iter(lines[start["SOL"] + 1][1:])))
    for terms, sense, rhs in given:
        slack = sum(c * point[column] for column, c in terms.items()) - rhs
        assert slack * sense >= 0 if sense else slack == 0
    best = sum(point[column] for column in objective)
    assert lines[start["RTP"]][2:] == [str(best)] * 2
    assert implies(last, (objective, 1, best))
    return best


def vipr(solution):
    stream = io.BytesIO()
    export(solution, "vipr", stream)
    return stream.getvalue().decode()


@pytest.mark.parametrize("structure", STRUCTURES)
def test_proofs_replay(structure):
    for instance in random.Random(0).sample(list(all_instances(5, structure)), 120):
        solution = solve(**asdict(instance))
        assert replay(vipr(solution)) == solution.projected_dim


def test_a_design_proves_its_number_of_words():
    text = vipr(design(m=9, t=3, r=5, k=256, max_projected=85))
    assert replay(text) == 4704
    with pytest.raises(AssertionError):
        replay(text.replace("L 4703 OBJ", "L 4704 OBJ"))


def test_a_search_that_lowers_its_own_cutoff_still_leaves_a_proof(monkeypatch):
    """The solver gives up, so early splits are made under a looser cap than the final one."""
    monkeypatch.setattr(
        "partsym_opt.proving.formulations.cpsat.minimise", lambda *_: Answer("unknown")
    )
    for instance in random.Random(0).sample(list(all_instances(7, "decreasing")), 80):
        solution = solve(**asdict(instance), method="cpsat")
        assert replay(vipr(solution)) == solution.projected_dim


def test_a_split_outside_a_range_does_not_widen_it():
    solution = solve(m=4, t=3, k=8)
    [leaf] = solution.certificate.steps
    steps = (Split("D", 5), Split("y1_0", 9), leaf, leaf, leaf)
    assert replay(vipr(replace(solution, certificate=Certificate("orbit", 2, steps)))) == 2
