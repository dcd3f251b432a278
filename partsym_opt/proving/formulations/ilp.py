"""The PuLP back end, on HiGHS. It uses only what PuLP 3.3 and PuLP 4 have in common."""

import math
from typing import Any

import highspy
import pulp

from partsym_opt.errors import CheckError
from partsym_opt.proving.formulations.model import Answer, Deadline, Model

TRUSTED = 10**8  # beyond this, the spacing of doubles nears the solver's tolerances
INTERRUPTIBLE = False


def to_pulp(model: Model) -> tuple[Any, dict[str, Any]]:
    problem = pulp.LpProblem(model.name, pulp.LpMinimize)
    variables = {
        name: problem.add_variable(name, low, high, cat="Integer")
        for name, (low, high) in model.bounds.items()
    }
    problem += 1 * variables[model.objective]
    for name, (terms, sense, rhs) in model.rows.items():
        total = pulp.lpSum(c * variables[variable] for variable, c in terms.items())
        problem += (total == rhs if sense == "=" else total >= rhs), name
    return problem, variables


def minimise(model: Model, deadline: Deadline) -> Answer:
    problem, variables = to_pulp(model)
    problem.solve(pulp.HiGHS(msg=False, gapRel=0, timeLimit=deadline.left))

    # The two PuLPs report statuses differently, so ask HiGHS itself.
    status, info = problem.solverModel.getModelStatus(), problem.solverModel.getInfo()
    if status == highspy.HighsModelStatus.kInfeasible:
        return Answer("infeasible")
    finished = status == highspy.HighsModelStatus.kOptimal
    if not finished and status != highspy.HighsModelStatus.kTimeLimit:
        raise CheckError(f"HiGHS stopped with the status {status.name}")
    bound = math.ceil(info.mip_dual_bound - 1e-3) if math.isfinite(info.mip_dual_bound) else 0
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Answer("unknown", bound=bound)
    values = {name: round(variable.varValue) for name, variable in variables.items()}
    return Answer("optimal" if finished else "feasible", values, bound)
