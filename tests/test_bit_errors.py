"""Wrong payload bits and undetected errors, and version 2 of the results file."""

import json
import shutil
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from partsym_opt import (
    ERASED,
    InputError,
    PADecoder,
    SCLDecoder,
    load_code,
    load_results,
    simulate,
)
from partsym_opt.codes.matching import gather
from partsym_opt.evaluation import results_file
from partsym_opt.evaluation.intervals import bit_interval
from partsym_opt.evaluation.transmission import Transmission

DATA = Path(__file__).parent / "data"
JOB = {"channel": "awgn", "at": 1, "decoders": "scl:2", "workers": 1}
CODE = "5g:5,10,crc6"


def frames_of(code, channel, point, count):
    """The codewords and the LLRs that the simulator draws for the seed 0."""
    frames = Transmission(code, channel, 0, 0)
    [llrs] = (frames.received(point).copy() for _ in frames.chunks(count))
    clean = Transmission(code, "bec", 0, 0)
    [words] = ((clean.received(0) < 0).astype(np.uint8) for _ in clean.chunks(count))
    return words, llrs


def run(frames, path=None, bits=True, **more):
    return simulate(CODE, max_frames=frames, output=path, bit_errors=bits, **JOB | more)


@pytest.mark.parametrize("name", ["rm:2,5", "ebch:5,16", "5g:6,30,crc6", "5g-ul:50,14"])
def test_against_a_count_made_with_decode_and_unencode(name):
    code = load_code(name)
    sent, llrs = frames_of(code, "awgn", 1, 500)
    words, passed = SCLDecoder(code.mother, 2).decode_checked(gather(code, llrs, np.inf))
    wrong = (code.unencode(words[:, code.positions]) != code.unencode(sent)).sum(axis=1)
    [rate] = simulate(code, max_frames=500, bit_errors=True, **JOB)
    assert (rate.errors, rate.bit_errors) == (np.count_nonzero(wrong), wrong.sum())
    assert rate.ber_low < rate.ber == wrong.sum() / (500 * code.k) < rate.ber_high
    if name.startswith("5g"):
        assert 0 < rate.undetected == np.count_nonzero(passed & (wrong > 0)) < rate.errors
    else:
        assert rate.undetected is None


@pytest.mark.parametrize("name", ["rm:2,4", "ebch:4,7"])
def test_an_erasure_decoder_errs_on_the_bits_that_it_leaves_open(name):
    code = load_code(name)
    messages = np.array(list(product((0, 1), repeat=code.k)))
    codewords, erased = code.encode(messages), frames_of(code, "bec", 0.5, 200)[1] == 0
    by_ml = sum(messages[~codewords[:, ~row].any(axis=1)].any(axis=0).sum() for row in erased)
    unresolved = PADecoder(code, 2).decode(erased * ERASED).unresolved
    rows = np.flatnonzero(code.mask)
    in_sum = np.arange(code.n)[:, None] & rows == rows
    job = {"channel": "bec", "at": [0.5, 1], "max_frames": 200, "workers": 1}
    ml, pa, *certain = simulate(code, decoders="ml,pa:2", bit_errors=True, **job)
    assert 0 < ml.bit_errors == by_ml < pa.bit_errors == (unresolved @ in_sum).sum()
    assert [rate.ber for rate in certain] == [1, 1]


def test_ml_has_the_bit_errors_of_the_likeliest_codeword_and_keeps_its_verdicts():
    code = load_code("rm:2,4")
    sent, llrs = frames_of(code, "awgn", 1, 200)
    messages = np.array(list(product((0, 1), repeat=code.k)))
    likeliest = messages[(llrs @ code.encode(messages).T).argmin(axis=1)]
    job = JOB | {"decoders": "ml", "max_frames": 200}
    [rate] = simulate(code, bit_errors=True, **job)
    assert 0 < rate.bit_errors == (likeliest != code.unencode(sent)).sum()
    job |= {"channel": "bsc", "at": 0.1}  # where ties are common
    [plain], [detailed] = (simulate(code, bit_errors=flag, **job) for flag in (False, True))
    assert (plain.errors, plain.ml_errors) == (detailed.errors, detailed.ml_errors)


def test_a_users_decoder_detects_by_its_own_word_or_by_decode_checked():
    class Silent:
        def __init__(self, code):
            self.decode = SCLDecoder(code, 2).decode

    class Hard:
        def __init__(self, code):
            self.decode = lambda llrs: llrs < 0

    mine = {"checked": lambda code: SCLDecoder(code, 2), "silent": Silent, "hard": Hard}
    ours, checked, silent, hard = run(1000, decoders=["scl:2", mine])
    assert ours.bit_errors == checked.bit_errors == silent.bit_errors < hard.bit_errors
    assert 0 < ours.undetected == checked.undetected < silent.undetected == silent.errors
    assert hard.undetected == 0


@pytest.mark.parametrize("frame_errors", [0.5, 3, 20, 100])
def test_the_interval_holds_the_rate_of_bursts(frame_errors):
    """Most wrong frames have 2 wrong bits of 100, and one in ten has 50."""
    random, frames = np.random.default_rng(0), 10**4
    short, long = random.poisson([0.9 * frame_errors, 0.1 * frame_errors], (1000, 2)).T
    truth = frame_errors * (0.9 * 2 + 0.1 * 50) / (frames * 100)
    sums = zip(2 * short + 50 * long, 4 * short + 2500 * long, strict=True)
    low, high = np.array([bit_interval(*one, frames, 100) for one in sums]).T
    assert np.mean((low <= truth) & (truth <= high)) > 0.94
    assert frame_errors < 100 or np.median(high / low) < 4


def test_the_flag_changes_no_frame_count_and_no_key_without_it(partsym):
    line = "simulate 5g:6,20 rm:2,5 --channel awgn --at 1 --decoder sc,scl:2 --workers 1"
    plain, detailed = (json.loads(partsym(line, "--json", *f).out) for f in ([], ["--bit-errors"]))
    assert all(one.items() < other.items() for one, other in zip(plain, detailed, strict=True))
    assert ["ber" in row for row in plain + detailed] == [False] * 4 + [True] * 4
    assert ["undetected" in row for row in detailed] == [True, True, False, False]
    assert partsym(line, "--bit-errors").out.splitlines()[0].split()[-2:] == ["BER", "undetected"]


def test_version_1_is_written_as_it_was_until_bits_are_counted(tmp_path):
    path = shutil.copy(DATA / "v1/results.csv", tmp_path / "r.csv")
    run(700, path, bits=False)
    assert path.read_text().startswith((DATA / "v1/results.csv").read_text())
    assert {line.count(",") for line in path.read_text().splitlines() if '"' not in line} == {11}
    before = load_results(path)
    [rate], [fresh] = run(300, path), run(300)
    assert (rate.frames, rate.bit_frames, rate.ber) == (700, 300, fresh.ber)
    assert load_results(path) == [*before[:-1], rate]
    assert run(900, path) == run(900) == load_results(path)[-1:]


@pytest.mark.parametrize("compact_bytes", [100, 10**6])
def test_frames_whose_bits_were_not_counted_stay_out_of_the_ber(
    tmp_path, monkeypatch, compact_bytes
):
    monkeypatch.setattr(results_file, "_COMPACT_BYTES", compact_bytes)
    path = tmp_path / "r.csv"
    [first] = run(300, path)
    assert run(800, path, bits=False) == run(800, bits=False)
    run(100, path, bits=False, seed=1)
    [rate] = load_results(path)
    assert (rate.frames, rate.bit_frames, rate.ber) == (900, 300, first.ber)
    assert run(1000, path) == run(1000)


@pytest.mark.parametrize("order", [1, -1])
def test_files_of_both_versions_may_be_joined_and_extended(tmp_path, order):
    paths = [tmp_path / "a.csv", tmp_path / "b.csv"]
    run(500, paths[0], bits=False)
    run(200, paths[1])
    (joined := tmp_path / "c.csv").write_text("".join(one.read_text() for one in paths[::order]))
    [rate] = load_results(joined)
    assert ([rate], rate.frames, rate.bit_frames) == (load_results(*paths), 500, 200)
    assert run(600, joined) == run(600) == load_results(joined)


@pytest.mark.filterwarnings("ignore::partsym_opt.InputWarning")
def test_a_version_2_file_survives_a_cut_and_a_spreadsheet(tmp_path):
    expected = run(200, path := tmp_path / "r.csv")
    whole = path.read_bytes()
    saved = whole.decode().upper().replace("5G:5,10,CRC6", CODE).replace("\n", ",\r\n")
    for data in (saved.encode("utf-16"), *(whole[:size] for size in range(70, len(whole), 5))):
        path.write_bytes(data)
        assert run(200, path) == load_results(path) == expected


def test_the_stored_version_2_opens_and_its_counts_are_those_of_today():
    stored = load_results(DATA / "v2/results.csv")
    assert [(rate.frames, rate.bit_frames) for rate in stored] == [(400, 250), (250, 250)]
    bec = {"channel": "bec", "at": 0.4, "max_frames": 250, "workers": 1}
    fresh = run(250) + simulate("rm:2,5", bit_errors=True, **bec)
    assert [(r.ber, r.ber_high, r.undetected) for r in stored] == [
        (r.ber, r.ber_high, r.undetected) for r in fresh
    ]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ("5,,", "squares is empty"),
        ("5,4,", "must obey"),
        ("21,99,", "must obey"),
        ("5,9,3", "obey"),
    ],
)
def test_impossible_bit_counts_are_refused(tmp_path, cells, words):
    header = (DATA / "v2/results.csv").read_text().splitlines()[0]
    (tmp_path / "r.csv").write_text(f"{header}\na,32,10,awgn,1,sc,0,0,9,2,0,{cells},c{'0' * 16}\n")
    with pytest.raises(InputError, match=f"line 2: .*{words}"):
        load_results(tmp_path / "r.csv")


def test_a_long_code_under_an_erasure_decoder_is_refused_at_once(tmp_path):
    with pytest.raises(InputError, match="limit of 12 for the bit errors of an erasure decoder"):
        simulate("rm:1,13", channel="bec", at=0.4, bit_errors=True, output=tmp_path / "r.csv")
    assert list(tmp_path.iterdir()) == []
