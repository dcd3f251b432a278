"""Exit codes when the standard streams are missing, full, or without a reader."""

import errno
import io
import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from partsym_opt.cli.main import main

V1 = Path(__file__).parent / "data/v1"


def into(target, line, *more):
    command = [sys.executable, "-m", "partsym_opt", *line.split(), *more]
    with target:
        return subprocess.run(command, stdout=target, stderr=subprocess.PIPE)


def pipe_without_reader():
    reader, writer = os.pipe()
    os.close(reader)
    return os.fdopen(writer)


def test_a_broken_pipe_does_not_hide_a_false_certificate(tmp_path):
    for number in range(150):  # their lines overflow the buffer before the false one is reached
        shutil.copy(V1 / "optimal.json", tmp_path / f"{number:060}.json")
    assert into(pipe_without_reader(), "verify", tmp_path).returncode == 141
    false = (V1 / "design.json").read_text().replace('"projected_dim": 4', '"projected_dim": 3')
    (tmp_path / "z.json").write_text(false)
    result = into(pipe_without_reader(), "verify", tmp_path)
    assert (result.returncode, result.stderr) == (1, b"")


@pytest.mark.parametrize("line", ["bounds -m 200", "export rm:4,9 --format generator"])
def test_output_that_was_cut_off_stops_the_command_and_never_exits_0(line):
    result = into(pipe_without_reader(), line)
    assert (result.returncode, result.stderr) == (141, b"")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no full device")
@pytest.mark.parametrize(
    "line", ["bounds -m 3", "bounds -m 200", "export rm:4,9 --format generator"]
)
def test_a_full_disk_is_named_once(line):
    result = into(Path("/dev/full").open("w"), line)  # noqa: SIM115
    assert result.returncode == 2
    [message] = result.stderr.splitlines()
    assert message.startswith(b"partsym: error: cannot write standard output: No space")


@pytest.mark.parametrize(("platform", "code"), [("win32", 141), ("linux", 2)])
def test_windows_has_another_word_for_a_closed_pipe(monkeypatch, platform, code):
    class Closed(io.StringIO):
        def write(self, _):
            raise OSError(errno.EINVAL, "Invalid argument")

    system = SimpleNamespace(platform=platform, stdout=Closed(), stderr=io.StringIO())
    monkeypatch.setattr("partsym_opt.cli.streams.sys", system)
    assert main(["bounds", "-m", "2"]) == code


@pytest.mark.parametrize("missing", ["stdout", "stderr"])
def test_commands_run_without_a_stream(tmp_path, monkeypatch, missing):
    monkeypatch.chdir(tmp_path)
    other = io.StringIO()
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, None if name == missing else other)
    line = "simulate rm:1,3 --channel bec --max-frames 9 --workers 1 -o r.csv --at"
    assert [main([*line.split(), point]) for point in ("0.5", "7")] == [0, 2]
    assert main(["bounds", "-m", "2"]) == 0
    assert getattr(sys, missing) is None
    assert ("partsym: error" in other.getvalue()) == (missing == "stdout")
