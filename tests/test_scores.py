"""One number for each row, and masks that are packed in words."""

import io

import numpy as np
import pytest
from in_memory import read

from partsym_opt import InputError, InputWarning, load_code

RM13, RM25 = load_code("rm:1,3"), load_code("rm:2,5")
Z = np.array([255, 225, 207, 81, 175, 49, 31, 1]) / 256  # Bhattacharyya values for BEC(1/2)


def npy(array):
    np.save(stream := io.BytesIO(), array)
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "\n".join(f"{z:.6e}" for z in Z),
        f"llr = {(-np.log(Z)).tolist()}",
        f"log_z = {np.log(Z).tolist()}",
        "float z[8] = {" + ", ".join(f"{z}f" for z in Z) + "};",
        "\n".join(f"{row + 1} {Z[row]}" for row in Z.argsort()),
        "index;Z\n" + "\n".join(f"{row};{z}".replace(".", ",") for row, z in enumerate(Z)),
        "8 7 6 4 5 3 2 1",
        npy(Z),
    ],
    ids=range(8),
)
@pytest.mark.filterwarnings("ignore:the column")
def test_the_last_row_gives_the_direction(content):
    assert read(content, "scores", k=4) == RM13
    assert read(content, "scores", k=5).information_set == (3, 4, 5, 6, 7)


def test_sorted_scores_are_pointed_out():
    with pytest.warns(InputWarning, match="sorted"):
        read(" ".join(map(str, np.sort(Z))), "scores", k=4)


def test_ties_are_broken_towards_a_decreasing_code():
    with pytest.warns(InputWarning, match="7 rows tie for the last 4 of the 4 places"):
        assert read("9 0 0 0 0 0 0 0", "scores", k=4) == RM13


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("1 2 3 1", "no direction"),
        ("0.9 0.5 0.1", "3 scores.*not a power of two"),
        ("0.9\n0.5\nNaN\n0.1", "line 3|line 4"),
        ("index,Z\n0,NaN\n1,0.5\n2,0.3\n3,0.1", "line 2: expected a number"),
        (npy(np.array([1, np.nan])), "entry 2"),
        ("0,9\n0,5\n0,3\n0,1", "decimal comma"),
    ],
    ids=range(6),
)
@pytest.mark.filterwarnings("ignore:the column")
def test_what_are_no_scores(content, words):
    with pytest.raises(InputError, match=words):
        read(content, "scores", k=1)


def test_ranks_that_start_from_the_best_are_pointed_out():
    order = [0, 1, 2, 4, 8, 3, 5, 9, 6, 10, 12, 7, 11, 13, 14, 15]
    with pytest.warns(InputWarning, match="--format scores"):
        read(" ".join(str(15 - order.index(row)) for row in range(16)), "ranking", k=8)


def test_scores_that_are_given_as_a_ranking_are_pointed_out():
    with pytest.raises(InputError, match="--format scores"):
        read(" ".join(map(str, Z)), "ranking", k=4)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("0xFEE8E880", {}),
        ("{0x80, 0xE8, 0xE8, 0xFE}", {}),
        ("80 e8 e8 fe", {}),
        ("uint16_t a[] = {59520, 65256};", {"variable": "a"}),
        ("59520 65256", {"m": 5}),
        (f"std::bitset<32> a{{{0xFEE8E880:#b}}};", {}),
        (npy(np.packbits(RM25.mask, bitorder="little")), {}),
    ],
    ids=range(7),
)
def test_packed_words(content, options):
    assert read(content, "mask", lsb_first=True, **options) == RM25


def test_words_need_no_leading_zeros_if_their_width_is_known():
    text = "const uint8_t frozen[4] = {0x7f, 0x17, 0x17, 0x1};"
    assert read(text, "mask", lsb_first=True, ones_frozen=True) == RM25
    with pytest.raises(InputError, match="--lsb-first"):
        read("{0x7f, 0x1, 0x17, 0x1}", "mask")
    with pytest.raises(InputError, match="give -m"):
        read("59520 65256", "mask", lsb_first=True)
    with pytest.raises(InputError, match="59520 is no word of 8 bits"):
        read("59520 65256", "mask", lsb_first=True, m=4)
