"""Run Coq on many small cases at once, against a library that is compiled only once."""

import re
import subprocess

from partsym_opt.proving.exports.coq import own_part

PREAMBLE = """From Coq Require Import List ZArith. Import ListNotations.
Require Import Proof.
"""


def coqc(folder, name):
    """Compile a file, and return all that Coq prints."""
    command = ["coqc", "-noglob", name]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return result.stdout + result.stderr


def run(folder, text):
    """Run commands after the library, which `folder` holds as Proof.vo."""
    (folder / "Cases.v").write_text(PREAMBLE + text)
    return coqc(folder, "Cases.v")


def accepted(solution, claim):
    """A case that compiles only if Coq proves the solution's theorem, and that is `claim`."""
    return f"{_theorem(solution)}\nDefinition stated : {claim} := main.\n"


def refused(solution):
    """A case that compiles only if all of it is well formed, but the checker says no."""
    before, _ = _theorem(solution).split("\nQed.")
    return f"{before}\nFail Qed. Abort."


def check_all(folder, cases):
    """`cases` maps a description to a case. A failure names the first case that went wrong."""
    modules = [
        f"Module Case{at}. Open Scope Z_scope. {' '.join(case.split())} End Case{at}.\n"
        for at, case in enumerate(cases.values())
    ]
    try:
        run(folder, "".join(modules))
    except AssertionError as error:
        line = int(re.search(r"line (\d+)", str(error))[1])
        raise AssertionError(list(cases)[line - PREAMBLE.count("\n") - 1]) from error


def _theorem(solution):
    return own_part(solution).partition("Check main.")[0]
