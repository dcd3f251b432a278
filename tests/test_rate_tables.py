"""DataFrames, the CSV of `rates`, and tables that were copied from a paper."""

import json

import numpy as np
import pandas
import pytest

from partsym_opt import ErrorRate, InputError, InputWarning, plot, rates, simulate

COPIED = {
    "commas": "Eb/N0,PAC,5G list\n1,0.1,0.2\n1.5,2.5e-3,\n",
    "typed": "Eb/N0, PAC, 5G list\n1, 0.1, 0.2\n1.5, 0.0025, -",
    "spaces": "Table 2. Codes of length 128\nEb/N0 (dB)  PAC  5G list\n1 .1 .2\n1.5 2.5E-03 -",
    "comment": "# Eb/N0 [dB]\tPAC\t5G list\n1\t0.1\t0.2  # the first\n1.5\t0.0025\tnan\n# end",
    "spreadsheet": "EbN0;PAC;5G list\r\n;;\r\n1;0,1;0,2\r\n1,5;2,50E-03;#N/A\r\n",
    "markdown": "| Eb/N0 | PAC | 5G list |\n|--:|--|--|\n| 1 | 10⁻¹ | 0.2 |\n| 1.5 | 2.5·10⁻³ | |",
    "latex": "\\toprule\n$E_b/N_0$ & PAC & 5G list \\\\ \\hline\n1 & $10^{-1}$ & 0.2 \\\\\n"
    "1.5 & $2.5 \\times 10^{-3}$ & -- \\\\\n\\bottomrule",
    "sideways": "Eb/N0 (dB) 1 1.5\nPAC 0.1 2.5\u00d710\u22123\n5G list 0.2 \u2013",
    "long": "name,EbN0,BLER\nPAC,1,0.1\n5G list,1,0.2\nPAC,1.5,0.0025",
}
EXPECTED = [("PAC", 1, 0.1), ("PAC", 1.5, 0.0025), ("5G list", 1, 0.2)]


@pytest.fixture
def read(tmp_path):
    def read(text, *others, **options):
        (tmp_path / "paper.txt").write_text(text, "utf-8")
        return rates([tmp_path / "paper.txt", *others], **options)

    return read


def facts(rows):
    return [(rate.code, rate.point, rate.fer) for rate in rows]


@pytest.mark.parametrize("layout", COPIED)
def test_a_copied_table_gives_its_rates_and_no_counts(read, layout):
    rows = read(COPIED[layout], channel="awgn")
    assert facts(rows) == EXPECTED
    unknown = {rate.to_dict()[key] for rate in rows for key in ("frames", "ci_low", "ci_method")}
    assert unknown == {None}


def test_curves_without_a_name_take_that_of_the_file(read):
    for text in ("0,4 0,01", "0.4, 0.01", "p FER\n0.4 0.01", "point frame error rate\n0.4 0.01"):
        assert facts(read(text, channel="bec")) == [("paper", 0.4, 0.01)]
    assert [rate.code for rate in read("1 0.1 0.2", channel="awgn")] == ["paper (1)", "paper (2)"]


def test_the_channel_is_worked_out_or_asked_for(read):
    faded = ErrorRate("mine", "rayleigh", 1.0, "sc", 10, 1, 0)
    assert read("erasure probability,FER\n0.4,0.1", faded)[-1].channel == "bec"
    assert read("On the BSC\np,FER\n0.04,0.1")[-1].channel == "bsc"
    assert read("Eb/N0,FER\n2,0.1", faded)[-1].channel == "rayleigh"
    with pytest.warns(InputWarning, match="taken as awgn"):
        assert read("Eb/N0,FER\n2,0.1")[-1].channel == "awgn"
    with pytest.warns(InputWarning, match="SNR of paper is taken as Eb/N0"):
        read("SNR,FER\n2,0.1", channel="awgn")
    with pytest.raises(InputError, match="give --channel"):
        read("0.4 0.1")


def test_other_columns_are_never_taken_for_frame_error_rates(read):
    with pytest.warns(InputWarning, match="left out: PAC BER, note"):
        rows = read("Es/N0,Eb/N0,PAC BER,PAC FER,note\n-1,2,0.01,0.1,good", channel="awgn")
    assert facts(rows) == [("PAC FER", 2, 0.1)]
    assert facts(read("e,erasure ML\n0.4,0.1", channel="bec")) == [("erasure ML", 0.4, 0.1)]


def test_counts_in_a_table_give_intervals(read):
    rows = read("Eb/N0 frames errors FER\n2 3000 100 3e-2", channel="awgn")
    assert rows == [ErrorRate("paper", "awgn", 2, "", 3000, 100, 0)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Es/N0,FER\n1,0.1", "are Es/N0"),
        ("Eb/N0,FER\n1,12", "line 2: a rate must be a number between 0 and 1"),
        ("Eb/N0,FER\n1,12%\n2,0.1", "line 2: expected a number, found '12%'"),
        ("Eb/N0 A B\n1 0.1 0.2\n2 0.1", "line 3: the row ends after 2 of 3"),
        ("Eb/N0 A B C\n1 0.1 0.2", "do not match the header"),
        ("Eb/N0,FER,FER\n1,0.1,0.2", "appears twice"),
        ("Eb/N0,BER\n1,0.1", "no frame error rates"),
        ("Eb/N0,frames,errors,FER\n1,100,50,0.01", "are not the rate"),
        ("Eb/N0 1 2\nPAC 0.1", "a name and 2 rates"),
        ("Eb/N0,A,B\nn/a,0.1,0.2\n2,0.1,0.2", "line 2: the point is missing"),
        ("one 0.1 0.2\n2 0.1 0.2", "holds rates, but no point"),
        ("Table 3. BER\nEb/N0,A,B\n1,0.1,0.2", "holds bit error rates"),
        ("some prose", "not a results file"),
        ("code,point,seed,frames,errors,code_id\na,1,0,9,1,c0", "missing: n, k, channel"),
    ],
)
@pytest.mark.filterwarnings("ignore:these columns")
def test_what_is_unclear_is_refused(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text, channel="awgn")


def test_rows_come_back_from_a_data_frame_and_from_the_csv_of_rates(tmp_path, read):
    codes = {"=x, #1": "rm:1,3", "2": "rm:2,3"}
    job = {"channel": "bec", "at": [0, 0.4], "max_frames": 99, "workers": 1}
    measured = simulate(codes, **job, output=tmp_path / "results.csv")
    rows = read(COPIED["commas"], *measured, channel="awgn", output=tmp_path / "rates.csv")
    for source in (pandas.DataFrame(rows), pandas.DataFrame(rows).set_index("point")):
        assert [one.to_dict() for one in rates(source)] == [one.to_dict() for one in rows]
    for source in (tmp_path / "rates.csv", pandas.read_csv(tmp_path / "rates.csv")):
        assert [one.to_dict() for one in rates(source)][-5:] == [one.to_dict() for one in rows][-5:]
    assert rates([tmp_path / "results.csv", tmp_path / "rates.csv"]) == rows
    assert rates(pandas.read_csv(tmp_path / "results.csv"))[2:] == measured[2:]


def test_a_data_frame_may_have_its_curves_in_columns():
    frame = pandas.DataFrame({"PAC": [0.1, 0.0025], "5G list": [0.2, np.nan]}, index=[1, 1.5])
    assert facts(rates(frame, channel="awgn")) == EXPECTED
    axes = plot(frame, channel="awgn").axes[0]
    assert axes.get_legend_handles_labels()[1] == ["PAC", "5G list"]
    assert not axes.collections  # no bars
    assert not axes.texts


def test_the_commands_take_a_table_and_never_overwrite_it(partsym, tmp_path):
    (tmp_path / "paper.dat").write_text(COPIED["commas"])
    assert json.loads(partsym("rates paper.dat --channel awgn --json").out)[0]["errors"] is None
    code, _, err = partsym("plot paper.dat --channel awgn -o paper.dat")
    assert (code, (tmp_path / "paper.dat").read_text()) == (2, COPIED["commas"])
    assert "overwrite the input" in err
