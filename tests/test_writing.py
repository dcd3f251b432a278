"""No output replaces finished work of another kind, and a failed write names its file."""

import errno
import json
import os
import shutil
from pathlib import Path

import pytest

from partsym_opt import InputError, Solution, export, load_code, save_code
from partsym_opt.files.writing import atomic, write_text

V1 = Path(__file__).parent / "data/v1"
STORED = {"results": "results.csv", "solution": "optimal.json", "code": "code.json"}
WRITERS = {
    "solution": lambda path: Solution.load(V1 / "design.json").save(path),
    "code": lambda path: save_code(load_code("rm:1,4"), path),
    "export": lambda path: export("rm:1,3", "mask", path),
}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("stored", STORED)
def test_a_stored_file_gives_way_only_to_its_own_kind(tmp_path, stored, writer):
    path = shutil.copy(V1 / STORED[stored], tmp_path / "out")
    before = path.read_bytes()
    if stored == writer:
        WRITERS[writer](path)
    else:
        with pytest.raises(InputError, match=f"out: it holds .*{stored}"):
            WRITERS[writer](path)
    assert (path.read_bytes() != before) == (stored == writer)
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32-be"])
def test_a_file_that_another_program_saved_is_still_known(tmp_path, encoding):
    results = "My runs\r\n" + (V1 / "results.csv").read_text().upper().replace(",", ";")
    solution = json.dumps({"a": "x" * 10**5} | json.loads((V1 / "optimal.json").read_text()))
    for text in (results, solution):
        (tmp_path / "out").write_text(text, encoding)
        with pytest.raises(InputError, match="would be lost"):
            write_text(tmp_path / "out", "other")


@pytest.mark.parametrize("text", ["", "{", "3 5 6 7\n", "code,first_frame,code_id\n"])
def test_a_file_that_stores_nothing_of_ours_is_replaced(tmp_path, text):
    (tmp_path / "out").write_text(text)
    WRITERS["code"](tmp_path / "out")
    assert load_code(tmp_path / "out") == load_code("rm:1,4")


def test_results_that_appear_meanwhile_are_kept(tmp_path):
    with pytest.raises(InputError, match="would be lost"), atomic(tmp_path / "out"):
        shutil.copy(V1 / "results.csv", tmp_path / "out")


def test_a_failed_write_names_its_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"cannot write .*mine\.json: No space") as caught:
        WRITERS["code"](tmp_path / "mine.json")
    assert caught.value.errno == errno.ENOSPC
    assert list(tmp_path.iterdir()) == []


COMMANDS = [
    "simulate rm:1,3 --channel bec --at 0.4 --max-frames 9 --workers 1",
    "solve -m 3 -t 2 -k 4",
    "design -m 4 -t 2 -k 8 --max-projected 4",
    f"rates {V1 / 'results.csv'}",
    "export rm:1,3 --format mask",
    "tune -m 3 -k 4 --channel bec --at 0.3 --workers 1",
]


@pytest.mark.parametrize("line", COMMANDS)
def test_only_a_figure_gets_the_name_of_a_picture(partsym, tmp_path, line):
    code, out, err = partsym(line, "-o", "fig.PNG")
    assert (code, out, list(tmp_path.iterdir())) == (2, "", [])
    assert "not a picture" in err


@pytest.mark.parametrize("line", COMMANDS[:-1])
def test_the_name_of_another_format_gets_one_warning(partsym, tmp_path, line):
    code, _, err = partsym(line, "-o", "out.xlsx")
    assert (code, err.count("although its name ends in .xlsx")) == (0, 1)
    assert (tmp_path / "out.xlsx").stat().st_size
    assert "warning" not in partsym(line, "-o", "out.txt").err


def test_results_that_are_already_under_a_pictures_name_still_grow(partsym, tmp_path):
    shutil.copy(V1 / "results.csv", tmp_path / "fig.png")
    code, _, err = partsym(COMMANDS[0], "-o", "fig.png")
    assert (code, "is written as plain text" in err) == (0, True)
    assert (tmp_path / "fig.png").stat().st_size > (V1 / "results.csv").stat().st_size


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no full device")
def test_results_are_not_read_from_a_device(partsym):
    code, _, err = partsym(COMMANDS[0], "-o", "/dev/full")
    assert (code, "not a device" in err) == (2, True)
