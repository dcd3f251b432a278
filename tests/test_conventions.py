"""Counting from 1, bit reversal, inverted masks and I_min, on the way in and out."""

import warnings
from itertools import product

import numpy as np
import plain
import pytest
from hypothesis import given, settings
from in_memory import exported, read

from partsym_opt import InputError, InputWarning, MonomialCode, load_code

CODE = load_code("imin:4,6")  # rows 6, 7, 10, 11, 12, 13, 14, 15, which bit reversal changes
FLAGS = {
    "indices": ("one_based", "bit_reversed"),
    "frozen": ("one_based", "bit_reversed"),
    "mask": ("ones_frozen", "bit_reversed"),
    **dict.fromkeys(("monomials", "aff3ct", "partsym-codes"), ("bit_reversed",)),
    **dict.fromkeys(("generator", "alist"), ("bit_reversed",)),
}
CHOICES = [
    (format, {flag: True for flag, on in zip(flags, choice, strict=True) if on})
    for format, flags in FLAGS.items()
    for choice in product((False, True), repeat=len(flags))
    if any(choice)
]


def reverse(index, m):
    return int(f"{index:0{m}b}"[::-1], 2)


def test_what_the_flags_write():
    assert exported("rm:1,3", "frozen", one_based=True) == "1 2 3 5\n"
    assert exported("rm:1,3", "mask", ones_frozen=True) == "1 1 1 0 1 0 0 0\n"
    assert exported(CODE, "indices", bit_reversed=True) == "3 5 6 7 11 13 14 15\n"
    assert exported("imin:7,27", "minimal") == "27\n"
    assert exported("imin:7,27", "minimal", one_based=True, bit_reversed=True) == "109\n"
    code = load_code("ebch:4,7")
    matrix = np.loadtxt(exported(code, "generator", bit_reversed=True).splitlines())
    assert (matrix[:, [reverse(c, 4) for c in range(16)]] == code.generator_matrix()).all()


@pytest.mark.filterwarnings("ignore::partsym_opt.InputWarning")
@pytest.mark.parametrize(("format", "flags"), CHOICES)
@settings(max_examples=8)
@given(code=plain.codes())
def test_round_trips(format, flags, code):
    assert read(exported(code, format, **flags), format, m=code.m, k=code.k, **flags) == code


@pytest.mark.parametrize("name", ["imin:6,14,21", "5g:10,512,none", "5g:7,64,none"])
@pytest.mark.parametrize(("format", "flags"), [one for one in CHOICES if one[0] != "alist"])
def test_a_missing_flag_is_named(format, flags, name):
    code = load_code(name)
    if format == "generator" and code.m > 7:
        code = load_code("5g:8,128,none")
    sizes = {"m": code.m, "k": code.k if format == "aff3ct" else None}
    text = exported(code, format, **flags)
    with warnings.catch_warnings(action="error"):
        assert read(text, format, **sizes, **flags) == code
        with pytest.raises((InputError, InputWarning)) as caught:
            read(text, format, **sizes)
    named = [flag for flag in flags if f"--{flag.replace('_', '-')}" in str(caught.value)]
    assert named == list(flags)[: 1 if caught.type is InputError else None]


def test_a_flag_too_many_is_named():
    with pytest.warns(InputWarning, match="leave out --bit-reversed"):
        read(exported(CODE, "indices"), "indices", bit_reversed=True)
    with pytest.warns(InputWarning, match="leave out --one-based"):
        read("3 5 6 7", "indices", m=3, one_based=True)
    with pytest.raises(InputError, match="leave out --one-based"):
        read("0 1 2 4", "frozen", m=3, one_based=True)


def test_a_bit_reversed_ranking_is_turned_before_it_is_shortened():
    order = [0, 1, 2, 4, 8, 3, 5, 9, 6, 10, 12, 7, 11, 13, 14, 15]
    text = " ".join(str(reverse(row, 4) + 1) for row in order)
    code = read(text, "ranking", m=3, k=3, one_based=True, bit_reversed=True)
    assert code.information_set == (5, 6, 7)


@pytest.mark.parametrize(
    "command",
    [
        "export rm:1,3 --format mask --one-based",
        "export rm:1,3 --format sionna --one-based -o a.npy",
        "export rm:1,3 --format frozen --ones-frozen",
        "export rm:1,3 --format lp --bit-reversed",
        "import a.txt --format alist --one-based -o c.json",
        "import a.txt --format monomials --variable a -o c.json",
    ],
)
def test_a_flag_that_means_nothing_is_refused(partsym, command):
    outcome = partsym(command)
    assert (outcome.code, outcome.out, "means nothing" in outcome.err) == (2, "", True)


def test_minimal_sets(partsym):
    assert partsym("export imin:8,57,31,63 --format minimal -o m.txt").code == 0
    assert partsym("import m.txt --format minimal -m 8 -o c.json").out == (
        "[256,128,16], decreasing\n"
    )
    assert load_code("c.json") == plain.closure(8, [31, 57])
    assert "give -m" in partsym("import m.txt --format minimal -o c.json").err
    assert "--format minimal" in partsym("import m.txt --format indices -m 8 -o c.json").err
    with pytest.raises(InputError, match="not decreasing; use indices"):
        exported(MonomialCode(2, [1, 3]), "minimal")
    with pytest.warns(InputWarning, match="closure adds 1 more"):
        read("1 3", "minimal", m=2)
