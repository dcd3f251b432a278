"""The CP-SAT back end."""

from concurrent.futures import ThreadPoolExecutor, wait

from ortools.sat.python import cp_model

from partsym_opt.errors import CheckError
from partsym_opt.proving.formulations.model import Answer, Deadline, Model

TRUSTED = 2**53  # its search is in 64-bit integers, but it closes the gap in doubles
INTERRUPTIBLE = True

_POLL = 0.1


class _Program(cp_model.CpModel):
    def _add_pre_pep8_methods(self) -> None:
        """Skip making the deprecated aliases, which takes half as long as solving a small model."""


def minimise(model: Model, deadline: Deadline) -> Answer:
    program = _Program()
    variables = {name: program.new_int_var(*span, name) for name, span in model.bounds.items()}
    for terms, sense, rhs in model.rows.values():
        total = cp_model.LinearExpr.weighted_sum(
            [variables[name] for name in terms], list(terms.values())
        )
        program.add_linear_constraint(total, rhs, rhs if sense == "=" else cp_model.INT_MAX)
    program.minimize(variables[model.objective])

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1  # a single worker always finds the same point
    solver.parameters.linearization_level = 2  # the order rows belong in the relaxation
    solver.parameters.catch_sigint_signal = False
    status = cp_model.UNKNOWN
    if model.is_small:  # a thread would cost more than most of these searches
        solver.parameters.max_time_in_seconds = deadline.moment().left
        status = solver.solve(program)
    if not model.is_small or (status in (cp_model.UNKNOWN, cp_model.FEASIBLE) and deadline.left):
        solver.parameters.max_time_in_seconds = deadline.left
        status = _solve_aside(solver, program)

    if status == cp_model.INFEASIBLE:
        return Answer("infeasible")
    if status == cp_model.MODEL_INVALID:
        raise CheckError(f"CP-SAT refused the model: {program.validate()}")
    bound = int(solver.best_objective_bound)
    if status == cp_model.UNKNOWN:
        return Answer("unknown", bound=bound)
    values = {name: solver.value(variable) for name, variable in variables.items()}
    return Answer("optimal" if status == cp_model.OPTIMAL else "feasible", values, bound)


def _solve_aside(solver: cp_model.CpSolver, program: cp_model.CpModel) -> cp_model.CpSolverStatus:
    """Search in another thread, so that this one can hear Ctrl-C."""
    with ThreadPoolExecutor(1) as thread:
        search = thread.submit(solver.solve, program)
        try:
            while not wait([search], _POLL).done:
                pass
        finally:
            while not search.done():  # a search that has yet to start misses the request
                solver.stop_search()
                wait([search], _POLL)
    return search.result()
