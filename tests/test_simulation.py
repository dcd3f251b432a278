"""Stopping, repeatability, and the results file."""

import csv
import json

import numba
import pytest
from scipy import stats

from partsym_opt import ErrorRate, InputWarning, MonomialCode, SCDecoder, load_results, simulate

JOB = {"channel": "bec", "at": [0.3, 0.4], "decoders": "ml,pa:4,sc", "workers": 1}


def counts(rates):
    return [(rate.frames, rate.errors) for rate in rates]


def column_total(path, name):
    with path.open() as stream:
        return sum(int(row[name]) for row in csv.DictReader(stream))


@pytest.mark.parametrize(("errors", "frames"), [(0, 50), (1, 1000), (37, 200), (9, 9)])
def test_intervals_are_wilsons(errors, frames):
    rate = ErrorRate("", "bec", 0, "ml", frames, errors, 0)
    expected = stats.binomtest(errors, frames).proportion_ci(method="wilson")
    assert (rate.ci_low, rate.ci_high) == pytest.approx(tuple(expected))


def test_stopping():
    assert {rate.frames for rate in simulate("rm:2,5", max_frames=1001, **JOB)} == {1001}
    rates = simulate("rm:2,5", max_errors=50, **JOB)
    assert min(rate.errors for rate in rates) >= 50
    assert len({(rate.point, rate.frames) for rate in rates}) == 2
    assert rates[0].frames > rates[-1].frames


def test_counts_depend_on_the_seed_and_not_on_the_workers():
    codes = ["rm:2,5", "polar:6,32"]
    alone = simulate(codes, max_errors=400, **JOB)
    assert simulate(codes, max_errors=400, **JOB | {"workers": 2}) == alone
    assert counts(simulate(codes, max_errors=400, seed=1, **JOB)) != counts(alone)


def test_a_point_sees_the_same_frames_in_any_company():
    together = simulate("rm:2,5", max_frames=3000, **JOB)
    for rate in together:
        job = JOB | {"at": rate.point, "decoders": rate.decoder}
        assert simulate("rm:2,5", max_frames=3000, **job) == [rate]


def test_running_again_extends_the_file(tmp_path):
    path = tmp_path / "r.csv"
    simulate("rm:2,5", max_frames=333, output=path, **JOB | {"decoders": "sc"})
    for frames in (1001, 5000, 5000):
        rates = simulate("rm:2,5", max_frames=frames, output=path, **JOB)
        assert rates == simulate("rm:2,5", max_frames=frames, **JOB)
    assert column_total(path, "frames") == 6 * 5000
    assert set(load_results(path)) == set(load_results(path, path)) == set(rates)


def test_a_code_is_known_by_its_content(tmp_path):
    path = tmp_path / "r.csv"
    simulate({"first": "rm:2,5"}, max_frames=500, output=path, **JOB)
    simulate({"second": "rm:2,5"}, max_frames=500, output=path, **JOB)
    assert column_total(path, "frames") == 6 * 500
    simulate({"first": "rm:1,5"}, max_frames=500, output=path, **JOB)
    assert len({rate.code for rate in load_results(path)}) == 3


def test_different_codes_never_share_a_name():
    codes = [MonomialCode(3, rows) for rows in ([3, 7], [5, 7], [3, 7])]
    rates = simulate(codes, channel="bec", at=0.5, max_frames=8, workers=1)
    assert [rate.code for rate in rates] == ["[8,2,4]", "[8,2,4] (2)"]


def test_merged_files_pool_seeds_and_count_no_frame_twice(tmp_path):
    paths = [tmp_path / name for name in "abc"]
    for path, frames, seed in zip(paths, (700, 1000, 300), (0, 0, 1), strict=True):
        simulate("rm:2,5", max_frames=frames, seed=seed, output=path, **JOB)
    assert {rate.frames for rate in load_results(*paths)} == {1300}


@pytest.mark.filterwarnings("ignore::partsym_opt.InputWarning")
def test_a_file_cut_at_any_byte_is_mended(tmp_path):
    path, job = tmp_path / "r.csv", JOB | {"decoders": "ml"}
    named = {"ε, δ": "rm:1,3"}
    expected = simulate(named, max_frames=600, output=path, **job)
    whole = path.read_bytes()
    header = whole.index(b"\n")
    for size in (0, 1, header // 2, *range(header - 1, len(whole))):
        path.write_bytes(whole[:size])
        assert simulate(named, max_frames=600, output=path, **job) == expected
        assert path.read_bytes().startswith(whole[: whole.rfind(b"\n", 0, size) + 1])
        assert column_total(path, "frames") == 1200


def test_a_file_saved_by_a_spreadsheet_can_be_extended(tmp_path):
    path = tmp_path / "r.csv"
    simulate({"=1+1": "rm:2,5"}, max_frames=500, output=path, **JOB)
    assert path.read_text().splitlines()[1].startswith("'=1+1,")
    saved = path.read_text().replace(",", ";").replace("0.", "0,").replace("\n", "\r\n")
    path.write_bytes(saved.encode("utf-16"))
    rates = simulate({"=1+1": "rm:2,5"}, max_frames=900, output=path, **JOB)
    assert set(load_results(path)) == set(rates)
    assert column_total(path, "frames") == 6 * 900


def test_a_missing_row_is_reported(tmp_path):
    path = tmp_path / "r.csv"
    for frames in (100, 200):
        simulate("rm:2,5", max_frames=frames, output=path, **JOB)
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(lines[:1] + lines[2:]))
    with pytest.warns(InputWarning, match="follow missing frames"):
        assert len(load_results(path)) == 5


def test_the_command(partsym):
    line = "simulate rm:1,4 polar:4,8 --channel awgn --at -1:1:1 --max-frames 1e3 --workers 1"
    rows = json.loads(partsym(line, "--json").out)
    assert [row["point"] for row in rows] == [-1, 0, 1] * 2
    assert all(row["ci_low"] < row["fer"] == row["errors"] / 1000 < row["ci_high"] for row in rows)
    assert "ML bound" in partsym(line, "--ml-bound").out
    assert (
        "< 0.0" in partsym("simulate rm:1,4 --channel bec --at 0 --max-frames 99 --workers 1").out
    )


@pytest.mark.parametrize("budget", ["1.5e2", "15E+1", ".15e3", "150.0"])
def test_a_budget_may_have_a_point_and_an_exponent(partsym, budget):
    line = "simulate rm:1,3 --channel bec --at 0.4 --workers 1 --json --max-frames"
    assert json.loads(partsym(line, budget).out)[0]["frames"] == 150


def test_the_default_decoder_comes_with_a_hint_for_a_code_with_a_crc(partsym):
    line = "simulate --channel awgn --at 1 --workers 1 --max-frames 9"
    assert partsym(line, "5g:6,20").err.count("such as scl:8") == 1
    assert "scl:8" not in partsym(line, "5g:6,20", "--decoder", "sc").err
    assert "scl:8" not in partsym(line, "rm:1,3").err


def test_ml_that_runs_out_of_its_budget_is_reported_as_an_upper_bound(partsym):
    line = "simulate --channel awgn --decoder ml --max-frames 2 --workers 1 --at 1"
    _, out, err = partsym(line, "rm:4,9")
    assert ("<= 1 " in out, "the rate is an upper bound" in err) == (True, True)
    _, out, err = partsym(line, "rm:1,3")
    assert ("<=" in out, "upper bound" in err) == (False, False)
    assert not ErrorRate("", "bec", 0.5, "ml", 10, 5, 0).is_upper_bound


def test_compiling_is_announced_once_and_only_when_it_happens(capsys):
    class Compiling(SCDecoder):
        def decode(self, llrs):
            numba.njit(lambda: 0)()
            return super().decode(llrs)

    job = {"channel": "awgn", "at": 1, "max_frames": 40, "workers": 1, "progress": True}
    simulate("rm:1,3", decoders={"mine": Compiling}, **job)
    err = capsys.readouterr().err
    assert (err.count("compiling"), err.startswith("partsym: compiling")) == (1, True)
    simulate("rm:1,3", decoders={"mine": SCDecoder}, **job)
    assert "compiling" not in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("rm:1,3 --channel bec --at 1.5", "between 0 and 1, not 1.5"),
        ("rm:1,3 --channel bec --at nan", "expected a number"),
        ("rm:1,3 --channel bec --at 0:1:0", "must step"),
        ("rm:1,3 --channel bec --at 0.4 --decoder bp", "unknown decoder 'bp'"),
        ("rm:1,3 --channel awgn --at 1 --decoder pa:2", "only on bec"),
        ("rm:1,3 --channel bec --at 0.4 --decoder pa:8", "between 1 and 7"),
        ("rm:1,3 --channel bec --at 0.4 --max-frames 0", "max_frames"),
        ("rm:1,3 --channel bec --at 0.4 --max-frames 1.55e1", "expected an integer"),
        ("rm:3,17 --channel bec --at 0.4", "limit of 16"),
        ("nowhere.json --channel bec --at 0.4", "nowhere.json: cannot be read"),
    ],
)
def test_bad_input_writes_nothing(partsym, tmp_path, arguments, words):
    code, _, err = partsym(f"simulate {arguments} -o r.csv")
    assert (code, list(tmp_path.iterdir())) == (2, [])
    assert words in err


def test_a_foreign_file_is_left_alone(partsym, tmp_path):
    (tmp_path / "mine.csv").write_text("name,score\nx,1")
    code, _, err = partsym("simulate rm:1,3 --channel bec --at 0.4 -o mine.csv")
    assert code == 2
    assert "not a results file" in err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["name,score\nx,1"]
