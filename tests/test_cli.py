import json
import warnings

import pytest


def test_solve_then_verify(partsym, tmp_path):
    code, out, _ = partsym("solve -m 9 -t 3 -r 5 -k 256 -o s.json")
    assert code == 0
    assert "[512,256,16]" in out
    assert "nearest granular k are 255 and 258" in out
    document = json.loads(partsym("solve -m 9 -t 3 -r 5 -k 256 --json").out)
    assert document == json.loads((tmp_path / "s.json").read_text())
    assert [document[key] for key in ("format", "status", "projected_dim", "proof")] == [
        "partsym-solution/1",
        "optimal",
        72,
        "certificate",
    ]
    assert partsym("verify .").code == 0


def test_no_such_code_is_an_answer(partsym):
    code, out, _ = partsym("solve -m 5 -t 5 -r 2 -k 2 -o s.json")
    assert code == 0
    assert "No multiple of 5" in out
    assert "no monomial code exists" in partsym("verify s.json").out


def test_bounds(partsym):
    assert partsym("bounds -m 2 -t 2 -r 1").out.splitlines() == [
        "m,t,r,k,projected_dim,granular",
        "2,2,1,1,0,1",
        "2,2,1,2,1,0",
        "2,2,1,3,1,1",
    ]


def test_a_librarys_deprecation_is_not_shown(partsym, monkeypatch):
    def bounds(*_, **__):
        warnings.warn("an old call", DeprecationWarning, stacklevel=1)
        warnings.warn("a real doubt", stacklevel=1)
        return 0

    monkeypatch.setattr("partsym_opt.cli.solving.bounds", bounds)
    assert partsym("bounds -m 2").err == "partsym: warning: a real doubt\n"


def test_inspect(partsym):
    report = json.loads(partsym("inspect rm:2,5 --projections --json").out)
    expected = {"n": 32, "k": 16, "min_distance": 8, "decreasing": True, "min_weight_count": 620}
    assert report.items() >= expected.items()
    assert list(report["projection_dims"].values()) == [5] * 31


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "required: COMMAND"),
        ("solve -m 9 -t 4", "needs -k"),
        ("solve -m 9 -t 4 -r 3 -k 256", "k = 256 exceeds dim RM(3,9) = 130"),
        ("solve -m 9 -t 10 -k 5", "t must be between 1 and 9, not 10"),
        ("solve -m nine -t 1 -k 5", "expected an integer"),
        ("solve -m 21 -t 2 -k 5", "use --bound-only"),
        ("solve -m 257 -t 2 -k 5 --bound-only", "between 1 and 256"),
        ("solve -m 17 -t 2 -k 5 --structure decreasing", "limit of 16"),
        ("solve -m 4 -t 2 -k 5 --time-limit 0", "must be positive"),
        ("solve -m 4 -t 2 -k 5 -o missing/s.json", "does not exist"),
        ("design -m 9 -t 3 -k 256", "--max-projected --frontier"),
        ("design -m 9 -t 3 -k 999 --frontier -o f", "exceeds dim"),
        ("inspect rm:4", "expected rm:R,M"),
        ("inspect polar:9,256", "expected polar:M,K,EPSILON"),
        ("inspect rm:2,13 --projections", "limit of 12"),
        ("export rm:1,3 --format xml", "invalid choice"),
        ("verify .", "no .json file"),
        ("plot nothing.csv -o f.png", "cannot be read"),
        ("reproduce -o r --workers 0", "workers must be"),
    ],
)
def test_bad_arguments_get_one_line(partsym, tmp_path, line, words):
    code, out, err = partsym(line)
    assert (code, out, err.count("\n"), list(tmp_path.iterdir())) == (2, "", 1, [])
    assert words in err
