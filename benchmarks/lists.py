"""Long lists, the short cut and adaptive lists, on one core by processor time, noise included."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from aff3ct import FAST, PRECISIONS, Aff3ct, lists
from measure import best_rates, report, report_speeds, simulation

from partsym_opt import load_code, save_code, simulate

PAC = "pac:7,64,133"
SIZES = [2**level for level in range(11)]
LOW_POINT = {"channel": "awgn", "at": 3.7, "decoders": "scl:32"}  # of 5g:8,128, near 10^-6

# It runs in a process of its own, on another vector width or another version of the package.
TIMER = """
import json, sys, time
from partsym_opt import simulate
code, channel, point, frames = json.loads(sys.argv[1])
found = {name: [0] for name in frames}
for name, count in [*frames.items()] * 3:
    job = {"channel": channel, "at": point, "decoders": name, "workers": 1}
    simulate(code, max_frames=8, **job)
    start = time.process_time()
    [rate] = simulate(code, max_frames=count, **job)
    speed = count / (time.process_time() - start)
    found[name] = [max(speed, found[name][0]), rate.errors, rate.ml_errors]
print(json.dumps(found))
"""


def timed(code: str, channel: str, point: float, frames: dict, **environment: str) -> dict:
    """For each decoder and its number of frames: frames a second, errors and ML errors."""
    with tempfile.TemporaryDirectory() as folder:
        save_code(load_code(code), path := f"{folder}/code.json")
        command = [sys.executable, "-c", TIMER, json.dumps([path, channel, point, frames])]
        return json.loads(
            subprocess.check_output(command, env=os.environ | environment, cwd=folder)
        )


def curve() -> None:
    frames = {f"scl:{size}": max(2**18 // size, 1024) for size in SIZES}
    for lanes in ("16", "8"):
        found = timed(PAC, "awgn", 0, frames, PARTSYM_LANES=lanes)
        for name, (speed, *_) in found.items():
            ratio = f"{found['scl:32'][0] / speed:.2f}x the time of scl:32"
            report(f"{name} on {PAC} at 0 dB, {lanes} lanes", f"{speed:,.0f} frames/s, {ratio}")


def in_vain() -> None:
    """Where the short cut settles next to nothing. An ensemble of one is the list without it."""
    for code, channel, point in [(PAC, "awgn", -3), (PAC, "bsc", 0.2), ("5g:10,512", "awgn", 0)]:
        for size in (2, 8, 32, 128):
            frames, job = 2**24 // (size * load_code(code).n), {"channel": channel, "at": point}
            jobs = {
                name: simulation(frames, code, time.process_time, decoders=name, **job)
                for name in (f"scl:{size}", f"ae:1x{size}")
            }
            title = f"scl:{size} with and without the short cut, {code}, {channel} {point}"
            report_speeds(title, *best_rates(jobs, rounds=3).values())


def against_release(folder: Path) -> None:
    for code, channel, point, name, frames, more in [
        (PAC, "awgn", 3, "scl:128", 5_000, 200_000),
        (PAC, "awgn", 0, "scl:32", 20_000, 20_000),
        (PAC, "bsc", 0.2, "scl:32", 20_000, 20_000),
        (PAC, "bsc", 0.2, "scl:64", 10_000, 10_000),
        ("5g:8,128", "awgn", 3.5, "scl:32", 20_000, 200_000),
        ("5g:10,512", "awgn", 2, "scl:8", 20_000, 20_000),
        ("5g:10,512", "awgn", 2, "scl:32", 5_000, 5_000),
    ]:
        job = code, channel, point
        speed, *counts = timed(*job, {name: frames}, PYTHONPATH=str(folder.resolve()))[name]
        [ours] = simulate(code, channel=channel, at=point, decoders=name, max_frames=frames)
        title = f"{name} on {code}, {channel} {point}, against the release"
        report_speeds(title, timed(*job, {name: more})[name][0], speed)
        report("  errors and ML errors of each", f"{[ours.errors, ours.ml_errors]} and {counts}")


def against_aff3ct(program: Path, rate_frames: int) -> None:
    for code, point, name, settings, frames, ours in [
        ("5g:10,512", 2, "scl:128", lists("SCL", 128), 400, 4_000),
        ("5g:8,128", 3.5, "scl:32", lists("ASCL", 32), 200_000, 500_000),
        ("5g:10,512", 2.25, "ascl:32", lists("ASCL", 32), 60_000, 200_000),
    ]:
        peer = Aff3ct(program, code, point)
        peer.race(f"{name} on {code} at {point} dB", name, settings, frames, ours)
    for point, frames in ((1.75, rate_frames // 10), (2.25, rate_frames)):
        job = {"channel": "awgn", "at": point, "max_frames": frames, "workers": 1}
        [ours] = simulate("5g:10,512", decoders="ascl:32", **job)
        report(f"errors of ascl:32 at {point} dB", f"{ours.errors} in {ours.frames:,} frames")
        for bits, precision in PRECISIONS.items():  # random words, as ties favour the zero word
            setting = f"--src-implem FAST {FAST} -D ASCL -L 32 --dec-simd INTRA {precision}"
            theirs = Aff3ct(program, "5g:10,512", point).run(frames, setting)
            report(f"  of AFF3CT's in {bits} bits", f"{theirs.errors} in {theirs.frames:,} frames")


def low_point(whole: bool) -> None:
    if whole:
        start = time.perf_counter()
        [rate] = simulate("5g:8,128", max_errors=100, max_frames=10**10, workers=2, **LOW_POINT)
        found = f"{rate.fer:.2g} ({rate.ci_low:.2g} to {rate.ci_high:.2g}), {rate.frames:,} frames"
        report(
            "100 errors on 5g:8,128", f"{found}, {time.perf_counter() - start:.0f} s on two cores"
        )
        return
    job = simulation(10**6, "5g:8,128", time.process_time, **LOW_POINT)
    [speed] = best_rates({"ours": job}, rounds=2).values()
    report("10^8 frames of 5g:8,128 on two cores, estimated", f"{10**8 / speed / 2:.0f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parts = ["curve", "in-vain", "release", "aff3ct", "estimate", "low-point"]
    parser.add_argument("parts", nargs="+", choices=parts)
    parser.add_argument("--release", type=Path, metavar="FOLDER", help="a copy of commit bcb99be")
    parser.add_argument("--aff3ct", type=Path, help="an AFF3CT 3 program, for 8 and 32 bits")
    parser.add_argument("--frames", type=int, default=2 * 10**6, help="for AFF3CT's error rates")
    given = parser.parse_args()
    for peer in {"release", "aff3ct"} & set(given.parts):
        if getattr(given, peer) is None:
            parser.error(f"the part {peer} needs --{peer}")
    runs = {
        "curve": curve,
        "in-vain": in_vain,
        "release": lambda: against_release(given.release),
        "aff3ct": lambda: against_aff3ct(given.aff3ct, given.frames),
        "estimate": lambda: low_point(False),
        "low-point": lambda: low_point(True),
    }
    for part in given.parts:
        runs[part]()


if __name__ == "__main__":
    main()
