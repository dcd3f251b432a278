"""Each field of a chain's solution file, forged, and its exports read by other tools."""

import json
import shutil
import subprocess

import plain
import pytest
from test_other_tools import assert_vipr_holds, glpk, highs, needs, scip
from test_package import loaded_by
from test_vipr import replay, vipr

from partsym_opt import InputError, Solution, design, export, load_code, solve, verify
from partsym_opt.codes.bch import extended_bch

VERSION_2 = plain.ROOT / "tests/data/v2"
STORED = json.loads((VERSION_2 / "chain.json").read_text())
WORDS = STORED["chain"]["words"]


def forged(tmp_path, changes, name="chain"):
    document = json.loads((VERSION_2 / f"{name}.json").read_text())
    for place, value in changes.items():
        part, _, key = place.rpartition(".")
        (document[part] if part else document)[key] = value
    (tmp_path / "forged.json").write_text(json.dumps(document))
    return tmp_path / "forged.json"


def with_word(at, word):
    return {"chain.words": [*WORDS[:at], word, *WORDS[at + 1 :]]}


def solutions():
    question = {"m": 9, "t": 3, "k": 256, "structure": "chain"}
    yield from (solve(**question, min_distance=distance) for distance in (1, 24, 40))
    yield from (design(**question, max_projected=cap) for cap in (60, 85))
    yield solve(m=10, t=6, r=7, k=333, structure="chain", min_distance=24)
    yield solve(m=4, t=4, k=7, structure="chain")
    yield solve(m=4, t=1, k=3, structure="chain")


@pytest.mark.parametrize("name", ["chain", "chain-design"])
def test_stored_chains_open_whole(name):
    path = VERSION_2 / f"{name}.json"
    assert verify(path)
    assert Solution.load(path).to_json() == path.read_text()
    assert load_code(path).digest.startswith("462fc6c2fce8b22d")


def test_verifying_needs_no_numpy():
    assert loaded_by("verify", str(plain.ROOT / "solutions/chains")) == set()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"projected_dim": 81}, "projected_dim is 81, but the code has 82"),
        ({"lower_bound": 83}, "lower_bound is 83"),
        ({"lower_bound": 81}, "no certificate shows"),
        ({"status": "infeasible"}, "the status is infeasible"),
        ({"chain": None}, "there is no code"),
        ({"information_set": [511]}, "not a set of monomials"),
        ({"certificate": None}, "no certificate shows"),
        ({"certificate.bound": 83}, "no contradiction"),
        ({"certificate.steps": []}, "still open"),
        ({"certificate.model": "orbit"}, "does not fit"),
        ({"instance.k": 255}, "dimension 256, not k = 255"),
        ({"instance.m": 8, "instance.r": 8}, "more than 32 bits"),
        ({"instance.m": 10}, "does not have degree 7"),
        ({"instance.t": 2}, "4 inner codes, not 3"),
        ({"instance.r": 4}, "degree 5, above r = 4"),
        ({"instance.min_distance": 25}, "is 24, below 25"),
        ({"instance.min_distance": 16}, "no contradiction"),
        ({"instance.structure": "any", "instance.min_distance": None}, "does not ask for one"),
        ({"chain.designed_distance": 32}, "is 24, not 32"),
        ({"chain.dims": [57, 52, 14, 1], "projected_dim": 81}, "is 16, not 24"),
        ({"chain.dims": [57, 15, 51, 1]}, "neither rise"),
        ({"chain.dims": [57, 51, 16, -2]}, "nor be negative"),
        ({"chain.dims": [60, 51, 14, 1]}, "start at the number of words"),
        ({"chain.modulus": 0b1000101}, "reducible"),
        ({"chain.modulus": 0b1100001}, "is 16, not 24"),
        ({"chain.modulus": -67}, "does not have degree 6"),
        ({"chain.basis": [1, 2, 3, 8, 16, 32]}, "does not span"),
        ({"chain.basis": [1, 2, 4, 8, 16, 32]}, "is 16, not 24"),
        ({"chain.basis": [1] * 99}, "does not have 6"),
        (with_word(56, WORDS[3]), "dependent"),
        (with_word(56, "0"), "dependent"),
        (with_word(56, "3"), "is 16, not 24"),
        (with_word(9, "1"), "is 2, not 24"),
        (with_word(0, "1" + WORDS[0]), "more than 64 bits"),
    ],
)
def test_a_forged_chain_is_rejected(tmp_path, changes, words):
    verdict = verify(forged(tmp_path, changes))
    assert verdict.outcome == "rejected"
    assert words in verdict.message


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"design.max_projected": 88}, "no_better"),
        ({"design.max_projected": 81}, "exceeds 81"),
        ({"design.min_distance": 32}, "the designed distance is 24"),
        ({"design.min_weight_count": 1}, "not counted"),
        ({"design.no_better": None}, "no certificate shows"),
        ({"design.no_smaller": [{"size": 1}]}, "no_smaller"),
    ],
)
def test_a_forged_design_is_rejected(tmp_path, changes, words):
    verdict = verify(forged(tmp_path, changes, "chain-design"))
    assert verdict.outcome == "rejected"
    assert words in verdict.message


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (with_word(0, -1), "hexadecimal"),
        ({"chain.dims": "57"}, "must be a list"),
        ({"chain.extra": 1}, "unknown key"),
        ({"chain.dims": [57, 51]}, "damaged"),
        ({"instance.strict": True}, "--strict"),
        ({"format": "partsym-solution/1"}, "holds what only"),
    ],
)
def test_a_malformed_chain_gives_no_code(tmp_path, changes, words):
    with pytest.raises(InputError, match=words):
        load_code(forged(tmp_path, changes))


@pytest.mark.parametrize(
    ("format", "reader"),
    [
        pytest.param("lp", glpk, marks=needs("glpsol")),
        pytest.param("mps", glpk, marks=needs("glpsol")),
        ("lp", highs),
        ("opb", scip),
    ],
)
def test_other_solvers_reach_our_optimum(tmp_path, format, reader):
    for solution in solutions():
        export(solution, format, tmp_path / f"model.{format}")
        assert reader(tmp_path / f"model.{format}") == solution.projected_dim


def test_the_model_example_is_current(tmp_path):
    export(solve(m=5, t=1, k=18, structure="chain", min_distance=6), "opb", tmp_path / "model")
    assert (tmp_path / "model").read_text() == (plain.ROOT / "models/chain.opb").read_text()


def test_vipr_proofs_replay(tmp_path):
    for solution in solutions():
        assert replay(vipr(solution)) == solution.projected_dim
        if shutil.which("viprchk"):
            assert_vipr_holds(solution, tmp_path / "proof.vipr")


@needs("gap")
def test_guava_confirms_the_distances(tmp_path):
    questions = [(5, 1, 12, 8), (6, 1, 12, 24), (6, 2, 9, 20), (7, 2, 13, 48), (7, 3, 10, 40)]
    found = [solve(m=m, t=t, k=k, structure="chain", min_distance=d) for m, t, k, d in questions]
    script, expected = "", []
    for at, solution in enumerate(found):
        export(solution, "gap", tmp_path / f"{at}.g")
        script += f'Read("{at}.g"); Print(Dimension(C), " ", MinimumDistance(C), "\\n");'
        expected.append(f"{solution.instance.k} {solution.chain.designed_distance}")
    export(extended_bch(6, 16), "gap", tmp_path / "bch.g")
    script += 'Read("bch.g"); B := ExtendedCode(BCHCode(63, 23, GF(2)));;'
    script += "Print(WeightDistribution(B) = WeightDistribution(C)); QUIT;"
    run = subprocess.run(["gap", "-q"], input=script, text=True, capture_output=True, cwd=tmp_path)
    assert run.stdout.splitlines()[-len(expected) - 1 :] == [*expected, "true"]
