import json

import numpy as np
import plain
import pytest

from partsym_opt import Instance, MonomialCode, design, frontier, load_code, simulate, solve, verify


def point(code):
    return code.derivative_dims[0], code.min_distance, code.min_weight_count


def test_the_weight_formula_agrees_with_enumeration():
    sets = [(m, rows) for m in (3, 4, 5) for rows in plain.decreasing_sets(m) if len(rows) <= 13]
    assert len(sets) > 60
    for code in (MonomialCode(m, rows) for m, rows in sets):
        weights = plain.span(plain.generator(code)).sum(axis=1)[1:]
        assert code.min_distance == weights.min()
        assert code.min_weight_count == np.sum(weights == weights.min())


@pytest.mark.parametrize("t", [1, 2, 3])
def test_frontiers_agree_with_enumeration(t):
    sets = plain.decreasing_sets(6)
    for k in range(8, 60, 4):
        instance = Instance(6, t, 6, k, structure="decreasing")
        fitting = [rows for rows in sets if plain.projected_dim(instance, rows) is not None]
        points = {point(MonomialCode(6, rows)) for rows in fitting}
        expected = []
        for dim, distance, words in sorted(points, key=lambda p: (p[0], -p[1], p[2])):
            if not expected or (-distance, words) < (-expected[-1][1], expected[-1][2]):
                expected.append((dim, distance, words))
        found = frontier(m=6, t=t, k=k)
        assert all(map(verify, found))
        assert [point(one.code) for one in found if one.code] == expected


@pytest.mark.parametrize(
    ("t", "size", "known"),
    [
        (2, 26, (78, 16, 9824)),
        (3, 22, (85, 16, 4704)),
        (4, 7, (88, 16, 2912)),
        *((t, size, (93, 32, 52955952)) for t, size in ((5, 6), (6, 2), (7, 2))),
    ],
)
def test_the_frontiers_at_length_512_are_certified(t, size, known):
    found = frontier(m=9, t=t, r=5, k=256)
    assert all(map(verify, found))
    assert len(found) == size
    assert known in [point(one.code) for one in found]


def test_no_code_names_the_nearest_k():
    solution = design(m=4, t=3, k=9, max_projected=9)
    assert verify(solution)
    assert solution.reason.endswith("The nearest k with such a code: 8 and 11.")
    assert "is 82" in design(m=9, t=4, r=5, k=256, max_projected=81).reason


def test_the_frontier_command(partsym, tmp_path):
    rows = json.loads(partsym("design -m 9 -t 6 -r 5 -k 256 --frontier -o f --json").out)
    assert [row["projected_dim"] for row in rows] == [88, 93]
    assert (tmp_path / "f/frontier.png").read_bytes().startswith(b"\x89PNG")
    assert len((tmp_path / "f/frontier.csv").read_text().splitlines()) == 3
    code, out, _ = partsym("verify f")
    assert code == 0
    assert "decreasing monomial code of projected dimension at most 92 has a larger distance" in out
    assert len(partsym(f"export f/{rows[0]['file']} --format indices").out.split()) == 256


def test_the_shipped_design_halves_the_papers_best_error_rate():
    ours = load_code(plain.ROOT / "solutions/designs/n512-t3-p85.json")
    theirs = [solve(m=9, t=t, r=5, k=256) for t in range(1, 9)]
    options = {"channel": "bec", "at": 0.4, "decoders": "pa:16", "workers": 1}
    best, *others = simulate([ours, *theirs], max_errors=300, **options)
    assert 2 * best.ci_high < min(rate.ci_low for rate in others)
