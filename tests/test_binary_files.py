""".mat and .npy files: whole, with several arrays, damaged and hostile."""

import io
import pickle
import random
import struct
import zlib

import numpy as np
import pytest
from in_memory import read
from scipy.io import savemat
from scipy.sparse import csc_array

from partsym_opt import InputError, load_code
from partsym_opt.exchange import mat_files

pytestmark = pytest.mark.filterwarnings("ignore::partsym_opt.InputWarning")

RM13 = load_code("rm:1,3")
ORDER = np.array([0, 1, 2, 4, 3, 5, 6, 7])


def mat(variables, **options):
    savemat(stream := io.BytesIO(), variables, **options)
    return stream.getvalue()


def npy(*arrays):
    stream = io.BytesIO()
    for array in arrays:
        np.save(stream, array)
    return stream.getvalue()


@pytest.mark.parametrize("packed", [False, True])
def test_the_one_variable_that_fits_is_read(packed):
    others = {"N": 8, "snr": [1.5, 2.0], "note": "text", "s": {"a": ORDER}, "z": ORDER * 1j}
    data = mat({**others, "Q": ORDER[:, None] + 1.0, "mask": RM13.mask}, do_compression=packed)
    assert read(data, "ranking", k=4) == read(data, "mask") == RM13
    assert read(mat({"I": 3, "G": np.eye(4)}), "minimal", m=3) == RM13
    table = np.stack([np.arange(8), ORDER], axis=1)
    assert read(mat({"T": table}), "ranking", k=4) == read(npy(table), "ranking", k=4) == RM13


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (mat({"Q": ORDER, "P": ORDER[::-1], "N": 8}), {}, r"\(Q, P\).*--variable"),
        (mat({"Q": ORDER}), {"variable": "P"}, "names are: Q"),
        (mat({"code": {"Q": ORDER}}), {}, "variables are: code.*struct"),
        (mat({"Q": ORDER * 1j}), {"variable": "Q"}, "real numbers"),
        (mat({"Q": ORDER / 2}), {}, "entry 2: expected an integer, found 0.5"),
        (mat({"Q": ORDER})[:-9], {}, "cut short"),
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM", {}, "-v7"),
        (npy(ORDER, ORDER), {}, "second array"),
        (npy(ORDER), {"variable": "Q"}, "leave out --variable"),
        (npy(ORDER).replace(b"(8,), }       ", b"(8,9999999), }"), {}, "not a complete"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_named(data, options, words):
    with pytest.raises(InputError, match=words):
        read(data, "ranking", k=4, **options)


def test_no_pickle_is_loaded(tmp_path):
    class Trap:
        def __reduce__(self):
            return open, (str(tmp_path / "sprung"), "w")

    for data in (npy(np.array([Trap()])), pickle.dumps(Trap())):
        with pytest.raises(InputError):
            read(data, "generator")
    assert not (tmp_path / "sprung").exists()


def test_a_small_file_cannot_unpack_to_a_huge_one(monkeypatch):
    monkeypatch.setattr(mat_files, "MAX_UNPACKED_BYTES", 2**20)
    packed = zlib.compress(bytes(2**21))
    with pytest.raises(InputError, match="limit of 1 MiB"):
        read(mat({}) + struct.pack("<II", 15, len(packed)) + packed, "mask")
    with pytest.raises(InputError, match="size limits"):
        read(mat({"H": csc_array((2**20, 2**10))}), "parity-check", variable="H")


def test_a_sparse_matrix_cannot_point_outside_itself():
    data = mat({"G": csc_array(np.eye(2))})
    assert read(data, "generator").k == 2
    with pytest.raises(InputError, match="damaged"):
        read(
            data.replace(struct.pack("<3i", 0, 1, 2), struct.pack("<3i", 0, 2**30, 0)), "generator"
        )


def damaged(draw):
    """A whole file with a few bytes changed, and perhaps its end cut off."""
    matrix = RM13.generator_matrix()
    format, data = draw.choice(
        [
            ("ranking", mat({"Q": ORDER, "c": np.array([1, "a"], object)})),
            ("generator", mat({"G": csc_array(matrix * 1.0), "N": 8})),
            ("generator", mat({"G": csc_array(matrix > 0)})),
            ("mask", mat({"a": RM13.mask}, do_compression=True)),
            ("generator", npy(matrix)),
        ]
    )
    data = bytearray(data)
    for _ in range(draw.randint(1, 3)):
        at = draw.randrange(6 if data[0] == 0x93 else 124, len(data))
        data[at] = draw.choice((0, 1, 5, 14, 15, 127, 255, draw.randrange(256)))
    return format, bytes(data[: draw.choice((None, None, draw.randrange(len(data))))])


def test_a_damaged_file_gives_a_code_or_one_message():
    draw, messages = random.Random(0), []
    for _ in range(500):
        format, data = damaged(draw)
        try:
            read(data, format, k=4)
        except InputError as error:
            messages.append(str(error))
    assert 300 < len(messages) < 500
    assert not any("\n" in message for message in messages)
