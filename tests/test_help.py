"""Each command's help ends with an example that works in an empty folder."""

import re
import shlex

import pytest

from partsym_opt.cli.main import build_parser, main

COMMANDS = re.findall(r"^ {4}(\w+)", build_parser().format_help(), re.MULTILINE)


def test_the_commands_are_found():
    assert {"solve", "import", "reproduce"} <= set(COMMANDS)


@pytest.mark.parametrize("command", COMMANDS)
def test_the_example_runs(command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit):
        main([command, "--help"])
    example = capsys.readouterr().out.split("\nexample:\n")[1]
    lines = [shlex.split(line) for line in example.replace("\\\n", " ").splitlines()]
    assert ["partsym", command] in [line[:2] for line in lines]
    assert [main(line[1:]) for line in lines] == [0] * len(lines)
