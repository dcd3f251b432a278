"""Constraints both ways, and as a C header, a MATLAB script and a LaTeX table."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from in_memory import exported, read

from partsym_opt import InputError, InputWarning, export, linear_code, load_code
from partsym_opt.exchange import latex_table

pytestmark = pytest.mark.filterwarnings("ignore::partsym_opt.InputWarning")

SMALL = "8 3\nu0 = 0\nu1 = 0\nu2 = 0\nu5 = u3 + u4\nu6 = u3\n"
CODES = {
    "monomial": load_code("rm:2,5"),
    "full": load_code("rm:3,3"),
    "least": load_code("rm:0,1"),
    "pac": load_code("pac:7,64,133"),
    "crc": load_code("5g:6,20,0x1d5"),
    "interleaved": load_code("5g-dl:140,30").mother,
    "dense": linear_code(np.random.default_rng(0).integers(0, 2, (60, 128))),
}


def needs(tool):
    return pytest.mark.skipif(not shutil.which(tool), reason=f"{tool} is not on the PATH")


def run(folder, *command, text=""):
    done = subprocess.run(command, cwd=folder, input=text, text=True, capture_output=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def messages_of(code):
    return np.random.default_rng(1).integers(0, 2, (3, code.k))


def test_the_equations_mean_what_they_say():
    transform = np.array([[row & column == column for column in range(8)] for row in range(8)])
    inputs = [[0, 0, 0, 1, 0, 1, 1, 0], [0, 0, 0, 0, 1, 1, 0, 0], [0, 0, 0, 0, 0, 0, 0, 1]]
    code = read(SMALL, "constraints")
    assert (code.generator_matrix() == np.array(inputs) @ transform % 2).all()
    assert exported(code, "constraints") == SMALL


@pytest.mark.parametrize("name", CODES)
def test_round_trips(name):
    code = CODES[name]
    found = read(exported(code, "constraints"), "constraints")
    assert (found.k, found.contains(code.generator_matrix()).all()) == (code.k, True)


@pytest.mark.parametrize(
    "text",
    [
        "8 3\nu6 = u5 + u4 + u0\nu5 = u4 + u3\nu2 = u1\nu1 = u0\nu0 = 0",
        "My code\nN = 8, K = 3\nU0=0;\nu[1] = 0; // zero\nu(2) = 0\nu5 = u3 ^ u4\nu6 = u3 # copy",
        "8;3\n$u_0 = 0$\nu_1 &= 0 \\\\\nu_2 = 0\nu_{5} = u_{3} \\oplus u_{4}\nu_6 = u_3.",
    ],
)
def test_frozen_terms_and_other_spellings(text):
    assert read(text, "constraints") == read(SMALL, "constraints")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("8 3\n", "", "line 1: expected the line `n k` first"),
        ("8 3", "200 195", "200 is not a power of two"),
        ("8 3", "8 0", "k must be between 1 and 8"),
        ("u6 = u3\n", "", "5 constraints, found 4; the file may be cut short"),
        ("u6 = u3", "u6 = u3 +", "line 6.*expected a constraint"),
        ("u6 = u3", "u6 = 1", "line 6.*expected a constraint"),
        ("u6 = u3", "u6 = u3 u4", "line 6.*expected a constraint"),
        ("u6 = u3", "u6 = u7", "line 6.*earlier"),
        ("u6 = u3", "u6 = u3 + u3", "line 6.*twice"),
        ("u6 = u3", "u5 = u3", "line 6.*already"),
        ("u6 = u3", "u8 = u3", "line 6.*outside 0..7"),
    ],
)
def test_broken_files_are_named(old, new, words):
    with pytest.raises(InputError, match=words):
        read(SMALL.replace(old, new), "constraints")


@pytest.mark.parametrize("format", ["constraints", "c", "matlab", "latex"])
def test_what_the_formats_cannot_hold_is_said(format):
    with pytest.raises(InputError, match=r"length 200 with 56 shortened.*use generator"):
        exported("5g-ul:200,100", format)
    with pytest.warns(InputWarning, match="do not mark them as a CRC"):
        exported("5g:5,10", format)


def test_a_reordered_code_of_length_128_is_written_as_sent():
    code = load_code("5g-ul:128,40")
    with pytest.warns(InputWarning, match="same words as sent"):
        found = read(exported(code, "constraints"), "constraints")
    assert (found.k, found.contains(code.generator_matrix()).all()) == (40, True)


def test_too_many_terms_are_refused(monkeypatch):
    monkeypatch.setattr(latex_table, "MAX_TERMS", 100)
    with pytest.raises(InputError, match="limit of 100; use --format generator"):
        exported(CODES["dense"], "latex")


@needs("cc")
def test_the_c_encoders_give_our_codewords(tmp_path):
    codes = {**CODES, "long": load_code("rm:1,17")}
    lines = ["#include <stdio.h>", *(f'#include "{name}.h"' for name in [*codes, "pac"])]
    lines += ["static uint8_t in[128], out[1 << 17];", "int main(void) { long i;"]
    bits, expected = "", []
    for name, code in codes.items():
        export(code, "c", tmp_path / f"{name}.h")
        for message in messages_of(code):
            lines += [
                f"for (i = 0; i < {name.upper()}_K; i++) in[i] = getchar() == '1';",
                f"{name}_encode(in, out);",
                f"for (i = 0; i < {name.upper()}_N; i++) putchar('0' + out[i]);",
                "putchar(' ');",
            ]
            bits += "".join(map(str, message))
            expected.append((code.encode(message) + ord("0")).tobytes().decode())
    (tmp_path / "main.c").write_text("\n".join([*lines, "return 0; }\n"]))
    run(tmp_path, "cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "main.c")
    assert run(tmp_path, "./a.out", text=bits).split() == expected


@pytest.mark.parametrize(("file", "name"), [("My */ code.h", "my_code"), ("5g.h", "code_5g")])
def test_the_names_in_a_header_are_identifiers(tmp_path, file, name):
    export("rm:1,3", "c", path := tmp_path / file.replace("/", ""))
    assert f"void {name}_encode(" in path.read_text()


@needs("octave")
def test_the_matlab_encoders_give_our_codewords(tmp_path):
    for name, code in CODES.items():
        export(code, "matlab", tmp_path / f"{name}_code.m")
        np.savetxt(tmp_path / f"{name}.in", messages_of(code), "%d")
    script = "".join(
        f"{name}_code; dlmwrite('{name}.out', encode(load('{name}.in')), ' ');" for name in CODES
    )
    run(tmp_path, "octave", "--no-gui", "--no-init-file", "--quiet", "--eval", script)
    for name, code in CODES.items():
        assert (np.loadtxt(tmp_path / f"{name}.out") == code.encode(messages_of(code))).all()


def test_the_table_holds_the_same_constraints():
    code = CODES["pac"]
    text = re.sub(r"\\(begin|end)\{tabular.*\n", "", exported(code, "latex"))
    text = text.replace("$ \\\\\n& ${} +", " +")
    sums = re.findall(r"\$u_\{(\d+)\} =\$ & \$(.*)\$", text)
    lines = [f"u{row} = {terms}" for row, terms in sums]
    for first, last in re.findall(r"(\d+)(?:--(\d+))?", text.split("~=")[1].split("$u_")[0]):
        lines += [f"u{row} = 0" for row in range(int(first), int(last or first) + 1)]
    assert read("\n".join(["128 64", *lines]), "constraints") == code


@needs("pdflatex")
def test_the_tables_compile_alone_and_stay_within_the_columns_of_a_paper(tmp_path):
    codes = {**CODES, "long": load_code("rm:6,12"), "wide": load_code("5g:10,100,crc24a")}
    for name, code in codes.items():
        export(code, "latex", tmp_path / f"{name}.tex")
    body = "".join(f"\\input{{{name}}}" for name in codes)
    paper = f"\\documentclass[twocolumn]{{article}}\\begin{{document}}{body}Done.\\end{{document}}"
    Path(tmp_path, "paper.tex").write_text(paper)
    for name, pages in (("paper", r"\d\d? pages"), ("monomial", "1 page")):
        log = run(tmp_path, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", name)
        assert "Overfull" not in log
        assert re.search(rf"{name}\.pdf \({pages}", log)
