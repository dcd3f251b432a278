"""Counts of light words, against brute force, GAP and published figures."""

import json
import shutil
import subprocess
import sys
from collections import Counter
from math import comb

import numpy as np
import plain
import pytest

from partsym_opt import InputError, MonomialCode, inspect, linear_code, load_code
from partsym_opt.codes.binary import polar_transform, to_ints
from partsym_opt.codes.distance import Distance
from partsym_opt.codes.linear import spanned_by
from partsym_opt.codes.matching import matched
from partsym_opt.codes.weights import of_code
from partsym_opt.counting import sharing
from partsym_opt.counting.count import count_weights
from partsym_opt.counting.distance import counted_distance
from partsym_opt.counting.listing import Listing
from partsym_opt.counting.subtrees import Subtrees, prepare
from partsym_opt.counting.translations import preserving
from partsym_opt.counting.words import light_words


def brute_force(code, most):
    words = [0]
    for row in to_ints(code.generator_matrix()):
        words += [word ^ row for word in words]
    return dict(Counter(weight for word in words[1:] if (weight := word.bit_count()) <= most))


def random_code(draw):
    """Monomials or sparse polynomials, which some translations may preserve, sent in any way."""
    m = int(draw.integers(1, 9))
    n = 2**m
    heavy = np.flatnonzero(np.bitwise_count(np.arange(n)) >= draw.integers(0, m + 1))
    inputs, terms = np.zeros((draw.integers(1, 11), n), np.uint8), draw.integers(1, 6)
    for row in inputs:
        row[draw.choice(heavy, terms)] = 1
    words = polar_transform(inputs)
    for bit in draw.permutation(m)[: draw.integers(0, 4)]:
        words = np.vstack([words[:6], words[:6, np.arange(n) ^ 1 << bit]])
    code = spanned_by(polar_transform(words.copy()))
    if draw.random() < 0.7:
        return code
    try:
        return matched(code, draw.integers(0, n, draw.integers(n // 2, 2 * n)))
    except InputError:  # the pattern loses a message bit
        return code


def in_parts(job, budget):
    """Do a job in small portions, and split it whenever that can be done."""
    jobs, found = [job], Counter()
    while jobs:
        found += (job := jobs.pop()).run(budget)[0]
        jobs += [] if job.done else [job, *filter(None, [job.split()])]
    return found


def test_the_tree_and_the_listing_agree_with_brute_force():
    draw, symmetric = np.random.default_rng(0), 0
    for _ in range(250):
        code = random_code(draw)
        everything = brute_force(code, code.n)
        most = min(int(draw.choice(list(everything)) + draw.integers(0, 2)), code.n)
        expected, prepared = brute_force(code, most), prepare(code)
        symmetric += len(preserving(prepared.tree, prepared.costs)) > 1
        assert in_parts(Subtrees(prepared, most), 200) == expected
        assert count_weights(code, code.n) == (everything, code.n, {})
        assert code.min_distance == min(everything)
    assert symmetric > 30


def test_the_listed_words_are_the_light_codewords():
    draw = np.random.default_rng(1)
    for _ in range(100):
        code = random_code(draw)
        most = int(draw.choice(list(brute_force(code, code.n))))
        found = light_words(code, most)
        inputs = np.unpackbits(found.inputs.view(np.uint8), axis=1, bitorder="little")
        words = polar_transform(inputs[:, : code.mother.n].copy())[:, code.positions]
        assert found.complete
        assert code.contains(words).all()
        assert len(np.unique(words, axis=0)) == len(words)
        assert (words.sum(axis=1) == found.weights).all()
        assert Counter(found.weights.tolist()) == brute_force(code, most)


def test_words_may_be_left_out_by_their_first_row():
    code = load_code("pac:5,16,133")
    inputs = light_words(code, 8).inputs.ravel().tolist()
    expected = {word for word in inputs if word & -word not in (1 << 7, 1 << 13)}
    assert 0 < len(expected) < len(inputs)
    assert set(light_words(code, 8, not_led_by=[7, 13]).inputs.ravel().tolist()) == expected


def test_a_list_that_is_cut_short_says_so():
    code = load_code("pac:5,16,133")
    assert light_words(code, 8, room=364).complete
    cramped, hurried = light_words(code, 8, room=363), light_words(code, 8, budget=100)
    assert (len(cramped.inputs), cramped.complete, hurried.complete) == (363, False, False)


@pytest.mark.parametrize("name", ["5g:6,40,crc6", "5g-ul:52,32", "5g-ul:50,20", "5g-dl:140,21"])
def test_the_tree_agrees_with_the_listing_on_larger_codes(name):
    code = load_code(name)
    counts = {w: a for w, a in enumerate(of_code(code, in_parts(Listing(code), 10**5))) if w and a}
    assert sum(counts.values()) == 2**code.k - 1
    most = list(counts)[2]
    assert in_parts(Subtrees(prepare(code), most), 10**4) == dict(list(counts.items())[:3])


def test_a_listing_may_be_split():
    code = load_code("ebch:5,11")
    assert in_parts(Listing(code), 1) == {0: 1, 12: 496, 16: 1054, 20: 496, 32: 1}


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("pac:6,22,133", {16: 500}),  # the PAC codes' lightest words are from Zunker's PTPC
        ("pac:7,64,155", {16: 10264}),
        ("pac:8,93,133", {32: 5092}),
        ("pac:8,163,133", {16: 18896}),
        ("pac:9,256,133", {32: 35900}),
        ("ebch:7,64", {22: 243840}),  # OEIS A140792
        ("pac:7,64,133", {16: 3120, 18: 2696, 20: 95828}),  # these are from a plain search in C++
        ("5g:8,128", {16: 191, 20: 3948}),
        ("5g:10,512", {16: 57}),
        (plain.ROOT / "solutions/chains/n512-t3-d24.json", {24: 282240}),
    ],
)
def test_known_counts(name, counts):
    assert count_weights(load_code(name), max(counts)) == (counts, max(counts), {})


def test_counts_beyond_64_bits():
    even = MonomialCode(7, range(1, 128))
    assert count_weights(even, 128).counts == {w: comb(128, w) for w in range(2, 129, 2)}
    job = Subtrees(prepare(MonomialCode(7, range(63, 128))), 64)
    job.skip_leading(range(64, 128))  # the rest are (not b | b), for any b
    assert in_parts(job, 1000) == {64: 2**64}


def test_a_long_code():
    assert in_parts(Subtrees(prepare(load_code("rm:1,14")), 2**13), 10**6) == {2**13: 2**15 - 2}


@pytest.mark.skipif(shutil.which("gap") is None, reason="needs GAP with GUAVA")
def test_guava_finds_the_same_weights():
    code = linear_code(np.random.default_rng(2).integers(0, 2, (15, 40)))
    script = f"""LoadPackage("guava");; SizeScreen([4096]);;
        G := {code.generator_matrix().tolist()} * Z(2);;
        Print("\\n", WeightDistribution(GeneratorMatCode(G, GF(2))), "\\n"); QUIT;"""
    gap = subprocess.run(["gap", "-q"], input=script, capture_output=True, text=True)
    theirs = {w: a for w, a in enumerate(json.loads(gap.stdout.splitlines()[-1])) if w and a}
    assert inspect(code, weights=40).weights == theirs
    assert in_parts(Subtrees(prepare(code), 40), 10**5) == theirs


def test_a_budget_leaves_exact_light_counts_and_lower_bounds():
    code = load_code("pac:7,64,133")
    counts, exact_up_to, at_least = count_weights(code, 128, budget=10**5)
    assert (counts, exact_up_to) == ({16: 3120, 18: 2696}, 19)
    assert 0 < at_least.pop(20) < 95828
    assert not at_least


def test_the_distance_is_found_or_its_bound_is_raised():
    code, weak = load_code("5g:8,128"), Distance(3, False, "by a weak argument")
    assert counted_distance(code, weak)[:2] == (16, True)
    low, exact, _ = counted_distance(load_code("ebch:8,131"), weak, budget=10**5)
    assert 8 < low <= 38
    assert not exact
    tuned = inspect(plain.ROOT / "tests/data/v2/tuned/n128-3db-scl8.json")
    assert (tuned.min_distance, tuned.weights) == (12, None)
    assert inspect("5g:7,64", weights=4).min_distance == 12


def test_workers_share_a_count(monkeypatch):
    monkeypatch.setattr(sharing, "_ALONE", 1)
    monkeypatch.setattr(sharing, "_TRIP", 1000)  # in this process alone
    found = inspect("pac:7,64,133", weights=20, workers=2)
    assert found.weights == {16: 3120, 18: 2696, 20: 95828}


def test_the_command_counts(partsym):
    keys = json.loads(partsym("inspect 5g:7,64 --weights 17 --json").out)
    assert (keys["weights"], keys["weights_up_to"]) == ({"12": 6, "16": 1618}, 17)
    assert (keys["min_distance"], keys["min_weight_count"]) == (12, 6)
    assert "weights_at_least" not in keys
    assert "A16 = 1618" in partsym("inspect 5g:7,64 --weights 16").out
    assert "no weight from 1 to 5 occurs" in partsym("inspect rm:2,5 --weights 5").out
    assert inspect("rm:1,3", weights=99).weights == {4: 14, 8: 1}


def test_a_count_that_is_cut_short_is_a_lower_bound(partsym):
    result = partsym("inspect pac:9,256,133 --weights 200 --time-limit 0.05 --workers 1")
    assert result.code == 3
    assert "lower bound" in result.out
    assert "lower bounds" in result.err


def test_ctrl_c_shows_what_was_counted(partsym, monkeypatch):
    def interrupted(count, *_):
        for _ in count.advance(10**5):
            pass
        raise KeyboardInterrupt

    monkeypatch.setattr(sharing, "finish", interrupted)
    result = partsym("inspect pac:7,64,133 --weights 30")
    assert result.code == 130
    assert "A18 = 2696" in result.out
    assert "A20 >= " in result.out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"weights": 0}, "at least 1"),
        ({"weights": True}, "an integer"),
        ({"weights": 2000}, "limit of 933"),
        ({"time_limit": -1}, "time limit"),
        ({"workers": 0}, "workers"),
    ],
)
def test_bad_options(options, words):
    with pytest.raises(InputError, match=words):
        inspect("rm:13,14", **options)


def test_inspect_says_how_a_code_is_sent(partsym):
    code = matched(load_code("rm:2,4"), [*range(2, 16), 5, 5, 9])
    found = inspect(code, weights=17)
    assert (found.n, found.mother_length, found.derivative_dims) == (17, 16, ())
    assert (found.punctured, found.shortened, found.repeated) == ((0, 1), (), (5, 9))
    assert found.weights == brute_force(code, 17)
    out = partsym("inspect 5g-ul:200,100").out
    assert "shortened    56 of its positions" in out
    assert "crc11" in out
    assert "derivatives" not in out
    assert partsym("inspect 5g-ul:200,100 --projections").code == 2


def test_a_long_punctured_code_is_not_listed():
    hamming = matched(load_code("rm:14,16"), range(1, 2**16))
    assert repr(hamming) == "<MatchedCode [65535,65519,>=3]>"


def test_a_distance_is_still_bounded_without_numba():
    program = """if True:
        import sys
        sys.modules["numba"] = None
        from partsym_opt import inspect, load_code
        print(load_code("5g-ul:24,12"), load_code("5g:8,128"), inspect("5g:8,128").min_distance)"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert run.stdout.endswith("<CrcCode [256,128,>=8], crc11> None\n"), run.stderr
