"""What is imported, by whom, and when."""

import inspect
import re
import subprocess
import sys

import plain
import pytest

import partsym_opt

HEAVY = {"highspy", "matplotlib", "networkx", "numba", "numpy", "ortools", "pulp"}


def python(code):
    return subprocess.run([sys.executable, "-c", code], check=True, capture_output=True, text=True)


def loaded_by(*arguments):
    out = python(
        "import contextlib, sys; from partsym_opt.cli.main import main\n"
        f"with contextlib.suppress(SystemExit): assert main({list(arguments)}) == 0\n"
        "print(*sys.modules)"
    ).stdout
    return HEAVY & set(out.splitlines()[-1].split())


def test_commands_load_only_what_they_need():
    assert loaded_by("--help") == set()
    assert loaded_by("verify", str(plain.ROOT / "solutions/designs")) == set()
    assert loaded_by("inspect", "rm:2,5", "--projections") == {"numpy"}


@pytest.mark.parametrize("methods", [("cpsat", "ilp"), ("ilp", "cpsat")])
def test_the_solvers_load_in_either_order(methods):
    first = "ortools.sat.python.cp_model" if methods[0] == "cpsat" else "highspy"
    result = python(
        f"import {first}; from partsym_opt import solve\n"
        f"print(*(solve(m=9, t=4, r=5, k=256, method=m).projected_dim for m in {methods * 2}))"
    )
    assert result.stdout == "81 81 81 81\n"


def test_the_public_names_exist_and_are_documented():
    manual = (plain.ROOT / "docs/api.md").read_text()
    for name in partsym_opt.__all__:
        assert getattr(partsym_opt, name) is not None
        assert f"`{name}" in manual


@pytest.mark.parametrize("name", [name for name in partsym_opt.__all__ if name != "ERASED"])
def test_a_public_name_explains_its_arguments_and_has_an_example(name):
    public = getattr(partsym_opt, name)
    assert ">>>" in public.__doc__
    if not (inspect.isclass(public) and issubclass(public, Exception)):
        assert set(inspect.signature(public).parameters) <= set(re.findall(r"\w+", public.__doc__))


def test_decoding_loads_nothing_of_proving():
    loaded = python("import sys; from partsym_opt import AEDecoder, PADecoder; print(*sys.modules)")
    parts = {name.split(".")[1] for name in loaded.stdout.split() if "partsym_opt." in name}
    assert parts == {"codes", "decoders", "errors", "limits"}
