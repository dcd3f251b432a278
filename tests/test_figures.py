import numpy as np
import pytest

from partsym_opt import ErrorRate, InputError, load_results, plot, reproduce
from partsym_opt.figures.bounds import projected_capacity
from partsym_opt.reports.claims import decoding_claims

TRACE = """[metadata]
title=An older trace
[trace]
#   Eb/N0 |   FRA |  BE |  FE |      FER ||  ET/RT
#    (dB) |       |     |     |          || (hhmmss)
     1.00 |   200 | 900 |  50 | 2.50e-01 || 00h00'00
     2.00 | 10000 | 700 | 100 | 1.00e-02 || 00h00'01
"""


def test_reference_curves():
    assert projected_capacity("bec", np.array([0.5])) == 0.25
    # A BSC of capacity 1/2 has p = 0.11003, and two in a row have p = 0.19584.
    assert projected_capacity("bsc", np.array([0.5])) == pytest.approx(0.2865, abs=1e-4)


def test_traces_are_read_by_their_header(tmp_path):
    (tmp_path / "trace").write_text(TRACE)
    rates = load_results(tmp_path / "trace")
    assert [(r.code, r.channel, r.point, r.fer) for r in rates] == [
        ("An older trace", "awgn", 1, 0.25),
        ("An older trace", "awgn", 2, 0.01),
    ]
    with pytest.raises(InputError, match="several channels"):
        plot([*rates, ErrorRate("c", "bec", 0.4, "ml", 9, 1, 0)], tmp_path / "mixed.png")


def test_names_stay_text(tmp_path):
    rates = [ErrorRate(name, "bec", 0.4, "ml", 100, 0, 0) for name in (r"$\oops{$", "_hidden")]
    plot(rates, tmp_path / "figure.svg", title=r"$\frac$")
    assert all(word in (tmp_path / "figure.svg").read_text() for word in ("oops", "_hidden"))


def test_bounds_plot(partsym, tmp_path):
    assert partsym("bounds -m 200 -t 5 --plot b.pdf").code == 0
    assert (tmp_path / "b.pdf").read_bytes().startswith(b"%PDF")
    assert partsym("bounds -m 4 --plot b.json")[:2] == (2, "")


def test_reproduce(tmp_path):
    claims = reproduce(tmp_path, max_frames=2000, workers=1)
    written = {path.name for path in tmp_path.iterdir()}
    assert written >= {
        f"{name}.{kind}" for name in ("bounds", "ml", "pa") for kind in ("png", "csv")
    }
    verdicts = {claim.paper: claim.holds for claim in claims}
    assert not verdicts["They lie inside RM(3,9)."]
    assert verdicts["ML performance does not strictly improve with t."]

    ml, pa = (load_results(tmp_path / f"{name}.csv") for name in ("ml", "pa"))
    alike = [ErrorRate(r.code, "bec", r.point, r.decoder, 1000, 100, 0) for r in ml]
    assert [claim.holds for claim in decoding_claims(alike, pa)][:2] == [False, False]
