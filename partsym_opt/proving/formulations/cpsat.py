"""The CP-SAT back end."""

from concurrent.futures import ThreadPoolExecutor

from ortools.sat.python import cp_model

from partsym_opt.errors import CheckError
from partsym_opt.proving.formulations.model import Answer, Deadline, Model

NAME = "CP-SAT"
TRUSTED = 2**53  # its search is in 64-bit integers, but it closes the gap in doubles


def minimise(model: Model, deadline: Deadline) -> Answer:
    program = cp_model.CpModel()
    variables = {name: program.new_int_var(*span, name) for name, span in model.bounds.items()}
    for terms, sense, rhs in model.rows.values():
        total = cp_model.LinearExpr.weighted_sum(
            [variables[name] for name in terms], list(terms.values())
        )
        program.add_linear_constraint(total, rhs, rhs if sense == "=" else cp_model.INT_MAX)
    program.minimize(variables[model.objective])

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = deadline.left
    solver.parameters.num_workers = 1  # a single worker always finds the same point
    solver.parameters.linearization_level = 2  # the order rows belong in the relaxation
    solver.parameters.catch_sigint_signal = False
    with ThreadPoolExecutor(1) as thread:  # so that Ctrl-C does not wait for the time limit
        try:
            status = thread.submit(solver.solve, program).result()
        finally:
            solver.stop_search()

    if status == cp_model.INFEASIBLE:
        return Answer("infeasible")
    if status == cp_model.MODEL_INVALID:
        raise CheckError(f"{NAME} refused the model: {program.validate()}")
    bound = int(solver.best_objective_bound)
    if status == cp_model.UNKNOWN:
        return Answer("unknown", bound=bound)
    values = {name: solver.value(variable) for name, variable in variables.items()}
    return Answer("optimal" if status == cp_model.OPTIMAL else "feasible", values, bound)
