"""Codes as people paste them from programs, consoles and papers."""

import random
import re
import warnings
from pathlib import Path

import pastes
import pytest
from in_memory import read

from partsym_opt import InputError, InputWarning, import_code, load_code, load_results

FOLDER = Path(__file__).parent / "data" / "pastes"
RM13, RM14 = load_code("rm:1,3"), load_code("rm:1,4")
CLEAN = [
    *(("indices", text) for text in pastes.INDICES),
    *(("mask", text) for text in pastes.MASKS),
    *(("ranking", text) for text in pastes.RANKINGS),
    *(("generator", text) for text in pastes.GENERATORS),
    ("minimal", r"$\mathcal{I}_{\min} = \{3\}$"),
    ("minimal", "I_min = 3"),
    ("monomials", "M = {1, x1, x2, x3}"),
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("format", "text"), CLEAN)
def test_a_paste_is_read_without_a_word(format, text):
    sizes = {"ranking": {"k": 4}, "minimal": {"m": 3}, "monomials": {"m": 3}}.get(format, {})
    assert read(text, format, **sizes) == RM13
    assert read(text.replace("\n", "\r\n"), format, m=3, k=4) == RM13


@pytest.mark.parametrize("text", pastes.NOTED_INDICES)
def test_what_is_passed_over_is_pointed_out(text):
    with pytest.warns(InputWarning, match="skipped|taken as"):
        assert read(text, "indices") == RM13


@pytest.mark.filterwarnings("ignore::partsym_opt.InputWarning")
@pytest.mark.parametrize(("format", "text", "words"), pastes.DOUBTFUL)
def test_a_paste_with_a_likely_reading_is_read_with_a_warning(format, text, words):
    with pytest.warns(InputWarning, match=words):
        assert read(text, format, **{"k": 4} if format == "ranking" else {}) == RM13


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", pastes.SOURCES)
def test_with_a_name_the_rest_of_a_source_file_is_ignored(text):
    assert read(text, "ranking", k=4, variable="Q") == RM13


@pytest.mark.parametrize("change", pastes.CHANGES)
def test_a_later_change_to_the_named_array_is_refused(change):
    with pytest.raises(InputError, match="line 3"):
        read(f"Q = [0, 1, 2, 4, 3, 5, 6, 7]\nx = 1\n{change}", "ranking", k=4, variable="Q")


def test_json_keys_are_chosen_by_their_paths():
    text = '{"a": {"rows": [3, 5, 6, 7]}, "b": {"rows": [7]}}'
    assert read(text, "indices", variable="a.rows") == RM13
    with pytest.raises(InputError, match=r"\(a.rows, b.rows\)"):
        read(text, "indices", variable="rows")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("margin", ["\t", " ", ",", ";", ",,", "| "])
def test_a_frozen_set_keeps_its_0_in_any_column(margin):
    assert read("".join(f"{margin}{row}\n" for row in (0, 1, 2, 4)), "frozen", m=3) == RM13


@pytest.mark.parametrize(
    ("name", "options", "code", "words"),
    [
        ("indented.txt", "frozen -m 3", "rm:1,3", ""),
        ("ranking-in-rows.m", "ranking -k 4", "rm:1,3", "columns"),
        ("grouped.txt", "indices", "rm:1,3", "groups"),
        ("vec.jl", "indices", "rm:1,3", ""),
        ("sparse.mat", "parity-check", "rm:1,3", ""),
        ("packed-words-96.h", "mask --ones-frozen --lsb-first", "5g:7,96,none", ""),
        ("rank-of-each-row.txt", "scores -k 16", "5g:5,16,none", ""),
        ("error-counts.txt", "scores -k 4", "rm:1,3", ""),
        ("script-with-if.m", "ranking -k 4 --variable Q", "rm:1,3", "counting from 1"),
        ("header-with-struct.h", "ranking -k 4 --variable order", "rm:1,3", ""),
        ("json-with-string.json", "frozen -m 3 --variable frozen", "rm:1,3", ""),
        ("call-argument.py.txt", "frozen -m 3 --variable frozen", "rm:1,3", ""),
        ("key-value.txt", "mask --variable info_mask", "rm:1,3", ""),
        ("imin-with-n.txt", "minimal -m 3", "rm:1,3", "skipped"),
        ("positions.sv", "indices", "rm:1,3", ""),
        ("pac-profile.txt", "mask --taps 133", "pac:5,16,133", "skipped"),
    ],
)
def test_forms_from_real_files(partsym, name, options, code, words):
    outcome = partsym(f"import --format {options} -o code.json", FOLDER / name)
    assert load_code("code.json") == load_code(code)
    assert words in outcome.err if words else not outcome.err


@pytest.mark.filterwarnings("ignore::partsym_opt.InputWarning")
@pytest.mark.parametrize(("format", "text", "words"), pastes.REFUSED)
def test_a_paste_that_means_more_than_its_numbers_is_refused(format, text, words):
    with pytest.raises(InputError, match=words):
        read(text, format, **{"k": 4} if format in ("ranking", "aff3ct") else {})


@pytest.mark.filterwarnings("ignore::partsym_opt.InputWarning")
@pytest.mark.parametrize(
    ("names", "format", "options", "code"),
    [
        ("frozen-1based.txt", "frozen", {"m": 3, "one_based": True}, RM13),
        ("info-1based.txt", "indices", {"one_based": True}, RM13),
        ("plus-one.m c-wrapped.h np-wrapped.txt", "indices", {}, RM14),
        ("plus-one.m", "indices", {"one_based": True}, RM14),
        ("c-comment.h comment.m range.m np-repr.txt np-int64.txt", "indices", {}, RM13),
        ("index-with-remark.csv", "indices", {}, RM13),
        ("ranking-1based.txt plus-one-ranking.m c-oneline.h", "ranking", {"k": 4}, RM13),
        ("continuation.m np-array.txt table-pairs.tsv ranking.mat", "ranking", {"k": 4}, RM13),
        ("generator.txt", "generator", {}, RM13),
        ("bitstring.txt", "mask", {}, RM13),
        ("hex.txt", "mask", {}, load_code("rm:2,5")),
        ("imin.txt", "minimal", {"m": 7}, load_code("imin:7,27")),
    ],
)
def test_stored_pastes(names, format, options, code):
    for name in names.split():
        assert import_code(FOLDER / name, format, **options) == code


@pytest.mark.parametrize(
    ("name", "options", "status", "words"),
    [
        ("frozen-1based.txt", "frozen -m 3", 0, "give --one-based"),
        ("info-1based.txt", "indices", 2, "--one-based"),
        ("info-1based.txt", "indices -m 3", 2, "give --one-based"),
        ("info-1based.txt", "indices -m 4", 0, "give --one-based and -m 3"),
        ("ranking-1based.txt", "ranking -k 4", 0, "counting from 1"),
        ("pandas-header.csv", "indices", 0, "pandas"),
        ("two-masks.csv", "mask", 0, "matrix"),
        ("generator.txt", "mask -m 3", 2, "matrix"),
        ("imin.txt", "indices", 2, "--format minimal"),
        ("packed-words-96.h", "mask --ones-frozen", 0, "give --lsb-first"),
        ("rank-of-each-row.txt", "ranking -k 16", 0, "--format scores"),
        ("error-counts.txt", "ranking -k 4", 2, "--format scores"),
        ("population.mat", "mask", 2, "'A' is 3 x 8, so it holds 3 masks"),
        ("transposed-generator.txt", "generator", 2, "looks transposed"),
        ("x0.txt", "monomials -m 3", 2, "x0, x1, ... are our x1, x2"),
    ],
)
def test_known_slips_get_one_message(partsym, name, options, status, words):
    outcome = partsym(f"import --format {options} -o code.json", FOLDER / name)
    assert (outcome.code, outcome.err.count("\n")) == (status, 1)
    assert words in outcome.err
    assert Path("code.json").exists() == (status == 0)


@pytest.mark.parametrize(
    ("format", "text", "words"),
    [
        ("indices", "4\n3 5 6 7", "line 1 may give the size"),
        ("indices", "3 5 6 7\n0 1 2 4", "every row"),
        ("indices", "frozen = [3 5 6 7]", "suggests --format frozen"),
        ("mask", "0001\n0111", "like a matrix"),
        ("mask", "0,0\n0,0\n0,0\n1,0", "decimal points"),
        ("generator", "0 0 0 1 0 1 1 1", "--format mask"),
    ],
)
def test_a_likely_slip_that_may_be_meant_gets_a_warning(format, text, words):
    with pytest.warns(InputWarning, match=words):
        read(text, format)


@pytest.mark.filterwarnings("ignore::partsym_opt.InputWarning")
@pytest.mark.parametrize(
    ("text", "format", "m", "rows", "words"),
    [
        ("0\n3\n5\n6\n7", "indices", None, (0, 3, 5, 6, 7), "pandas"),
        ("frozen = [0 1 2 4]", "indices", 3, (0, 1, 2, 4), "--format frozen"),
        ("frozen\n0 1 2 4", "indices", 3, (0, 1, 2, 4), "--format frozen"),
        ("I_min = [3]", "indices", 3, (3,), "--format minimal"),
        ("info = [3 5 6 7]", "frozen", 3, (0, 1, 2, 4), "--format indices"),
        ("0 1 1 1\n0 0 0 1", "mask", None, (1, 2, 3, 7), "several masks"),
        ("[0 1; 0 1; 0 1; 0 1]", "mask", None, (1, 3, 5, 7), "several masks"),
        ("[0 0; 1 0; 0 1; 1 1]'", "mask", 3, (2, 5, 6, 7), "transposed"),
        ("511\n1,255", "indices", None, (1, 255, 511), "two numbers"),
    ],
)
def test_what_may_be_meant_as_it_stands_is_not_refused(text, format, m, rows, words):
    with pytest.warns(InputWarning, match=words):
        assert read(text, format, m=m).information_set == rows


@pytest.mark.filterwarnings("ignore::partsym_opt.InputWarning")
def test_a_transposed_mask_is_read_in_the_order_that_is_closer_to_decreasing():
    code = load_code("5g:6,20,none")
    square = code.mask.astype(int).reshape(8, 8)
    for matrix in (square, square.T):
        assert read(f"{matrix.tolist()}'", "mask") == code


@pytest.mark.filterwarnings("ignore::partsym_opt.InputWarning")
def test_long_lines_are_read_like_short_ones():
    code = load_code("rm:1,14")
    for separator in (" ", ",", ";", ".0;", " | "):
        rows = "\n".join(separator.join(map(str, row)) for row in code.generator_matrix()[-3:])
        assert read(rows, "generator").information_set == code.information_set[-3:]
    assert read("0" * (2**17 - 1) + "1", "mask").information_set == (2**17 - 1,)
    assert read(f"[{';'.join(map(str, code.frozen_set))}]'+1", "frozen", m=14) == code


@pytest.mark.filterwarnings("ignore::partsym_opt.InputWarning")
def test_flags_settle_what_has_two_readings():
    script = "N = 8;\nfrozen = [0 1 2 4];\ninfo = [3 5 6 7];"
    table = "info,frozen\n3,0\n5,1\n6,2\n7,4"
    for text in (script, table):
        assert read(text, "indices", variable="info") == RM13
        assert read(text, "frozen", m=3, variable="frozen") == RM13
        with pytest.raises(InputError, match=r"no array is named 'Q'.*frozen"):
            read(text, "indices", variable="Q")
    assert read("0 0 0 1\n0 1 1 1", "mask", m=3) == read("0 0 0 1\n0 1 1 1", "mask", k=4) == RM13
    assert read("0x00 0x01", "mask", m=1).n == 2
    assert read("0x00 0x01", "mask").n == 16


def test_a_named_array_is_read_from_a_script_that_computes_others():
    script = "N = 2^3;\nR = 4 / N;\ninfo = [3 5 6 7];\nfrozen = setdiff(0:N-1, info);\n"
    with warnings.catch_warnings(action="ignore"):
        assert read(script, "indices", variable="info") == RM13
        for change in ("info(1) = 4;", "info = info + 1;", "last = info.pop()", "x = pop!(info)"):
            with pytest.raises(InputError, match="line 5"):
                read(script + change, "indices", variable="info")


def test_k_confirms_a_set_that_is_written_in_groups():
    assert read("[[3], [5, 6, 7]]", "indices", k=4) == RM13
    assert read("[[0], [1, 2], [4, 8, 3]]", "frozen", m=4, k=10).k == 10


def test_a_ranking_in_a_set_is_read_as_it_is_written():
    with pytest.warns(InputWarning, match="a set has no order"):
        assert read("Q := Set([0, 1, 2, 4, 3, 5, 6, 7]);", "ranking", k=4) == RM13


@pytest.mark.filterwarnings("ignore::partsym_opt.InputWarning")
def test_a_wrapped_mask_need_not_be_weakly_decreasing():
    mask = load_code("rm:3,6").mask.astype(int)
    mask[[3, 60]] = 1, 0
    text = "\n".join(" ".join(map(str, row)) for row in mask.reshape(4, 16))
    code = read(text, "mask")
    assert (code.mask.tolist(), code.weakly_decreasing) == (mask.tolist(), False)


@pytest.mark.filterwarnings("ignore::partsym_opt.InputWarning")
@pytest.mark.parametrize("text", ["0117177F", "01 17 17 7f", "{0x0117u,\n 0x177Fu}"])
def test_hexadecimal_masks(text):
    assert read(text, "mask") == load_code("rm:2,5")


@pytest.mark.filterwarnings("ignore::partsym_opt.InputWarning")
def test_the_5g_table_in_the_layouts_that_it_is_copied_in():
    rows = [set(load_code(f"5g:7,{k},none").information_set) for k in range(1, 129)]
    order = [min(more - less) for less, more in zip([set(), *rows], rows, strict=False)][::-1]
    printed = "\n".join(
        "\t".join(f"{rank}\t{order[rank]}" for rank in range(line, 128, 16)) for line in range(16)
    )
    by_index = "".join(f"{row},{order.index(row)}\n" for row in range(128))
    header = "Table 5.3.1.2-1: Polar sequence\n" + "W(Q_i)\tQ_i\t" * 8
    for text in (printed, f"{header}\n{printed}", f"index,reliability\n{by_index}"):
        assert read(text, "ranking", k=50) == load_code("5g:7,50,none")


@pytest.mark.parametrize(
    ("settings", "outcome"),
    [
        ("# * Channel ---\n#  ** Type = AWGN", "awgn"),
        ("# * Channel ---\n#  ** Type = BSC\n# * Modem ---\n#  ** Type = OOK", "bsc"),
        ("# * Modem ---\n#  ** Type = QAM\n#  ** Bits per symbol = 2", "awgn"),
        ("# * Modem ---\n#  ** Type = QAM\n#  ** Bits per symbol = 4", "modulation 'QAM'"),
        ("# channel = BSC", "bsc"),
        ("# * Channel ---\n#  ** Type = OPTICAL", "channel 'OPTICAL'"),
        ('command=aff3ct --chn-type "RAYLEIGH_USER"', "channel 'RAYLEIGH_USER'"),
    ],
)
def test_a_trace_keeps_its_channel(tmp_path, settings, outcome):
    path = tmp_path / "trace.txt"
    path.write_text(f"{settings}\n# Eb/N0 || FRA | FE\n 0.1 || 1000 | 100\n")
    if " " not in outcome:
        assert load_results(path)[0].channel == outcome
        return
    with pytest.raises(InputError, match=outcome):
        load_results(path)


def test_a_fading_trace_is_drawn(partsym):
    assert partsym("plot -o rates.png", FOLDER / "rayleigh-trace.txt").code == 0


def mutated(draw):
    """A paste with a few pieces of others put in, or pieces of its own taken out."""
    known = [*CLEAN, *(case[:2] for case in pastes.REFUSED)]
    known += [("indices", text) for text in pastes.NOTED_INDICES]
    known += [("aff3ct", "8\nawgn\n*\n7 6 5 3 4 2 1 0"), ("partsym-codes", "4 3\n1 0")]
    known += [("alist", "4 1\n1 4\n1 1 1 1\n4\n1\n1\n1\n1\n1 2 3 4"), ("frozen", "0 1 2 4")]
    format, text = draw.choice(known)
    for _ in range(draw.randint(1, 3)):
        other, at = draw.choice(known)[1], draw.randint(0, len(text))
        start = draw.randrange(len(other))
        piece = other[start : start + draw.choice((0, 1, 1, 2, 5, 20))]
        text = text[:at] + piece + text[at + draw.choice((0, 0, 1, 3, 10)) :]
    return draw.choice(known)[0] if draw.random() < 0.2 else format, text


def test_any_text_gives_a_code_or_one_message():
    draw, codes = random.Random(0), 0
    for _ in range(800):
        format, text = mutated(draw)
        sizes = draw.choice(({}, {"m": 3}, {"m": 3, "k": 4}))
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            try:
                codes += read(text, format, **sizes).k > 0
            except InputError as error:
                message = str(error)
                assert "\n" not in message, text
    assert 40 < codes < 600


def test_the_manuals_recipes_run(partsym):
    manual = (Path(__file__).parents[1] / "docs" / "formats.md").read_text()
    recipes = manual.split("\n## ")[1]
    quoted = re.findall(r"holds `(.*?)`", recipes)
    for name, text in zip(("design.m", "frozen.h", "imin.txt"), quoted, strict=True):
        Path(name).write_text(text)
    Path("workspace.mat").write_bytes((FOLDER / "ranking.mat").read_bytes())
    outcomes = [partsym(line) for line in re.findall(r"^partsym ([^#|\n]*)", recipes, re.MULTILINE)]
    assert {(outcome.code, outcome.err) for outcome in outcomes} == {(0, "")}
    assert Path("info.txt").read_text() == "4 6 7 8\n"
    assert [outcomes[4].out, outcomes[-1].out] == ["1 1 1 0 1 0 0 0\n", "27\n"]
