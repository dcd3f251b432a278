"""The commands of docs/paper-figure.md work as they are printed, with smaller budgets."""

import csv
import re
import shlex

import plain

from partsym_opt import load_results


def test_the_page_leads_from_nothing_to_its_figure(partsym, tmp_path):
    page = (plain.ROOT / "docs/paper-figure.md").read_text().replace("\\\n", " ")
    page = page.replace("--max-frames 4e6", "--max-frames 300 --workers 1")
    page = page.replace("figure.png", "figure.tex").replace("--at-fer 3e-3", "--at-fer 0.08")
    printed = {}
    for line in re.findall(r"^partsym (.*)", page, re.MULTILINE):
        code, printed[line.split()[0]], _ = partsym("", *shlex.split(line))
        assert code == 0, line
    assert list(printed) == ["inspect", "simulate", "plot", "rates", "theory"]
    assert max(rate.frames for rate in load_results("results.csv")) == 300
    assert "3120" in printed["inspect"]
    assert "6.174e-05" in printed["theory"]
    crossed = list(csv.DictReader(printed["rates"].splitlines()))
    assert [1 < float(row["point"]) < 2.5 for row in crossed] == [True] * 6
    legend = re.findall(r"addlegendentry\{(.*)\}", (tmp_path / "figure.tex").read_text())
    assert legend[:2] + legend[-3:] == [
        "PAC, ML",
        "RM(3,7), ML",
        "RM(3,7): union estimate to weight 24",
        "normal approximation, (128,64)",
        "converse, (128,64)",
    ]
