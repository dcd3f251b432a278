"""Our writers and readers, on clean files, files as people save them, and broken files."""

import io
import shlex

import numpy as np
import plain
import pytest
from hypothesis import given, settings
from in_memory import exported, read

from partsym_opt import (
    InputError,
    InputWarning,
    MonomialCode,
    export,
    import_code,
    load_code,
    reed_muller,
    solve,
)

pytestmark = pytest.mark.filterwarnings("ignore::partsym_opt.InputWarning")

BOTH_WAYS = ["indices", "frozen", "mask", "monomials", "aff3ct", "partsym-codes", "alist"]
RM13 = reed_muller(1, 3)


@pytest.mark.parametrize("format", BOTH_WAYS)
@settings(max_examples=40)
@given(code=plain.codes())
def test_round_trips(format, code):
    assert read(exported(code, format), format, m=code.m, k=code.k) == code


def test_what_the_files_hold():
    assert exported(RM13, "indices") == "3 5 6 7\n"
    assert exported(RM13, "mask") == "0 0 0 1 0 1 1 1\n"
    assert exported(RM13, "monomials") == "x1, x2, x3, 1\n"
    assert exported(RM13, "aff3ct") == "8\nawgn\n*\n7 6 5 3 4 2 1 0\n"
    assert exported(RM13, "partsym-codes") == "8 4\n1 0\n1 1\n1 2\n1 4\n"
    assert exported("rm:1,2", "alist") == "4 1\n1 4\n1 1 1 1\n4\n1\n1\n1\n1\n1 2 3 4\n"
    assert exported("rm:1,1", "sage") == "C = LinearCode(matrix(GF(2), [\n[1,0],\n[1,1]\n]))\n"
    assert exported("rm:1,1", "magma") == "C := LinearCode<GF(2), 2 |\n[1,0],\n[1,1]\n>;\n"
    assert (np.loadtxt(io.StringIO(exported(RM13, "generator"))) == plain.generator(RM13)).all()


def test_arrays(tmp_path):
    path = tmp_path / "a.npy"
    export(RM13, "mask", path)
    assert import_code(path, "mask") == RM13
    export(RM13, "sionna", path)
    assert import_code(path, "frozen", m=3) == RM13
    export("rm:3,3", "sionna", path)
    assert (np.load(path).shape, np.load(path).dtype) == ((0,), np.int64)
    np.save(path, np.array([{}], object))
    with pytest.raises(InputError, match="plain numbers"):
        import_code(path, "mask")


SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "title in cp1252": lambda text: f"Résultats für Code 2\n{text}".encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "semicolons": lambda text: text.replace(", ", " ").replace(" ", ";"),
    "tabs": lambda text: text.replace(", ", " ").replace(" ", "\t"),
    "capitals": str.upper,
    "spaces and empty rows": lambda text: "\n" + text.replace("\n", "  \n;;\n\n "),
    "brackets": lambda text: f"[{text.strip()}]",
}


@pytest.mark.parametrize("format", BOTH_WAYS)
@pytest.mark.parametrize("way", SAVED)
def test_files_as_people_save_them(format, way):
    assert read(SAVED[way](exported(RM13, format)), format, m=3, k=4) == RM13


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("indices", "3.0\n5.000000e+00\n6.0e+00\n7"),
        ("indices", "info = [7, 3,\n 6, 5]  # by hand"),
        ("indices", "array([3, 5, 6, 7])"),
        ("indices", "3,0;5,0;6,0;7,0"),
        ("monomials", "{1, x_1, x_{2}, X3}"),
        ("ranking", "0 1 2 4 3 5 6 7"),
        ("ranking", "0 1 2 4 8 3 5 9 6 10 12 7 11 13 14 15"),
        ("ranking", "0;0\n1;1\n2;2\n3;4\n4;3\n5;5\n6;6\n7;7"),
        ("ranking", "Index,Rank,Note\n0,1,a\n1,2,\n2,3,\n3,5,\n4,4,\n5,6,\n6,7,\n7,8,"),
        ("aff3ct", "8\nawgn\n0.75\n7 6 5 3 4 2 1 0 "),
    ],
)
def test_other_spellings(format, text):
    assert read(text, format, m=3, k=4) == RM13


def test_monomials_as_people_write_them():
    assert read("1, x1x4, x_2 x_4; x3*x4", "monomials").information_set == (6, 10, 12, 15)


def test_an_unpadded_alist_with_a_redundant_row():
    text = "# two checks\n4 3\n2 4\n2 2 2 2\n2 2 4\n1 3\n1 3\n2 3\n2 3\n1 2\n3 4\n1 2 3 4\n"
    assert read(text, "alist").information_set == (1, 3)


@pytest.mark.parametrize(
    ("format", "text", "sizes", "words"),
    [
        ("indices", "3\n5\n5\n7", {}, "line 3: index 5 appears twice"),
        ("indices", "3 5 8", {"m": 3}, "index 8 is outside 0..7"),
        ("indices", "3 5 -1", {"m": 3}, "outside"),
        ("indices", "3 5 199", {}, "give -m"),
        ("indices", "0 0 0 1 0 1 1 1", {}, "--format mask"),
        ("indices", "3 5.5 7", {}, "expected an integer, found 5.5"),
        ("indices", "3 x 6 7", {}, "line 1: expected an integer, found 'x'"),
        ("indices", "3 9.22E+18", {}, "may have been rounded"),
        ("indices", "1,023", {"m": 10}, "one number or two"),
        ("indices", "[3, 5, 7", {}, "never closed"),
        ("indices", "0,5\n1,6\n2,7", {}, "counts the rows"),
        ("indices", "3 5 6 7", {"k": 3}, "dimension 4, but -k is 3"),
        ("indices", "", {}, "empty"),
        ("indices", "NaN\n5\n6\n7", {}, "line 1: expected an integer, found 'NaN'"),
        ("indices", "3\n#REF!\n6\n7", {}, "line 2: expected an integer, found '#REF!'"),
        ("ranking", "rank,index\n0,\n1,", {"k": 1}, "line 2: expected an integer"),
        ("frozen", "0 1 2 4", {}, "give -m"),
        ("mask", "3 5 6 7", {}, "only 0 and 1"),
        ("mask", "1 " * 200, {}, "200 is not a power of two"),
        ("monomials", "x1, x4", {"m": 3}, "between 1 and 3, not 4"),
        ("monomials", "x1x2, x2x1", {}, "appears twice"),
        ("monomials", "1, x0", {}, "not 0"),
        ("aff3ct", "awgn\n*\n3 2 1 0", {"k": 2}, "line 1: expected the length n"),
        ("aff3ct", "4\nawgn\n*\n3 2 1", {"k": 2}, "line 4: expected 4 indices, found 3"),
        ("aff3ct", "4\nawgn\n*\n3 2 1 0", {}, "give -k"),
        ("aff3ct", "4\nawgn", {"k": 2}, "ends where a noise value"),
        ("ranking", "0 1 2", {"k": 2}, "not a power of two"),
        ("ranking", "0;0\n2;1\n1;2\n3;3", {"k": 2}, "which is the rank"),
        ("partsym-codes", "1 0\n1 1", {}, "line 1: expected the line `n k`"),
        ("partsym-codes", "8 4\n1 0\n1 1", {}, "expected n - k = 4"),
        ("partsym-codes", "4 2\n1 0\n2 1 2", {}, "line 3: .* not a monomial code"),
        (
            "alist",
            "4 1\n1 4\n1 1 1 1\n4\n1\n1\n1\n1\n1 2",
            {},
            "line 9: the file ends within row 1",
        ),
        ("alist", "4 1\n1 3\n1 1 1 0\n3\n1\n1\n1\n0\n1 2 4", {}, "row 1 and column 3 disagree"),
    ],
)
def test_broken_files_are_named(format, text, sizes, words):
    with pytest.raises(InputError, match=rf"input\.txt: .*{words}"):
        read(text, format, **sizes)


def test_mix_ups_get_a_warning_and_no_cure():
    with pytest.warns(InputWarning, match="bit reversal"):
        assert read("3 7", "indices").information_set == (3, 7)
    with pytest.warns(InputWarning, match="may be a frozen set"):
        assert read("0 1 2 4", "indices", m=3).information_set == (0, 1, 2, 4)


def test_the_aff3ct_command_fits_the_code_and_quotes_the_path(tmp_path):
    path = tmp_path / "a b;$(c).pc"
    assert str(path) in shlex.split(export(RM13, "aff3ct", path))
    assert "NAIVE" not in export(RM13, "aff3ct", path)
    assert "--enc-no-sys --dec-implem NAIVE" in export(MonomialCode(2, [0, 1, 3]), "aff3ct", path)


@pytest.mark.parametrize(
    ("source", "format", "words"),
    [
        ("rm:9,18", "generator", "exceeds the limit"),
        ("rm:9,18", "alist", "exceeds the limit"),
        ("rm:1,3", "vipr", "needs a solution file"),
        (solve(m=5, t=5, r=2, k=2), "indices", "status is infeasible"),
        (solve(m=64, t=32, k=2**63, bound_only=True), "lp", "exact only up to"),
        (solve(m=64, t=32, k=2**63, bound_only=True), "vipr", "limit of 16"),
    ],
)
def test_a_refused_export_keeps_the_old_file(tmp_path, source, format, words):
    (tmp_path / "old").write_text("precious")
    with pytest.raises(InputError, match=words):
        export(source, format, tmp_path / "old")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]


def test_an_imported_code_is_a_code_everywhere(partsym):
    assert partsym("export rm:1,3 --format mask -o mask.txt").code == 0
    assert partsym("import mask.txt --format mask -o c.json").out == "[8,4,4], decreasing\n"
    assert load_code("c.json") == RM13
    assert "[8,4,4]" in partsym("inspect c.json").out
    assert partsym("export c.json --format indices").out == "3 5 6 7\n"
    assert partsym("simulate c.json --channel bsc --at 0.1 --workers 1").code == 0
    assert "overwrite the input" in partsym("export c.json --format mask -o c.json").err


def test_a_name_that_promises_matlabs_format_gets_a_warning(partsym):
    outcome = partsym("export rm:1,3 --format generator -o G.mat")
    assert (outcome.code, "load -ascii" in outcome.err) == (0, True)
