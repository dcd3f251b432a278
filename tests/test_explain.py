"""Proofs for people: their numbers are true, they compile, and only proved solutions have one."""

import random
import re
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from math import comb

import plain
import pytest
from referee import Referee

import partsym_opt as ps
from partsym_opt import explain
from partsym_opt.proving.problem.certificate import Certificate, Split

BENCHMARK, DATA = plain.ROOT / "solutions/benchmark", plain.ROOT / "tests/data"
PAPER = plain.ROOT / "solutions/paper/m9-t4-r5-k256.json"
ONE_OF_EACH_KIND = [
    PAPER,
    *(BENCHMARK / f"{name}.json" for name in ("m5-t5-r2-k2", "m5-t4-r3-k25-strict")),
    *BENCHMARK.glob("m9-t4-r5-k256-*.json"),
    *BENCHMARK.glob("m10-t7-r6-k500-*.json"),
    *BENCHMARK.glob("m64-*.json"),
    *BENCHMARK.glob("m256-*.json"),
    plain.ROOT / "solutions/designs/n512-t3-p85.json",
    *(DATA / f"v1/{name}.json" for name in ("optimal", "infeasible", "design", "bound-only")),
    *(path for path in DATA.glob("v2/*.json") if re.match("blocks|chain|levels", path.name)),
]


def refereed(solution):
    return Referee(explain(solution), solution.instance).check()


def flat(source):
    return " ".join(explain(source).split())


def test_the_numbers_are_true_for_every_kind_of_solution():
    confirmed = sum((refereed(ps.Solution.load(path)) for path in ONE_OF_EACH_KIND), Counter())
    assert len(confirmed) == 6
    assert min(confirmed.values()) >= 5


def test_the_numbers_are_true_for_random_instances():
    rng, confirmed = random.Random(1), Counter()
    for structure in ("any", "any", "weakly-decreasing", "decreasing") * 15:
        m = rng.randint(1, 7 if structure == "any" else 5)
        t, r = rng.randint(1, m), rng.randint(m // 2, m)
        k = rng.randint(1, sum(comb(m, degree) for degree in range(r + 1)))
        options = {"strict": rng.random() < 0.5, "structure": structure, "method": "exact"}
        confirmed += refereed(ps.solve(m=m, t=t, r=r, k=k, **options))
    assert min(confirmed[part] for part in ("weights", "counts", "code", "cases")) > 0


@pytest.mark.parametrize(
    ("path", "true", "false"),
    [
        (PAPER, "<= 188", "<= 187"),
        (PAPER, "4 of 60", "5 of 60"),
        (DATA / "v2/levels.json", "H(8) = 26", "H(8) = 27"),
        (BENCHMARK / "m9-t4-r5-k256-decreasing.json", "764", "763"),
        (BENCHMARK / "m9-t4-r5-k256-decreasing.json", "x1x2x6x7", "x1x2x6x8"),
    ],
)
def test_the_referee_notices_a_false_number(path, true, false):
    with pytest.raises(AssertionError):
        Referee(explain(path).replace(true, false), ps.Solution.load(path).instance).check()


def test_a_chain_is_bounded_by_the_known_extended_bch_codes():
    text = flat(DATA / "v2/chain.json")
    assert "0 3 9 57 1 6 8 51 2 12 7 36 3 24 6 16" in text  # [64,57,4], [64,51,6], [64,36,12], ...
    assert "2*57 + 3*51 + 3*81 = 510 < 512" in text


def test_the_text_says_what_it_rests_on():
    assert "One less is impossible: D = 80" in flat(PAPER)
    assert "Summarised" not in flat(PAPER) + flat(DATA / "v2/levels.json")
    assert "Harper's vertex-isoperimetric theorem" in flat(DATA / "v2/levels.json")
    assert "Bardet" in flat(DATA / "v1/design.json")
    assert "Summarised. The certificate" in flat(DATA / "v2/levels-design.json")


def test_the_manual_quotes_the_real_text():
    manual = (plain.ROOT / "docs/certificates.md").read_text()
    assert re.search(r"```text\n(.*?)```", manual, re.DOTALL)[1] in explain(PAPER)


def test_long_numbers_are_written_once():
    solution = ps.solve(m=200, t=90, k=2**199 + 5, bound_only=True)
    text = explain(solution)
    [name] = re.findall(rf"(z\d+) =\s+{solution.projected_dim}\n", text)
    assert f"D >= {name}." in " ".join(text.split())


def test_a_certificate_that_no_solver_of_ours_would_write():
    solution = ps.Solution.load(DATA / "v1/optimal.json")
    [closing] = solution.certificate.steps
    steps = Split("y1_0", 1), closing, Split("D", 99), closing, closing
    text = flat(replace(solution, certificate=Certificate("orbit", 2, steps)))
    assert "2 cases" in text
    assert "2*1 + 2*1 + 1 + 3 + 3*1 = 11 < 16" in text


def test_no_text_of_the_file_reaches_the_proof(tmp_path):
    solution, text = ps.Solution.load(DATA / "v2/levels.json"), r"\input{secret}"
    emptied = Split("n0", 0), Split("n5", 0), {"size": 1}, {text: 1}  # closed by Harper alone
    certificate = replace(solution.certificate, steps=(*emptied, *solution.certificate.steps))
    explain(replace(solution, reason=text, certificate=certificate), tmp_path / "p.tex")
    assert "secret" not in (tmp_path / "p.tex").read_text()


def test_a_design_with_no_code_under_its_cap():
    text = flat(ps.design(m=4, t=3, k=8, max_projected=1))
    assert "no admissible monomial code has a projected dimension of at most 1" in text
    assert "D >= 2" in text


def test_only_a_proved_solution_is_explained(partsym, tmp_path):
    solution = ps.Solution.load(PAPER)
    for changed, error, code in (
        (replace(solution, projected_dim=80), ps.CheckError, 1),
        (replace(solution, certificate=None, proof="solver"), ps.UnfinishedError, 3),
    ):
        with pytest.raises(error, match="only a proved solution"):
            explain(changed, tmp_path / "p.tex")
        changed.save(tmp_path / "s.json")
        outcome = partsym("verify s.json --explain -o p.tex")
        assert (outcome.code, "Lemma" in outcome.out) == (code, False)
        assert not (tmp_path / "p.tex").exists()


def test_the_command_prints_and_writes_the_same_text(partsym, tmp_path):
    assert explain(PAPER) in partsym("verify --explain", PAPER).out
    assert partsym("verify --explain -o p.txt", PAPER).code == 0
    assert (tmp_path / "p.txt").read_text("ascii") == explain(PAPER)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("-o p.tex", "needs --explain"),
        ("--explain -o p.pdf", "must end in .tex or .txt"),
        ("--explain -o p.tex other.json", "give one solution file"),
        ("--explain -o missing/p.tex", "does not exist"),
    ],
)
def test_bad_arguments(partsym, line, words):
    code, out, err = partsym(f"verify {line}", PAPER)
    assert (code, out) == (2, "")
    assert words in err


def test_it_loads_no_solver_and_no_numpy():
    script = (
        "import sys; from partsym_opt.cli.main import main\n"
        f"assert main(['verify', '--explain', *{list(map(str, DATA.glob('v2/[bc][lh]*')))}]) == 0\n"
        "print(*sys.modules)"
    )
    out = subprocess.run([sys.executable, "-c", script], check=True, capture_output=True, text=True)
    assert not re.search(r"numpy|ortools|highspy|formulations", out.stdout.splitlines()[-1])


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_it_compiles_alone_and_inside_a_paper(tmp_path):
    huge = ps.solve(m=256, t=100, k=2**255 + 7, bound_only=True)
    for number, source in enumerate([*ONE_OF_EACH_KIND, huge]):
        explain(source, tmp_path / f"p{number}.tex")
    inputs = "".join(f"\\input{{{path.stem}}}\n" for path in sorted(tmp_path.iterdir()))
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{amsmath,amsthm}\newtheorem{lemma}{Lemma}"
        rf"\begin{{document}}{inputs}\typeout{{lemmas: \thelemma}}\end{{document}}"
    )
    for name in ("p0", "paper"):
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", name]
        log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
        assert f"Output written on {name}.pdf" in log
        assert "Overfull" not in log
    assert f"lemmas: {len(ONE_OF_EACH_KIND) + 1}" in log
