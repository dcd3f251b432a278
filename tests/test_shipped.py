"""The files that come with the project, and those that released versions wrote."""

import io
import re
import shutil

import plain
import pytest

from partsym_opt import (
    Solution,
    design,
    export,
    load_code,
    load_results,
    reed_muller,
    simulate,
    solve,
    solve_batch,
    verify,
)

VERSION_1 = plain.ROOT / "tests/data/v1"


def test_every_shipped_solution_is_proved():
    paths = list((plain.ROOT / "solutions").rglob("*.json"))
    assert len(paths) > 30
    assert all(map(verify, paths))
    assert sum(path.stat().st_size for path in paths) < 10**6


@pytest.mark.parametrize("name", ["paper", "benchmark"])
def test_every_listed_instance_has_its_solution(tmp_path, name):
    shipped = plain.ROOT / "solutions" / name
    shutil.copytree(shipped, tmp_path / name)
    report = solve_batch(plain.ROOT / f"instances/{name}.csv", tmp_path / name, workers=1)
    assert sorted(path.name for path in report.skipped) == sorted(
        p.name for p in shipped.glob("*.json")
    )
    assert (tmp_path / name / "summary.csv").read_text() == (shipped / "summary.csv").read_text()


@pytest.mark.parametrize("name", ["optimal", "infeasible", "bound-only", "design"])
def test_version_1_solutions_open_whole(name):
    path = VERSION_1 / f"{name}.json"
    assert verify(path)
    assert Solution.load(path).to_json() == path.read_text()


def test_version_1_codes_open():
    assert load_code(VERSION_1 / "code.json") == reed_muller(1, 3)


def test_the_codes_that_tune_found_open_and_have_short_constraints():
    earlier = [load_code(path) for path in (plain.ROOT / "tests/data/v2/tuned").iterdir()]
    assert sorted((code.n, code.k) for code in earlier) == [
        (n, n // 2) for n in (128, 256, 256, 512, 512)
    ]
    paths = list((plain.ROOT / "docs/tuned").glob("*scl*.json"))
    assert len(paths) == 9
    for path in paths:
        code = load_code(path)
        assert path.name.startswith(f"n{code.n}-")
        assert (2 * code.k, code.precoder.matrix.sum(axis=0).max()) == (code.n, 2)


def test_version_1_results_open_and_their_frames_are_still_ours():
    stored = load_results(VERSION_1 / "results.csv")
    assert len(stored) == 7
    for rate in stored:
        job = {"channel": rate.channel, "at": rate.point, "decoders": rate.decoder, "workers": 1}
        assert simulate(rate.code, max_frames=rate.frames, **job) == [rate]


@pytest.mark.parametrize(
    ("page", "build", "model"),
    [
        ("monomial", lambda: solve(m=2, t=1, k=3, strict=True), "monomial"),
        ("orbit", lambda: solve(m=3, t=2, r=2, k=4, strict=True), "orbit"),
        ("symmetric", lambda: solve(m=3, t=2, r=2, k=4, structure="decreasing"), "orbit"),
        ("design", lambda: design(m=3, t=2, k=4, max_projected=1), "orbit"),
    ],
)
def test_the_model_examples_are_current(page, build, model):
    stream = io.BytesIO()
    export(build(), "opb", stream, model=model)
    assert (plain.ROOT / f"models/{page}.opb").read_bytes() == stream.getvalue()


def test_the_completion_example_is_current():
    listed = (plain.ROOT / "models/completion.txt").read_text()
    assert listed == ", ".join(solve(m=4, t=4, k=7).code.monomials) + "\n"


def test_links_in_the_manual_lead_somewhere():
    pages = [
        plain.ROOT / "README.md",
        *plain.ROOT.glob("docs/*.md"),
        *plain.ROOT.glob("models/*.md"),
    ]
    for page in pages:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", page.read_text()):
            assert (page.parent / target).exists(), (page.name, target)


@pytest.mark.parametrize("page", ["README.md", "docs/api.md"])
def test_the_python_examples_run(page, capsys):
    [example] = re.findall(r"```python\n(.*?)```", (plain.ROOT / page).read_text(), re.DOTALL)
    exec(example, {})
    printed = capsys.readouterr().out
    assert printed
    assert all(shown in printed for shown in re.findall(r"  # (.*)", example))
