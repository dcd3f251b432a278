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


def test_reproduce(tmp_path, monkeypatch):
    # Rendering takes most of the time, and the doctest and the help's example both do it.
    monkeypatch.setattr("partsym_opt.figures.canvas._enclose", lambda *_: None)
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda *_, **__: None)
    claims = reproduce(tmp_path, max_frames=200, workers=1)
    written = {path.name for path in tmp_path.iterdir()}
    assert written >= {
        f"{name}.{kind}" for name in ("bounds", "ml", "pa") for kind in ("png", "csv")
    }
    holds = {claim.paper: claim.holds for claim in claims}
    assert not holds["They lie inside RM(3,9)."]
    assert holds["ML performance does not strictly improve with t."]

    assert 'polar.,"the least certain' in (tmp_path / "claims.csv").read_text()
    assert [claim.verdict for claim in claims if "ML for polar" in claim.paper] == ["undecided"]


def verdicts(ml_errors, pa_errors, frames):
    """`ml_errors` are those of t = 1 to 7 and polar. On the codes with PA, ML makes 100."""
    names = [*(f"t = {t}" for t in range(1, 8)), "polar"]
    ml = [
        ErrorRate(n, "bec", 0.4, "ml", frames, e, 0) for n, e in zip(names, ml_errors, strict=True)
    ]
    pa = [
        ErrorRate(name, "bec", 0.4, decoder, frames, 100 if decoder == "ml" else pa_errors, 0)
        for name in [*names, "RM(4,9)"]
        for decoder in ("ml", "pa:16", "pa:511")
    ]
    return "".join(claim.verdict[0] for claim in decoding_claims(ml, pa))


def test_a_verdict_needs_intervals_that_settle_it():
    assert verdicts([100, 300, 100, 100, 100, 100, 100, 300], 101, 1000) == "cccccn"
    assert verdicts([900, 800, 700, 600, 500, 400, 300, 100], 150, 1000) == "nnnnnc"
    assert verdicts([100, 110, 100, 100, 100, 100, 100, 110], 112, 1000) == "uuuuuu"
