"""A solution as a theorem that Coq checks. See docs/coq.md.

The file is the library in theories/, which is the same for every solution, and then the solution's
own part: its code, its certificate and the theorem.
"""

import re
from collections.abc import Iterator
from importlib.resources import files
from pathlib import PurePath

from partsym_opt.errors import InputError, shown, warn
from partsym_opt.proving.certificates.proved import require_proved
from partsym_opt.proving.exports.coq_evidence import certificate_lines, code_lines
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.solution import Solution

# Each needs only those before it.
THEORIES = (
    "Statement",
    "Sums",
    "Monomials",
    "Structures",
    "Witness",
    "Codes",
    "Terms",
    "Boxes",
    "Refutation",
    "OrbitModel",
    "Symmetry",
    "MonomialModel",
    "Harper",
    "LevelModel",
    "Checker",
)
_SHAPES = {"any": "Any", "weakly-decreasing": "WeaklyDecreasing", "decreasing": "Decreasing"}
_OWN_IMPORT = re.compile(r"^From Partsym Require .*\n", re.MULTILINE)

_OPENING = """\
(* {claim}

   Written by partsym-opt. Check it with coqc, which must print "Closed under the global context".
   Read the first part, Statement.v, and the theorem at the very end. Coq checks all in between. *)
"""
_THEOREM = """\
End Evidence.

{remark}Theorem main : {claim}.
Proof.
  apply ({rule}).
  vm_cast_no_check (eq_refl true). (* Qed then runs the checker, in Coq's kernel. *)
Qed.

Check main.
Print Assumptions main.
"""
_BOUND_ONLY = "(* The solution holds no code, so this does not say that the bound is reached. *)\n"


def write_coq(solution: Solution) -> Iterator[str]:
    """The parts of one file that `coqc` checks alone, for a solution that `verify` proves."""
    _require_covered(solution)
    require_proved(solution)
    return iter((_OPENING.format(claim=claim_of(solution)), library(), own_part(solution)))


def warn_of_file_name(name: str) -> None:
    """Coq names a module after its file, so `coqc` refuses a name such as m9-t4.v."""
    path = PurePath(name)
    if name and not (path.suffix == ".v" and path.stem.replace("'", "_").isidentifier()):
        warn(
            f"coqc will refuse the name {shown(path.name)}: it must start with a letter, hold only"
            " letters, digits and _, and end in .v, as Proof.v does"
        )


def library() -> str:
    """The statement, the checker and the proof that it is sound, as one text."""
    folder = files("partsym_opt.proving.exports") / "theories"
    return "".join(
        _heading(f"{name}.v") + _OWN_IMPORT.sub("", (folder / f"{name}.v").read_text("ascii"))
        for name in THEORIES
    )


def claim_of(solution: Solution) -> str:
    """What the solution says, in the words of Statement.v."""
    instance = _instance(solution.instance)
    if solution.status == "infeasible":
        return f"no_code {instance}"
    kind = "lower_bound" if solution.information_set is None else "optimum"
    return f"{kind} {instance} {solution.projected_dim:d}"


def own_part(solution: Solution) -> str:
    """What follows the library. Nothing is checked here, so Coq alone decides if it is true."""
    m, rows = solution.instance.m, solution.information_set
    lines = list(certificate_lines(m, solution.certificate))
    remark = ""
    if solution.status == "infeasible":
        rule = "by_checking_no_code _ Evidence.proof"
    elif rows is None:
        rule, remark = "by_checking_bound _ _ Evidence.proof", _BOUND_ONLY
    else:
        rule = "by_checking_optimum _ _ Evidence.witness Evidence.proof"
        lines += code_lines(m, rows)
    opening = _heading("This solution") + "Local Close Scope Z_scope.\n\nModule Evidence.\n"
    theorem = _THEOREM.format(remark=remark, claim=claim_of(solution), rule=rule)
    return opening + "".join(f"{line}\n" for line in lines) + theorem


def _require_covered(solution: Solution) -> None:
    instance = solution.instance
    for found, kind in (
        (instance.structure == "chain", "a chain code"),
        (solution.design is not None, "a design"),
        (instance.blocks is not None, "a block profile"),
    ):
        if found:
            raise InputError(
                f"--format coq cannot state the claims of {kind}; use `partsym verify`, or"
                " --format vipr"
            )


def _instance(instance: Instance) -> str:
    numbers = f"{instance.m:d} {instance.t:d} {instance.r:d} {instance.k:d}"
    strict = "true" if instance.strict else "false"
    return f"(Instance {numbers} {strict} {_SHAPES[instance.structure]})"


def _heading(title: str) -> str:
    return f"\n(* ==================== {title} ==================== *)\n\n"
