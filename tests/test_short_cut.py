"""The short cut changes no word and spends little in vain. Adaptive lists stop at a CRC."""

import numpy as np
import plain
import pytest

from partsym_opt import InputError, SCDecoder, SCLDecoder, load_code
from partsym_opt.codes.matching import gather
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.layout import CERTAIN, frames_of
from partsym_opt.decoders.kernels.workspace import Shape
from partsym_opt.decoders.walker import Listing, Walker, frame_numbers

FRAMES = 96

NOISES = {
    "real": lambda llrs: llrs,
    "ties": np.round,
    "rounding": lambda llrs: np.round(llrs) * 0.1 + np.sign(llrs) * 1e6 * (abs(llrs) > 1.5),
    "erasures": lambda llrs: np.sign(llrs) * CERTAIN * (abs(llrs) > 1),
    "some certain": lambda llrs: np.where(abs(llrs) > 2.2, np.sign(llrs) * CERTAIN, llrs),
}


def listing_of(code, llrs):
    lanes = llrs.astype(np.float32).reshape(-1, LANES, code.n).transpose(0, 2, 1)
    return Listing(Walker(code, lists=True).plan, np.ascontiguousarray(lanes))


@pytest.mark.parametrize("noise", NOISES)
@pytest.mark.parametrize("name", ["rm:2,6", "5g:6,20,crc6", "ebch:5,16", "rm:1,2"])
def test_every_stage_settles_only_on_the_word_of_the_full_list(name, noise):
    code, frames, settled = load_code(name), frame_numbers(FRAMES), 0
    llrs = NOISES[noise](np.vstack([plain.noisy(code, FRAMES // 2, mean) for mean in (0.8, 1.6)]))
    for size in (LANES + 1, 70, 200):
        full = listing_of(code, llrs)
        full.run(Shape.of(size, final=True), frames)
        for stages in ([size], [1, size], [2, 4, LANES, size]):
            staged = listing_of(code, llrs)
            for paths in stages:
                staged.run(Shape.of(paths), frames)
                sure = staged.found.settled
                assert (frames_of(staged.found.words) == frames_of(full.found.words))[sure].all()
                assert (staged.found.detected == full.found.detected)[sure].all()
                settled += sure.sum()
    assert settled > FRAMES


@pytest.fixture
def lanes_spent(monkeypatch):
    """For each run of a list, its size times its number of frames."""
    spent, run = [], Listing.run

    def counted(listing, shape, frames):
        spent.append(shape.size * len(frames))
        return run(listing, shape, frames)

    monkeypatch.setattr(Listing, "run", counted)
    return spent


@pytest.mark.parametrize("size", [4, 8, 32])
def test_the_stages_follow_the_noise(size, lanes_spent):
    code = load_code("rm:2,5")
    decoder, clean = SCLDecoder(code, size), plain.noisy(code, 2000, mean=4)
    erased = np.zeros_like(clean)  # all words tie, so no stage can settle a frame

    def share(llrs):
        lanes_spent.clear()
        decoder.decode(llrs)
        return sum(lanes_spent) / (size * len(llrs))

    assert share(erased) < 1.1
    assert share(clean) < 1.5 / size
    assert [share(erased) for _ in range(3)][-1] < 1.1


@pytest.mark.parametrize(
    ("name", "size"),
    [("5g:6,20,crc6", 24), ("5g:7,64", 8), ("5g:6,20,crc6", 1), ("5g-ul:50,12", 4)],
)
def test_an_adaptive_list_takes_the_first_word_that_passes(name, size):
    code = load_code(name)
    llrs = plain.noisy(code, 200, mean=0.8).round(1)
    expected, done = SCLDecoder(code, size).decode_checked(llrs)
    for shorter in [paths for paths in (16, 8, 4, 2, 1) if paths < size]:
        words, passed = SCLDecoder(code, shorter).decode_checked(llrs)
        expected[passed], done = words[passed], done | passed
    words, passed = SCLDecoder(code, size, adaptive=True).decode_checked(llrs)
    assert (words == expected).all()
    assert (passed == done).all()
    assert 0 < passed.sum() < len(passed)


def test_an_adaptive_list_needs_a_crc():
    with pytest.raises(InputError, match="this code has none; use scl:8"):
        SCLDecoder(load_code("rm:2,5"), 8, adaptive=True)


@pytest.mark.parametrize("name", ["5g-ul:200,100", "5g-ul:100,20", "5g-dl:140,30", "5g-ul:50,12"])
def test_decode_takes_and_gives_the_bits_sent(name):
    code = load_code(name)
    llrs = plain.noisy(code, 12, mean=1.1)
    of_mother = gather(code, llrs.astype(float), CERTAIN)
    for build in (SCDecoder, lambda code: SCLDecoder(code, 8)):
        words = build(code).decode(llrs)
        assert (words == build(code.mother).decode(of_mother)[:, code.positions]).all()
    assert code.contains(words).all()
    sent = words[:3]
    assert (
        SCLDecoder(code, 4, adaptive=True).decode(np.where(sent, -np.inf, np.inf)) == sent
    ).all()
    llrs[2, code.n - 1] = np.nan
    with pytest.raises(InputError, match=f"frame 2, position {code.n - 1} is NaN"):
        SCDecoder(code).decode(llrs)
