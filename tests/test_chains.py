"""Chain codes and their optimum, against their definition and a published table."""

import itertools
import json
from math import comb

import numpy as np
import plain
import pytest

from partsym_opt import (
    InputError,
    Solution,
    crosscheck,
    design,
    linear_code,
    projection_dims,
    reed_muller,
    simulate,
    solve,
    solve_batch,
    verify,
)
from partsym_opt.codes.bch import designed_distances, extended_bch
from partsym_opt.codes.binary import from_ints
from partsym_opt.codes.chain import chain_code, sparse_chain_code
from partsym_opt.codes.weights import distance_by_listing
from partsym_opt.proving.construction.chains import chains, level_caps

SHIPPED = plain.ROOT / "solutions/chains/n512-t3-d24.json"


def best(m, t, k, distance=None, **options):
    return solve(m=m, t=t, k=k, structure="chain", min_distance=distance, **options)


def largest_inner_code(m, distance, degree):
    """The dimension of a BCH code's intersection with a Reed-Muller code, from their ranks."""
    dims = [k for k, designed in designed_distances(m).items() if designed >= distance]
    if not dims or degree < 0:
        return 0
    both = extended_bch(m, max(dims)), reed_muller(min(degree, m), m)
    return sum(one.k for one in both) - plain.rank(np.vstack([c.generator_matrix() for c in both]))


@pytest.mark.parametrize(
    ("question", "dims", "dim"),
    [
        ((9, 2, 256, 32), (106, 75, 0), 75),
        ((9, 3, 256, 24), (57, 51, 15, 1), 82),
        ((9, 3, 256, 32), (57, 45, 21, 1), 88),
        ((8, 2, 123, 24), (51, 36, 0), 36),
    ],
)
def test_known_optima(question, dims, dim):
    solution = best(*question)
    assert (solution.chain.dims, solution.projected_dim) == (dims, dim)
    assert solution.code.min_distance == solution.chain.designed_distance == question[3]
    assert verify(solution)


@pytest.mark.parametrize(("m", "t", "r"), [(6, 2, 6), (6, 2, 3), (7, 2, 4), (6, 3, 4)])
def test_optima_and_ties_agree_with_trying_every_chain(m, t, r):
    found = {}  # by dimension: each chain's projection, distance and place among ties
    for distance in range(1, 2**m + 1):
        needs = [(-(-distance // 2 ** (t - l)), r - l) for l in range(t + 1)]
        caps = [largest_inner_code(m - t, *need) for need in needs]
        for dims in itertools.combinations_with_replacement(range(caps[0], -1, -1), t + 1):
            if all(dim <= cap for dim, cap in zip(dims, caps, strict=True)):
                k = sum(comb(t, l) * dim for l, dim in enumerate(dims))
                found.setdefault(k, {})[dims] = distance
    draw = np.random.default_rng(m + r)
    for k, distance in zip(draw.integers(1, max(found), 16), [1, 6, 12, 16] * 4, strict=True):
        ranked = [
            (-sum(comb(t - 1, l) * dim for l, dim in enumerate(dims[1:])), far, dims)
            for dims, far in found.get(k, {}).items()
            if far >= distance
        ]
        solution = best(m, t, k, distance, r=r)
        assert verify(solution)
        chain = solution.chain
        got = chain and (-solution.projected_dim, chain.designed_distance, chain.dims)
        assert got == max(ranked, default=None)
        assert chain is None or solution.code.degree <= r
        listed = chains(level_caps(m, t, r, distance), k, k)
        assert sorted(listed) == sorted(dims for _, _, dims in ranked)


@pytest.mark.parametrize(
    ("m", "t", "k", "distance", "r"),
    [(6, 2, 19, 12, 6), (6, 1, 17, 12, 6), (7, 2, 20, 24, 3), (7, 3, 21, 24, 7), (4, 4, 11, 4, 4)],
)
def test_the_code_is_what_the_definition_says(m, t, k, distance, r):
    solution = best(m, t, k, distance, r=r)
    code, chain, length = solution.code, solution.chain, 2 ** (m - t)
    monomials, words = reed_muller(t, t).generator_matrix(), from_ints(chain.words, length)
    rows = [
        np.kron(monomial, word)
        for row, monomial in enumerate(monomials)
        for word in words[: chain.dims[t - row.bit_count()]]
    ]
    assert linear_code(rows) == code == chain_code(m, chain.dims, r)
    assert code.k == k
    assert distance_by_listing(code) >= chain.designed_distance >= distance
    sparse = sparse_chain_code(m, chain.dims)
    assert (sparse.k, sparse.derivative_dims[0]) == (k, solution.projected_dim)
    assert distance_by_listing(sparse) >= distance
    dims = projection_dims(code)
    assert {dims[b * length] for b in range(1, 2**t)} == {solution.projected_dim}
    # These maps generate the affine group of the targets, and every translation.
    positions = np.arange(code.n)
    moves = [positions ^ 1 << bit for bit in range(m)]
    targets = itertools.permutations(range(m - t, m), 2)
    moves += [positions ^ (positions >> i & 1) << j for i, j in targets]
    assert all(code.contains(code.generator_matrix()[:, move]).all() for move in moves)


def test_every_method_gives_the_same_code():
    for question in [(8, 2, 128, 16), (9, 4, 258, 24), (9, 3, 256, 40), (10, 7, 500, 16)]:
        found = [best(*question, method=method) for method in ("cpsat", "ilp", "exact")]
        assert len({(one.status, one.chain) for one in found}) == 1
    report = crosscheck(3, structure="chain", workers=1)
    assert report.complete
    assert report.instances > 50


def test_the_longest_inner_codes():
    solution = best(11, 1, 1900, 20)
    assert solution.chain.dims == (983, 917)
    assert solution.code.min_distance_bound == solution.chain.designed_distance == 20
    beyond = best(15, 9, 2**14, 64)
    assert verify(beyond)
    with pytest.raises(InputError, match="limit of 14 for a chain as an explicit code"):
        _ = beyond.code


def test_a_design_buys_distance_with_the_projection():
    found = [design(m=9, t=3, k=256, structure="chain", max_projected=cap) for cap in (63, 81, 87)]
    assert [one.design.min_distance for one in found] == [None, 16, 24]
    assert [one.projected_dim for one in found] == [None, 72, 82]
    assert all(map(verify, found))


def test_a_time_out_is_no_answer(partsym):
    code, out, _ = partsym("solve -m 14 -t 8 -k 8001 --structure chain --time-limit 1e-9 -o s.json")
    assert code == partsym("verify s.json").code == 3
    assert "The time limit was reached" in out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("-m 9 -t 3 --structure chain --strict", "--strict does not go with"),
        ("-m 9 -t 3 --min-distance 24", "at least 24 with -r 4"),
        ("-m 9 -t 3 --structure chain --min-distance 0", "between 1 and 512"),
        ("-m 12 -t 1 --structure chain", "m - t = 11 exceeds"),
        ("-m 17 -t 9 --structure chain", "limit of 16"),
        ("-m 9 -t 3 --structure chain --method greedy", "is for monomial codes"),
        ("-m 9 -t 3 --structure chain --model monomial", "is for monomial codes"),
        ("-m 9 -t 3 --structure chain --bound-only", "cannot show a structure"),
        ("-m 9 --blocks 6,3 --structure chain", "is decreasing"),
    ],
)
def test_what_does_not_fit_a_chain(partsym, options, words):
    code, _, err = partsym(f"solve -k 256 {options}")
    assert code == 2
    assert words in err


@pytest.mark.parametrize(
    ("dims", "r", "words"),
    [([5], None, "between 2 and"), ([3, 4], None, "cannot rise"), ([9, 9], 2, "only 5 words")],
)
def test_dimensions_that_make_no_chain(dims, r, words):
    with pytest.raises(InputError, match=words):
        chain_code(5, dims, r)


def test_the_commands_name_the_family_and_the_designed_distance(partsym, tmp_path):
    out = partsym("solve -m 9 -t 3 -k 256 --structure chain --min-distance 24 -o c.json").out
    assert "the best among these chains" in out
    assert "[512,256], designed distance 24" in out
    assert Solution.load(tmp_path / "c.json").chain == Solution.load(SHIPPED).chain
    partsym("export c.json --format generator -o g.txt")
    partsym("import g.txt --format generator -o code.json")
    assert json.loads(partsym("inspect code.json --json").out)["min_distance_bound"] == 24


def test_a_batch_mixes_chains_and_monomial_codes(tmp_path):
    rows = "m,t,k,structure,min_distance\n6,2,19,,\n6,2,19,chain,16\n6,2,19,decreasing,\n"
    (tmp_path / "list.csv").write_text(rows)
    options = {"structure": "chain", "min_distance": 12, "workers": 1}
    report = solve_batch(tmp_path / "list.csv", tmp_path / "out", **options)
    assert [path.stem.split("k19-")[1] for path in report.solved] == [
        *("chain-d12", "chain-d16", "decreasing")
    ]
    assert "6,2,6,19,0,chain,12,optimal" in (tmp_path / "out/summary.csv").read_text()


def test_the_shipped_chain_decodes_well():
    job = {"channel": "bec", "at": 0.4, "decoders": "pa:16", "workers": 1}
    [rate] = simulate(SHIPPED, max_frames=100_000, **job)
    assert rate.ci_high < 0.0006
