"""Real files from AFF3CT and Sionna. They run when PARTSYM_SAMPLES names their folder."""

import numpy as np
import plain

from partsym_opt import (
    SCDecoder,
    import_code,
    load_results,
    plot,
    polar_awgn,
    simulate,
)

TRACE = "Polar_N1024_K512_SC_FAST.txt"


def test_the_two_5g_files_agree(samples):
    for m, k in ((10, 512), (6, 32)):
        code = import_code(samples / "N_1024.pc", "aff3ct", m=m, k=k)
        assert code == import_code(samples / "polar_5G.csv", "ranking", m=m, k=k)
    assert (code.mask[22], code.mask[26], code.decreasing) == (True, False, False)


def test_the_gaussian_approximation_matches_aff3cts(samples):
    for k in (16, 32, 64, 96):
        ebn0 = 10 * np.log10(128 / k / (2 * 0.75**2))
        theirs = import_code(samples / "N128_awgn_s0.750.pc", "aff3ct", k=k)
        assert np.sum(polar_awgn(7, k, ebn0).mask & ~theirs.mask) <= 1


def test_an_alist_whose_length_is_no_power_of_two(samples):
    assert import_code(samples / "DEBUG_6_3.alist", "alist").parameters == "[6,3,2]"


def test_sionnas_decisions(samples):
    code = import_code(samples / "P_128_37_Avec.npy", "mask")
    llrs, expected = (np.load(samples / f"P_128_37_{name}.npy") for name in ("Lch", "uhat"))
    for exact, frames in ((True, 10), (False, 8)):
        found = code.unencode(SCDecoder(code, exact=exact).decode(llrs))
        assert (found == expected).all(axis=1).sum() == frames


def test_the_published_sc_error_rate(samples):
    """AFF3CT's reference gives 0.102, from 1,371 errors."""
    code = import_code(samples / "N_1024.pc", "aff3ct", k=512)
    [rate] = simulate(code, channel="awgn", at=2, max_frames=50_000, workers=1)
    assert plain.agrees(rate.errors, rate.frames, 0.102, 1371 / 0.102)


def test_sc_on_the_erasure_channel_follows_aff3cts_trace(samples, tmp_path):
    trace = {rate.point: rate for rate in load_results(samples / TRACE)}
    assert (len(trace), trace[0.4].frames, trace[0.4].errors) == (21, 1738, 502)
    options = {"decoders": "sc", "max_frames": 20_000, "workers": 1}
    rates = simulate("polar:10,512", channel="bec", at=[0.34, 0.4], **options)
    for rate in rates:
        theirs = trace[rate.point]
        assert plain.agrees(rate.errors, rate.frames, theirs.fer, theirs.frames)
    plot([*rates, samples / TRACE], tmp_path / "both.svg")
    assert "Polar (1024,512) SC BEC" in (tmp_path / "both.svg").read_text()
