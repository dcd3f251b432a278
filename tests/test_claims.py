"""Every claim names the codes that it is about, since other linear codes may do better."""

from pathlib import Path

import pytest

import partsym_opt as ps

DATA = Path(__file__).parent / "data"


def test_a_linear_code_exists_where_no_monomial_code_does():
    message = ps.verify(ps.solve(m=5, t=5, r=2, k=2, method="exact")).message
    assert message.endswith("no monomial code exists")
    code = ps.linear_code([[1] * 32, [c.bit_count() % 2 for c in range(32)]])
    assert (code.k, code.degree, code.derivative_dims) == (2, 1, (1,) * 5)


@pytest.mark.parametrize(
    ("name", "family", "claims"),
    [
        ("v1/optimal", "monomial code", 1),
        ("v1/infeasible", "decreasing monomial code", 1),
        ("v1/design", "decreasing monomial code", 3),
        ("v2/blocks-design", "decreasing monomial code with the blocks [2, 2, 3]", 3),
        ("v2/chain", "chain of extended BCH codes", 1),
    ],
)
def test_verify_and_the_summary_name_the_family(name, family, claims):
    solution = ps.Solution.load(DATA / f"{name}.json")
    assert ps.verify(solution).message.count(f"no {family} ") == claims
    status = next(line for line in ps.summarize(solution).split("\n") if line.startswith("status"))
    assert ("these chains" if solution.chain else family.replace("code", "codes")) in status


def test_a_frontier_names_the_family(partsym):
    out = partsym("design -m 4 -t 3 -k 8 --strict --frontier").out
    assert "among these strict decreasing monomial codes" in out


@pytest.mark.parametrize("name", ["v1/code", "v2/code-crc"])
def test_a_code_file_holds_no_proof(partsym, name):
    code, out, err = partsym("verify", DATA / f"{name}.json")
    assert (code, out) == (2, "")
    assert "holds a code with no proof" in err
