"""Large and merged results files, and the table of rates."""

import csv
import io
import json
import pickle
import shutil
from dataclasses import asdict, astuple, replace
from pathlib import Path

import pandas
import pytest

from partsym_opt import ErrorRate, InputError, InputWarning, load_results, simulate
from partsym_opt.evaluation import results_file, results_format, results_rows
from partsym_opt.files import text

V1 = Path(__file__).parent / "data/v1/results.csv"
JOB = {"channel": "awgn", "at": [0, 1], "decoders": "sc,ae:4", "workers": 1}


def grown(path, budgets, names=("a", "b")):
    for frames in budgets:
        rates = simulate(dict.fromkeys(names, "rm:2,5"), max_frames=frames, output=path, **JOB)
    return rates


def test_compacting_keeps_all_and_counts_no_frame_twice_with_an_older_copy(tmp_path, monkeypatch):
    path, copy = tmp_path / "r.csv", tmp_path / "copy.csv"
    grown(path, range(10, 100, 10))
    shutil.copy(path, copy)
    monkeypatch.setattr(results_file, "_COMPACT_BYTES", 1000)
    rates = grown(path, [200])
    assert len(path.read_text().splitlines()) <= 1 + 2 * 4 + 1 + 4  # header, names, note, last run
    for paths in ([path], [copy, path], [path, copy]):
        assert {(r, r.ensemble_size) for r in load_results(*paths)} == {
            (r, r.ensemble_size) for r in rates
        }
    monkeypatch.undo()
    longer = grown(copy, [150, 300])
    (tmp_path / "joined.csv").write_text(path.read_text() + copy.read_text())
    assert (
        set(load_results(path, copy)) == set(load_results(tmp_path / "joined.csv")) == set(longer)
    )


def test_compacting_keeps_rows_that_wait_for_missing_frames(tmp_path, monkeypatch):
    path, lost = tmp_path / "r.csv", tmp_path / "lost.csv"
    grown(path, [100])
    shutil.copy(path, lost)
    rates = grown(path, [200])
    path.write_bytes(results_rows.HEADERS[1] + path.read_bytes().removeprefix(lost.read_bytes()))
    monkeypatch.setattr(results_file, "_COMPACT_BYTES", 100)
    with pytest.warns(InputWarning, match="follow missing frames"):
        grown(path, [10])
    assert set(load_results(path, lost)) == set(rates)


def test_a_file_past_the_readers_limit_opens_and_extends(tmp_path, monkeypatch):
    path = tmp_path / "r.csv"
    rates = grown(path, range(10, 100, 10))
    monkeypatch.setattr(text, "MAX_FILE_BYTES", 500)
    monkeypatch.setattr(results_format, "_BLOCK_BYTES", 300)
    assert set(load_results(path)) == set(rates)
    assert grown(path, [150]) == grown(None, [150])
    lines = path.read_text().count("\n")
    with path.open("a") as stream:
        stream.write("junk\n")
    with pytest.raises(InputError, match=f"r.csv: line {lines + 1}:"):
        load_results(path)


def test_a_stored_file_does_not_claim_an_ensemble_size_until_it_is_extended(tmp_path):
    path = shutil.copy(V1, tmp_path / "r.csv")
    assert {rate.ensemble_size for rate in load_results(path)} == {None}
    simulate("rm:2,5", max_frames=300, output=path, **JOB | {"at": 1})
    assert path.read_text().startswith(V1.read_text())
    assert [r.ensemble_size for r in load_results(path) if r.decoder == "ae:4"] == [4]


def test_the_table_of_rates(partsym, tmp_path):
    line = "simulate rm:1,3 --channel bec --at 0.5,0.3 --max-frames 99 --workers 1 -o r.csv --json"
    printed = json.loads(partsym(line).out)[::-1]
    table = partsym("rates r.csv").out
    assert list(csv.DictReader(io.StringIO(table))) == [
        {key: "" if value is None else str(value) for key, value in row.items()} for row in printed
    ]
    for _ in range(2):
        assert partsym("rates r.csv -o table.csv") == (0, "", "")
    assert (tmp_path / "table.csv").read_text() == table
    assert "would be lost" in partsym("rates r.csv -o r.csv").err


def test_rates_go_into_a_data_frame():
    rates = load_results(V1)
    expected = pandas.DataFrame([rate.to_dict() for rate in rates]).drop(columns="ci_method")
    table = pandas.DataFrame(rates)
    pandas.testing.assert_frame_equal(table[expected.columns], expected)
    assert table.drop(columns=expected.columns).isna().all(axis=None)
    assert replace(ErrorRate("", "bec", 0, "ml", 10, 1, 0), errors=5).fer == 0.5


def test_a_rate_is_built_again_from_its_parts():
    rate = ErrorRate("mine", "awgn", 2.0, "ae:32", 1000, 9, 2, 3)
    copies = ErrorRate(*astuple(rate)), ErrorRate(**asdict(rate)), pickle.loads(pickle.dumps(rate))
    assert [astuple(copy) for copy in copies] == [astuple(rate)] * 3
    assert ErrorRate(*astuple(rate)[:7]) == rate
