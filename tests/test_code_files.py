"""Code files of all versions, and the names of codes."""

import json
from pathlib import Path

import numpy as np
import plain
import pytest

from partsym_opt import InputError, MonomialCode, linear_code, load_code, save_code
from partsym_opt.codes.minimal import minimal_set

DATA = Path(__file__).parent / "data"
LINEAR = json.loads((DATA / "v2/code-linear.json").read_text())
CRC = json.loads((DATA / "v2/code-crc.json").read_text())
SENT = json.loads((DATA / "v3/code-uplink.json").read_text())
MATRIX = [[1, 0, 0, 0, 1, 0, 1, 1], [0, 1, 0, 0, 1, 1, 1, 0], [0, 0, 1, 0, 1, 1, 0, 1]]


@pytest.mark.parametrize(
    ("fixture", "code"),
    [
        ("v1/code.json", linear_code(plain.generator(load_code("rm:1,3")))),
        ("v2/code-linear.json", linear_code(MATRIX)),
        ("v2/code-crc.json", load_code("5g:5,10,crc6")),
        ("v3/code-uplink.json", load_code("5g-ul:50,12")),
        ("v3/code-downlink.json", load_code("5g-dl:70,12")),
        ("v3/code-crc.json", load_code("5g:4,5,0xb")),
    ],
)
def test_stored_files_open_and_are_written_alike(tmp_path, fixture, code):
    assert load_code(DATA / fixture) == code
    save_code(code, tmp_path / "code.json")
    assert (tmp_path / "code.json").read_text() == (DATA / fixture).read_text()


def test_random_codes_keep_their_span(tmp_path):
    draw = np.random.default_rng(0)
    for m in [1, 2, 3, 4, 5, 6] * 10:
        matrix = draw.integers(0, 2, (draw.integers(1, 2**m), 2**m))
        matrix[0, 0] = 1
        save_code(linear_code(matrix), tmp_path / "code.json")
        back = load_code(tmp_path / "code.json")
        assert back.k == plain.rank(matrix) == plain.rank([*matrix, *back.generator_matrix()])


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (LINEAR | {"min_distance": 8}, "unknown key 'min_distance'"),
        (LINEAR | {"crc": "crc6"}, "unknown key 'dynamic_frozen'"),
        (LINEAR | {"format": "partsym-code/1"}, "unknown key 'dynamic_frozen'"),
        (LINEAR | {"format": "partsym-code/4"}, "newer than this release"),
        (LINEAR | {"m": 15}, "limit of 14"),
        (LINEAR | {"information_set": [2, 1, 3]}, "must ascend"),
        (LINEAR | {"dynamic_frozen": []}, "from 1 to n - k"),
        (LINEAR | {"dynamic_frozen": [[4, 96]]}, r'must be \[row, "hex"\]'),
        (LINEAR | {"dynamic_frozen": [[8, "60"]]}, "between 0 and 7"),
        (LINEAR | {"dynamic_frozen": [[4, "6"]]}, "needs 2 lower-case hex digits"),
        (LINEAR | {"dynamic_frozen": [[4, "70"]]}, "and no others"),
        (LINEAR | {"dynamic_frozen": [[4, "00"]]}, "must depend on earlier rows"),
        (LINEAR | {"dynamic_frozen": [[3, "60"]]}, "outside the information set"),
        (LINEAR | {"dynamic_frozen": [[4, "60"], [4, "60"]]}, "must ascend"),
        (SENT | {"n": 27}, "n is 27, but 50 positions follow"),
        (SENT | {"n": 1, "positions": [64]}, "position 64 is outside"),
        (SENT | {"n": 1, "positions": [0]}, "loses 11 of the 12 message bits"),
        (SENT | {"n": 0, "positions": []}, "n must be at least 1"),
        (SENT | {"interleaver": [0, 0]}, "each of 0 to 17 once"),
        (SENT | {"interleaver": [*range(18)][::-1]}, "only on earlier rows"),
        (SENT | {"format": "partsym-code/2"}, "unknown key"),
        (CRC | {"crc": None}, "the CRC must be one of"),
        (CRC | {"crc": "crc16"}, "leave no payload"),
    ],
)
def test_damaged_files_are_refused(tmp_path, document, words):
    (tmp_path / "code.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match=words):
        load_code(tmp_path / "code.json")


@pytest.mark.parametrize("command", ["inspect", "verify"])
@pytest.mark.parametrize("remark", ["", "Here is the file:\n\n"])
def test_json_in_a_markdown_fence_is_named(partsym, command, remark):
    Path("c.json").write_text(f"{remark}```json\n{(DATA / 'v1/optimal.json').read_text()}```\n")
    assert "Markdown fence" in partsym(f"{command} c.json").err


def test_the_minimal_set_of_every_decreasing_code_is_the_least_that_names_it():
    for m in (1, 2, 5):
        for rows in plain.decreasing_sets(m):
            code = MonomialCode(m, rows)
            least = minimal_set(code)
            assert load_code(f"imin:{m},{','.join(map(str, least))}") == code
            assert plain.closure(m, least) == code
            for row in least if len(least) > 1 else ():
                assert plain.closure(m, set(least) - {row}) != code
    assert minimal_set(MonomialCode(2, [1, 3])) is None
