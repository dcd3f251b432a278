import csv
import json

import pytest

from partsym_opt import InputWarning, solve_batch, verify

CLEAN = "m,t,r,k,strict,structure\n4,3,4,8,,\n4,3,,9,no,decreasing\n5,2,3,16,TRUE,any\n"


def summary(folder):
    with (folder / "summary.csv").open() as stream:
        return [
            (row["file"], row["status"], row["projected_dim"]) for row in csv.DictReader(stream)
        ]


EXPECTED = [
    ("m4-t3-r4-k8.json", "optimal", "2"),
    ("m4-t3-r4-k9-decreasing.json", "infeasible", ""),
    ("m5-t2-r3-k16-strict.json", "optimal", "4"),
]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode(),
        CLEAN.replace("\n", ',"two\nlines"\n').replace('"two\nlines"', "note", 1).encode(),
        CLEAN.replace(",", ";").replace("\n", "\r\n;;;\r\n").encode("utf-16"),
        f"Mes données, 2026\n\n{CLEAN.upper()}".replace(",", " \t").encode("cp1252"),
        b"Structure, K, T, M, R, Strict\n,8.0,3,4,,\ndecreasing,9,3,4.0e+00,,0\n,2^4,2,5,3,1",
        b'[{"m": 4, "t": 3, "k": 8.0}, {"M": 4, "t": 3, "k": 9, "structure": "decreasing"},'
        b' {"m": 5, "t": 2, "r": 3, "k": "16", "strict": true}]',
    ],
)
@pytest.mark.filterwarnings("ignore:a file is not Unicode")
def test_lists_as_people_save_them(tmp_path, content):
    (tmp_path / "list").write_bytes(content)
    report = solve_batch(tmp_path / "list", tmp_path / "out", workers=1)
    assert summary(tmp_path / "out") == EXPECTED
    assert all(map(verify, report.solved))


def test_only_what_verifies_is_skipped(tmp_path):
    (tmp_path / "list").write_text(CLEAN)
    first, second, third = solve_batch(tmp_path / "list", tmp_path, workers=2).solved
    first.write_text(first.read_text().replace('"projected_dim": 2', '"projected_dim": 1'))
    second.write_text("{")
    report = solve_batch(tmp_path / "list", tmp_path, workers=1)
    assert (report.solved, report.skipped) == ((first, second), (third,))
    assert summary(tmp_path) == EXPECTED
    third.write_text(third.read_text().replace("solution/1", "solution/7"))
    assert "newer" in solve_batch(tmp_path / "list", tmp_path, workers=1).bad_rows[0]
    assert "solution/7" in third.read_text()


def test_bad_rows_are_named_and_the_rest_solved(partsym, tmp_path):
    bad = "9,4,3,256,,\n64,32,40,9.22E+18,,\n4,3\n30,2,2,5,,\n"
    (tmp_path / "list.csv").write_text(CLEAN + bad)
    code, _, err = partsym("solve list.csv -o out --workers 1")
    assert code == 2
    assert summary(tmp_path / "out") == EXPECTED
    assert "line 5: k = 256 exceeds dim RM(3,9) = 130" in err
    assert "line 6: k: 9.22E+18 may have been rounded" in err
    assert "line 7: the row ends after 2 of 6" in err
    assert "line 8: m = 30 exceeds" in err


def test_a_bad_json_row_is_named_by_its_line(tmp_path):
    rows = [{"m": 4, "t": 3, "k": 8, "structur": "decreasing"}, {"m": 4, "k": 8}]
    (tmp_path / "list").write_text(json.dumps({"instances": rows}, indent=1))
    with pytest.warns(InputWarning, match="ignoring the columns 'structur'"):
        report = solve_batch(tmp_path / "list", tmp_path / "out", workers=1)
    assert report.bad_rows[0].endswith("line 9: t is missing")
