"""Codes of any length, against brute force on the bits sent."""

import numpy as np
import plain
import pytest

from partsym_opt import (
    InputError,
    InputWarning,
    linear_code,
    load_code,
    projection_dims,
    puncture,
    save_code,
    shorten,
)
from partsym_opt.codes.matching import matched


def words_of(matrix):
    return {tuple(word) for word in plain.span(np.asarray(matrix))}


def random_matrices(count):
    draw = np.random.default_rng(0)
    for _ in range(count):
        n = int(draw.integers(1, 21))
        matrix = draw.integers(0, 2, (draw.integers(1, min(n, 7) + 1), n))
        matrix[0, 0] = 1
        yield draw, matrix


def obeys_the_laws(code, words, folder):
    generator, checks = code.generator_matrix(), code.parity_check_matrix()
    assert words_of(generator) == words
    assert (2**code.k, code.n) == (len(words), len(next(iter(words))))
    assert checks.shape == (code.n - code.k, code.n)
    assert plain.rank(checks) == code.n - code.k
    assert not (generator.astype(int) @ checks.T % 2).any()
    assert (code.encode(np.eye(code.k)) == generator).all()
    assert (code.unencode(generator) == np.eye(code.k)).all()
    near = generator[0] ^ np.eye(code.n, dtype=np.uint8)
    assert code.contains(near).tolist() == [tuple(word) in words for word in near]
    lightest = min(sum(map(int, word)) for word in words if any(word))
    assert code.min_distance_bound <= lightest
    assert code.min_distance in (None, lightest)
    save_code(code, folder / "code.json")
    assert load_code(folder / "code.json") == code


def test_a_matrix_of_any_length_gives_its_span(tmp_path):
    for _, matrix in random_matrices(60):
        code = linear_code(matrix)
        obeys_the_laws(code, words_of(matrix), tmp_path)
        assert linear_code(code.parity_check_matrix(), parity_check=True) == code


@pytest.mark.parametrize(("trim", "gone"), [(puncture, range(5)), (shorten, range(27, 32))])
def test_the_matrix_of_a_trimmed_polar_code_finds_its_mother_again(trim, gone):
    code = trim(load_code("5g:5,14,none"), gone)
    assert linear_code(code.generator_matrix()) == code


def test_puncturing_and_shortening_follow_their_definitions(tmp_path):
    refused = 0
    for draw, matrix in random_matrices(60):
        code, words = linear_code(matrix), words_of(matrix)
        gone = draw.permutation(code.n)[: draw.integers(0, code.n)]
        kept = {tuple(np.delete(word, gone)) for word in words}
        zero = {tuple(np.delete(word, gone)) for word in words if not np.take(word, gone).any()}
        for trim, expected, works in (
            (puncture, kept, len(kept) == len(words)),
            (shorten, zero, len(zero) > 1),
        ):
            if works:
                obeys_the_laws(trim(code, gone), expected, tmp_path)
            else:
                refused += 1
                with pytest.raises(InputError, match=r"loses \d+ of the|no message is left"):
                    trim(code, gone)
    assert 20 < refused < 100


def test_bits_can_be_repeated_and_put_in_another_order(tmp_path):
    mother, positions = load_code("pac:4,7,13"), [*range(15, 1, -1), 5, 5, 9]
    words = words_of(mother.generator_matrix()[:, positions])
    obeys_the_laws(matched(mother, positions), words, tmp_path)


@pytest.mark.parametrize("name", ["5g-ul:50,12", "5g-ul:300,13", "5g-dl:70,12", "5g-dl:50,12"])
def test_5g_codes_obey_the_same_laws(name, tmp_path):
    code = load_code(name)
    obeys_the_laws(code, words_of(code.encode(np.eye(code.k))), tmp_path)


def test_a_whole_code_stays_what_it_was():
    code = load_code("5g:6,20")
    assert puncture(code, []) is shorten(code, []) is code


def test_shortening_says_when_a_crc_stops_being_one():
    with pytest.warns(InputWarning, match="no longer detects"):
        assert shorten(load_code("5g:5,10,crc6"), [31]).k == 9


@pytest.mark.parametrize(
    ("positions", "words"),
    [
        ([8], "position 8 is outside 0..7"),
        ([1, 1], "position 1 appears twice"),
        ([True] + [False] * 7, "not flags"),
        ([0.5], "list of integers"),
        (3, "list of integers"),
        (range(8), "none of the 8 bits"),
        ([0, 1, 2, 3], "ones at 0, 1, 2, 3"),
    ],
)
def test_a_bad_pattern_is_named(positions, words):
    with pytest.raises(InputError, match=words):
        puncture(load_code("rm:1,3"), positions)


def test_projections_are_refused_where_they_do_not_hold():
    code = puncture(load_code("rm:1,3"), [0])
    for ask in (projection_dims, lambda code: code.derivative_dims):
        with pytest.raises(InputError, match="sends 7 bits of a mother code of length 8"):
            ask(code)


def test_a_users_own_generator_gives_their_messages_back():
    for draw, matrix in random_matrices(40):
        code, messages = linear_code(matrix), draw.integers(0, 2, (5, len(matrix)))
        words = messages @ matrix % 2
        if plain.rank(matrix) == len(matrix):
            assert (code.unencode(words, matrix) == messages).all()
        else:
            with pytest.raises(InputError, match="independent codewords"):
                code.unencode(words, matrix)


def test_a_pac_code_is_the_convolution_of_its_profile():
    inputs = np.zeros((16, 32 + 6), int)
    for vector, row in zip(inputs, load_code("rm:2,5").information_set, strict=True):
        vector[row : row + 7] = [1, 0, 1, 1, 0, 1, 1]
    transform = plain.generator(load_code("rm:5,5"))
    assert load_code("pac:5,16,133") == linear_code(inputs[:, :32] @ transform % 2)
