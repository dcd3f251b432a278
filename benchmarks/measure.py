"""Timing that a busy machine disturbs little, and one way to print a result."""

import time
from collections.abc import Callable

Clock = Callable[[], float]


def seconds(job: Callable[[], object], clock: Clock = time.perf_counter) -> float:
    start = clock()
    job()
    return clock() - start


def best_rates(jobs: dict[str, Callable[[], float]], rounds: int = 7) -> dict[str, float]:
    """Each job returns its frames per second. They take turns, and each keeps its best round."""
    best = dict.fromkeys(jobs, 0.0)
    for _ in range(rounds):
        for name, job in jobs.items():
            best[name] = max(best[name], job())
    return best


def simulation(
    frames: int, code: object, clock: Clock = time.perf_counter, **options: object
) -> Callable[[], float]:
    """A job that runs the whole simulator, random draws included, on one worker by default."""
    from partsym_opt import simulate

    def run(count: int) -> object:
        return simulate(code, max_frames=count, **{"workers": 1, **options})

    run(8)  # compiles
    return lambda: frames / seconds(lambda: run(frames), clock)


def report(name: str, value: str) -> None:
    print(f"{name:<62} {value}", flush=True)


def report_speeds(name: str, ours: float, peer: float) -> None:
    report(name, f"{ours:,.0f} and {peer:,.0f} frames/s, {ours / peer:.2f}x")
