import numpy as np
import plain
import pytest

from partsym_opt import InputError, MLDecoder, PADecoder, load_code, projection, projection_dims
from partsym_opt.codes.bch import extended_bch
from partsym_opt.codes.chain import chain_code
from partsym_opt.codes.linear import linear_code


@pytest.mark.parametrize(
    "code",
    [
        chain_code(6, [11, 9, 1]),
        extended_bch(5, 21),
        load_code("5g:5,12,crc6"),
        linear_code(np.random.default_rng(0).integers(0, 2, (15, 32))),
        linear_code([[1, 0, 0, 1]]),
    ],
    ids=repr,
)
def test_the_dimensions_are_the_ranks_of_the_projected_generators(code):
    matrix, positions = code.generator_matrix(), np.arange(code.n)
    ranks = {b: plain.rank(matrix ^ matrix[:, positions ^ b]) for b in range(1, code.n)}
    assert projection_dims(code) == ranks
    assert {b: len(projection(code, b)) for b in ranks} == ranks


def test_pa_sees_every_cheap_direction_of_a_chain():
    code = chain_code(9, [57, 51, 15, 1])
    cheap, dims = PADecoder(code, 16).directions[:7], projection_dims(code)
    assert {b: dims[b] for b in cheap} == dict.fromkeys(range(64, 512, 64), 82)


@pytest.mark.parametrize(
    "use",
    [MLDecoder, projection_dims, lambda code: PADecoder(code, 1), lambda code: projection(code, 1)],
)
def test_what_is_no_code_is_refused(use):
    with pytest.raises(InputError, match="expected a code, not 3"):
        use(3)
