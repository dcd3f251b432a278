"""SC in one compiled loop gives each frame the outcome that it has in a `Transmission`."""

import pytest

from partsym_opt import load_code
from partsym_opt.evaluation.batch import Batch, run_batch
from partsym_opt.evaluation.one_pass import takes_one_pass


@pytest.mark.parametrize(
    "name", ["rm:2,6", "ebch:6,24", "5g:7,64", "5g:10,512,none", "5g-dl:140,30", "5g-ul:200,100"]
)
@pytest.mark.parametrize(("first", "last"), [(0, 1), (0, 600), (1003, 1110)])
def test_one_pass_gives_the_outcomes_of_a_transmission(name, first, last):
    code, points = load_code(name), [0.0, 1.5]
    assert takes_one_pass(code, "awgn", ["sc"])
    assert not takes_one_pass(code, "awgn", ["sc", "sc:exact"])
    alone = run_batch(Batch(code, "awgn", 5, first, last, {"sc": points}))
    shared = run_batch(Batch(code, "awgn", 5, first, last, {"sc": points, "sc:exact": [0.0]}))
    assert list(alone) == [("sc", point) for point in points]
    for place, outcomes in alone.items():
        assert outcomes.tolist() == shared[place].tolist()
    assert last == 1 or 0 < (alone["sc", 1.5] > 0).sum() < last - first
