"""The picture of a code, read back cell by cell."""

import os
from collections import Counter
from dataclasses import replace
from math import comb

import numpy as np
import plain
import pytest
from matplotlib.colors import to_rgb

import partsym_opt as ps
from partsym_opt import plot_code


def cells_by_label(axes):
    """For each entry of the legend, the cells that have its colour, counted line by line."""
    cells, legend = np.asarray(axes.images[0].get_array()).reshape(-1, 3), axes.get_legend()
    return {
        text.get_text(): np.flatnonzero((cells == to_rgb(patch.get_facecolor())).all(1)).tolist()
        for text, patch in zip(legend.get_texts(), legend.get_patches(), strict=True)
    }


@pytest.mark.parametrize("name", ["rm:1,3", "pac:5,16,133", "ebch:5,21", "5g:6,20"])
def test_the_colours_agree_with_what_the_inputs_of_codewords_do(name):
    code = ps.load_code(name)
    transform = np.array([[c & ~i == 0 for c in range(code.n)] for i in range(code.n)], int)
    inputs = code.generator_matrix() @ transform % 2
    shown = {
        label.split()[0]: rows for label, rows in cells_by_label(plot_code(name).axes[0]).items()
    }
    assert shown["information"] == inputs.argmax(axis=1).tolist()
    assert shown["frozen"] == np.flatnonzero(~inputs.any(axis=0)).tolist()
    assert sum(map(len, shown.values())) == code.n
    assert len(shown.get("CRC", ())) == 11 * name.startswith("5g")


def test_a_matched_code_shows_its_mother_with_parity_checks_apart_from_the_crc():
    axes = plot_code("5g-ul:50,12").axes[0]
    assert "length 64" in axes.get_title()
    assert cells_by_label(axes)["CRC (6)"] == list(range(58, 64))
    assert any(label.startswith("dynamic") for label in cells_by_label(axes))


def test_a_solution_shows_its_orbits_and_the_rows_that_the_flow_chose():
    solution = ps.Solution.load(plain.ROOT / "solutions/paper/m9-t4-r5-k256.json")
    rows = plot_code(solution).axes[0]
    orbit = {i: (f"{i:09b}"[:4].count("0"), f"{i:09b}"[4:].count("0")) for i in range(512)}
    taken = Counter(orbit[i] for i in solution.information_set)
    written = {text.get_position()[::-1]: text.get_text() for text in rows.child_axes[0].texts}
    for l, j in {one for one in orbit.values() if sum(one) <= 5}:
        count, size = taken[l, j], comb(4, l) * comb(5, j)
        assert written[l, j] == (str(size) if count == size else f"{count}\nof {size}")
    chosen = [i for i in solution.information_set if orbit[i] == (2, 3)]
    assert cells_by_label(rows)["of these, from orbits taken in part (4)"] == chosen


def test_orbit_counts_alone_give_the_orbits_alone(tmp_path):
    solution = ps.solve(m=100, t=50, k=2**99 + 7, bound_only=True)
    [axes] = plot_code(solution, tmp_path / "p.pdf").axes
    partial = [(l, j) for l, j, n in solution.orbit_counts if n < comb(50, l) * comb(50, j)]
    assert cells_by_label(axes)["in part, by the flow"] == [51 * l + j for l, j in partial]
    assert (tmp_path / "p.pdf").read_bytes().startswith(b"%PDF")
    with pytest.raises(ps.InputError, match="do not fit"):
        plot_code(replace(solution, orbit_counts=((60, 0, 1),)))


@pytest.mark.parametrize(("name", "words"), [("optimal", "minimal set"), ("bound-only", "status")])
def test_the_command_draws_and_describes(partsym, tmp_path, name, words):
    code, out, _ = partsym("inspect --plot p.png", plain.ROOT / f"tests/data/v1/{name}.json")
    assert (code, words in out) == (0, True)
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.skipif(os.name != "posix", reason="pipes have no file names there")
def test_the_command_draws_from_a_pipe(partsym, tmp_path):
    reading, writing = os.pipe()
    with os.fdopen(writing, "w") as stream:
        stream.write(ps.solve(m=4, t=3, k=8).to_json())
    with os.fdopen(reading):
        code, out, _ = partsym(f"inspect --plot p.png /dev/fd/{reading}")
    assert (code, "[16,8," in out) == (0, True)
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("source", "name", "words"),
    [
        ("rm:1,3", "p.tex", "ends in .png"),
        ("rm:1,3", "missing/p.png", "does not exist"),
        (plain.ROOT / "tests/data/v1/infeasible.json", "p.png", "holds no code"),
    ],
)
def test_what_cannot_be_drawn_is_refused(tmp_path, source, name, words):
    with pytest.raises(ps.InputError, match=words):
        plot_code(source, tmp_path / name)
    assert not list(tmp_path.iterdir())
