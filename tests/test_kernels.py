"""The compiled code: the same at every width and as in the first release, and safely cached."""

import os
import subprocess
import sys
import textwrap

import numpy as np
import plain
import pytest
import released_lists

from partsym_opt import (
    AEDecoder,
    InputError,
    InputWarning,
    SCDecoder,
    SCLDecoder,
    load_results,
    reed_muller,
    simulate,
)
from partsym_opt.decoders.kernels.box_plus import box_plus, plain_box_plus
from partsym_opt.decoders.kernels.compiling import LANES, kernel
from partsym_opt.decoders.kernels.layout import frames_of
from partsym_opt.evaluation.transmission import Transmission

COUNTS = plain.ROOT / "tests/data/v1/counts.csv"


def python(code, **environment):
    paths = os.pathsep.join([str(plain.ROOT), str(plain.ROOT / "tests")])
    return subprocess.run(
        [sys.executable, "-c", textwrap.dedent(code)],
        env=os.environ | {"PYTHONPATH": paths} | environment,
        capture_output=True,
        text=True,
    )


def test_the_counts_are_those_of_the_first_release():
    stored = load_results(COUNTS)
    assert len(stored) > 90
    for rate in stored:
        job = {"channel": rate.channel, "at": rate.point, "decoders": rate.decoder, "workers": 1}
        assert simulate(rate.code, max_frames=rate.frames, seed=7, **job) == [rate]


def test_the_lists_decide_as_in_the_second_release():
    stored = (plain.ROOT / "tests/data/v2/lists.csv").read_text().splitlines()
    assert list(released_lists.rows()) == stored


def test_the_counts_are_the_same_at_the_other_width():
    other = str(24 - LANES)
    result = python(
        """
        import test_kernels
        test_kernels.test_the_counts_are_those_of_the_first_release()
        test_kernels.test_the_lists_decide_as_in_the_second_release()
        print(test_kernels.LANES)
        """,
        PARTSYM_LANES=other,
    )
    assert result.stdout.split() == [other], result.stderr


@pytest.mark.parametrize(("m", "first"), [(1, 0), (3, 8), (12, 24)])
def test_the_draws_are_numpys(m, first):
    frames = Transmission(reed_muller(1, m), "bec", 9, first)
    drawn = [frames_of(frames.draws)[: frames.count].copy() for _ in frames.chunks(43)]
    assert (np.vstack(drawn) == plain.draws(9, 2**m, first + 43)[first:]).all()


@kernel
def both_box_pluses(pairs, fast, slow):
    count = len(fast) // LANES
    for at in range(count):
        box_plus(pairs, at, count + at, fast, at)
    for at in range(len(slow)):
        slow[at] = plain_box_plus(np.float64(pairs[at]), np.float64(pairs[len(slow) + at]))


def test_the_fast_box_plus_rounds_like_the_plain_one():
    draw, edges = np.random.default_rng(0), [0, -0.0, 1e-44, 1e-20, 1, -16, 48, 1e30]
    wide = np.exp(draw.uniform(-30, 8, (2, 2**19))) * draw.choice([-1, 1], (2, 2**19))
    corners = np.reshape(np.meshgrid(edges, edges), (2, -1))
    pairs = np.hstack([wide, draw.normal(2, 4, (2, 2**20)), corners]).astype(np.float32)
    fast, slow = np.empty_like(pairs)
    both_box_pluses(pairs.ravel(), fast, slow)
    assert (fast.view(np.uint32) == slow.view(np.uint32)).all()


def test_a_cached_kernel_follows_what_it_imports_and_survives_damage(tmp_path):
    part, folder = tmp_path / "partsym_opt_part.py", tmp_path / "cache"
    (tmp_path / "user.py").write_text(
        "from partsym_opt.decoders.kernels.compiling import kernel\n"
        "from partsym_opt_part import VALUE\n"
        "value = kernel(lambda: VALUE)\n"
    )

    def run(cache=folder):
        result = python(
            f"""
            import sys; sys.path.append({str(tmp_path)!r})
            from user import value
            print(value(), len(value.stats.cache_hits))
            """,
            NUMBA_CACHE_DIR=str(cache),
            PYTHONDONTWRITEBYTECODE="1",
        )
        assert not result.stderr
        return tuple(map(int, result.stdout.split()))

    part.write_text("VALUE = 1")
    assert [run(), run()] == [(1, 0), (1, 1)]
    part.write_text("VALUE = 2")
    assert run() == (2, 0)
    [stored] = folder.glob("*/*")
    stored.write_bytes(stored.read_bytes()[:-100] + bytes(100))
    assert run() == (2, 0)
    stored.unlink()
    stored.mkdir()  # now it can be neither read nor replaced
    assert run() == (2, 0)


def test_a_disabled_compiler_is_named():
    result = python(
        """
        from partsym_opt.cli.main import main
        raise SystemExit(main("simulate rm:1,3 --channel awgn --at 1 --workers 1".split()))
        """,
        NUMBA_DISABLE_JIT="1",
    )
    assert result.returncode == 2
    assert "unset NUMBA_DISABLE_JIT" in result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize(
    "build", [SCDecoder, lambda c: SCLDecoder(c, 2), lambda c: AEDecoder(c, 2)]
)
def test_a_decoder_says_that_it_expected_a_code(build):
    with pytest.raises(InputError, match="expected a code, not 3"):
        build(3)


def test_a_limit_is_stated_as_list_size_and_length():
    with pytest.raises(InputError, match="a list of 512 exceeds the limit of 256 at length 65536"):
        SCLDecoder(reed_muller(1, 16), 512)


def test_unsigned_llrs_are_pointed_out():
    code = reed_muller(1, 3)
    with pytest.warns(InputWarning, match=r"unsigned type uint8.*1 - 2 \* bits"):
        SCDecoder(code).decode(1 - 2 * code.encode([1, 0, 0, 1]))
