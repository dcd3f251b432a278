"""How far each solver overruns its time limit, and how soon it obeys Ctrl-C. For POSIX systems."""

import argparse
import os
import signal
import subprocess
import sys
import time

from measure import report

LIMIT = 1.0
LARGE = "solve -m 16 -t 9 -k 30001"
COMMANDS = [
    *(
        f"{LARGE} --model monomial --method {method} --structure {structure}"
        for method in ("cpsat", "ilp")
        for structure in ("any", "weakly-decreasing", "decreasing")
    ),
    "solve -m 16 -t 16 -r 4 -k 2500 --structure weakly-decreasing",
    "solve -m 16 -t 16 -k 30001 --structure weakly-decreasing --method exact",
    "solve -m 12 -t 12 -k 1001 --structure weakly-decreasing --model monomial",
    "solve -m 12 -t 12 -r 5 -k 1541 --structure weakly-decreasing --method exact",
    "solve -m 8 -t 8 -r 4 -k 150 --structure weakly-decreasing --method ilp",
    "solve -m 16 -t 2 -k 30001 --structure decreasing --method exact",
    "solve -m 16 -k 30001 --blocks 1,1,1,1,1,1,1,1,1,2,5",
    "design -m 12 -t 1 -k 2048 --max-projected 500",
]


def start(command: str, limit: float) -> subprocess.Popen[bytes]:
    line = [sys.executable, "-m", "partsym_opt", *command.split(), "--time-limit", str(limit)]
    quiet = subprocess.DEVNULL
    return subprocess.Popen(line, stdout=quiet, stderr=quiet, start_new_session=True)


def overrun(command: str) -> str:
    began = time.perf_counter()
    code = start(command, LIMIT).wait()
    return f"overrun {time.perf_counter() - began - LIMIT:.1f} s (exit {code})"


def interrupted(command: str, after: float) -> str:
    process = start(command, 60)
    try:
        return f"finished before Ctrl-C (exit {process.wait(after)})"
    except subprocess.TimeoutExpired:
        os.killpg(process.pid, signal.SIGINT)  # a terminal signals the whole group
    began = time.perf_counter()
    code = process.wait()
    return f"Ctrl-C {time.perf_counter() - began:.1f} s (exit {code})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--after", type=float, default=4, help="seconds before Ctrl-C")
    after = parser.parse_args().after
    for command in COMMANDS:
        report(command, f"{overrun(command)}, {interrupted(command, after)}")


if __name__ == "__main__":
    main()
