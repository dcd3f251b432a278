"""Run an AFF3CT 3 program on one of our codes, and compare the speeds by processor time."""

import resource
import shlex
import subprocess
import tempfile
import time
import warnings
from functools import partial
from pathlib import Path
from typing import NamedTuple

from measure import best_rates, report_speeds, simulation

from partsym_opt import export, load_code
from partsym_opt.decoders.kernels.compiling import LANES

# At its fastest it sends only the zero word, and so runs neither its source nor its encoder.
ZEROS = "--src-type AZCW"
FAST = "--chn-implem FAST --mdm-implem FAST --dec-implem FAST"
PRECISIONS = {8: "-p 8 --qnt-implem FAST", 32: "-p 32"}
SINGLE = [f"-D SC --dec-simd INTER -F {32 * LANES // bits} {p}" for bits, p in PRECISIONS.items()]


def lists(kind: str, size: int) -> list[str]:
    """The settings of SCL or ASCL: both ways to keep the paths, at both precisions."""
    kinds = (kind, f"{kind}_MEM")
    return [
        f"-D {one} -L {size} --dec-simd INTRA {p}" for one in kinds for p in PRECISIONS.values()
    ]


class Run(NamedTuple):
    errors: int
    frames: int
    seconds: float


class Aff3ct:
    """Its fast decoders need the systematic encoder, so a CRC covers other bits than ours does."""

    def __init__(self, program: Path, code: object, point: float) -> None:
        self._program, self._code, self._point = program.resolve(), load_code(code), point

    def run(self, frames: int, setting: str) -> Run:
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
            command = shlex.split(export(self._code, "aff3ct", Path(folder, "code.pc")))[1:]
            command += ["--crc-implem", "FAST"] * ("--crc-type" in command)
            for flag in ("-m", "-M", "-D", "-L", "--dec-implem") if setting else ("-m", "-M"):
                if flag in command:
                    del command[command.index(flag) : command.index(flag) + 2]
            command = [word for word in command if word != "--enc-no-sys" or not setting]
            command += f"-m {self._point} -M {self._point} -t 1 -e {frames} -n {frames}".split()
            command += ["--ter-freq", "0", *setting.split()]
            before = _seconds_of_children()
            text = subprocess.check_output([self._program, *command], text=True, cwd=folder)
        cells = [line for line in text.splitlines() if "||" in line][-1].replace("|", " ").split()
        return Run(int(cells[4]), int(cells[2]), _seconds_of_children() - before)

    def race(self, title: str, decoder: str, settings: list[str], frames: int, ours: int) -> str:
        """Report our speed beside that of its fastest setting, and return that setting."""
        trial = {one: self._speed(frames // 4, one) for one in settings}
        close = [one for one in settings if trial[one] > 0.8 * max(trial.values())]
        job = {"channel": "awgn", "at": self._point, "decoders": decoder}
        jobs = {one: partial(self._speed, frames, one) for one in close}
        jobs["ours"] = simulation(ours, self._code, time.process_time, **job)
        speeds = best_rates(jobs, rounds=3)
        fastest = max(close, key=speeds.__getitem__)
        report_speeds(f"{title} against {fastest}", speeds["ours"], speeds[fastest])
        return fastest

    def _speed(self, frames: int, setting: str) -> float:
        """Frames a second, without the time that it takes to start."""
        start, whole = (self.run(count, f"{ZEROS} {FAST} {setting}") for count in (1, frames))
        return (whole.frames - start.frames) / (whole.seconds - start.seconds)


def _seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
