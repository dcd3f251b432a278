"""Time limits and Ctrl-C. benchmarks/stopping.py measures how soon they take effect."""

import os
import signal
import sys
import threading

import psutil
import pytest

from partsym_opt import UnfinishedError, design, solve, summarize
from partsym_opt.proving.formulations import cpsat
from partsym_opt.proving.formulations.isolation import run_apart
from partsym_opt.proving.formulations.model import Answer, Deadline

FOREVER = 3600
PATIENCE = 60  # a solver that does not hear Ctrl-C fails its test after so long


def solver_processes():
    children = psutil.Process().children()
    return [one for one in children if one.status() != "zombie" and "serve()" in one.cmdline()[-1]]


@pytest.mark.parametrize("method", ["cpsat", "ilp"])
def test_a_time_limit_covers_building_the_model(method):
    options = {"structure": "decreasing", "model": "monomial", "method": method}
    solution = solve(m=16, t=8, k=30000, time_limit=0.3, **options)
    assert (solution.status, solution.proof) == ("unknown", "none")
    assert not solver_processes()


def test_a_process_hands_back_its_result_or_its_failure():
    assert run_apart(repr, Deadline(FOREVER)).startswith("<partsym_opt")
    with pytest.raises(TypeError, match="Deadline"):
        run_apart(len, Deadline(FOREVER))
    with pytest.raises(UnfinishedError, match="died"):
        run_apart(sys.exit, Deadline(FOREVER))


@pytest.mark.skipif(os.name != "posix", reason="it sends a POSIX signal")
@pytest.mark.parametrize("method", ["cpsat", "ilp", "exact"])
def test_ctrl_c_stops_a_long_search(method):
    question = {"m": 12, "t": 12, "r": 5, "k": 1541, "structure": "weakly-decreasing"}
    timer = threading.Timer(1, signal.raise_signal, [signal.SIGINT])

    def search():
        timer.start()
        solve(**question, method=method, time_limit=PATIENCE)

    try:
        with pytest.raises(KeyboardInterrupt):
            search()
    finally:
        timer.cancel()
    assert not solver_processes()


def test_an_optimal_result_shows_no_bound_of_a_solver_that_gave_up(monkeypatch):
    monkeypatch.setattr(cpsat, "minimise", lambda *_: Answer("unknown"))
    for structure in ("any", "decreasing"):
        method = "cpsat" if structure == "decreasing" else None
        solution = solve(m=9, t=4, r=5, k=256, structure=structure, method=method)
        assert solution.proof == "certificate"
        assert "bound" not in " ".join(solution.findings)


def test_a_design_that_runs_out_of_time_says_what_is_open(monkeypatch):
    def gives_up(model, instance, answer, deadline):
        return answer, None

    monkeypatch.setattr(cpsat, "minimise", lambda *_: Answer("unknown"))
    monkeypatch.setattr("partsym_opt.proving.solving.design.any_proof", gives_up)
    solution = design(m=9, t=4, r=5, k=256, max_projected=88)
    assert (solution.status, solution.proof) == ("feasible", "none")
    assert "fewer words" in solution.reason
    assert "lower bound" not in summarize(solution)
