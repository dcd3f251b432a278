"""Read the rows of a results CSV, as we wrote it or as a spreadsheet saved it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from partsym_opt.channels import CHANNELS
from partsym_opt.decoders.table import is_decoder, named
from partsym_opt.errors import InputError, require_choice, shown, warn
from partsym_opt.evaluation.counts import Counts
from partsym_opt.evaluation.results_rows import (
    BIT_COLUMNS,
    COLUMNS,
    ENSEMBLE_SIZE,
    FINGERPRINT,
    HEADERS,
    Key,
    Label,
    Note,
    Row,
    rows_text,
)
from partsym_opt.files.tables import Table, parse_table, split_cells
from partsym_opt.files.text import decode, located, parse_float, parse_int
from partsym_opt.files.writing import PathLike

_CODE_ID = re.compile(r"c[0-9a-f]{16}")
_NOTE = re.compile(rf"(.+)\s\[({ENSEMBLE_SIZE}(?==[0-9]{{1,9}}\])|{FINGERPRINT})=(\w+)\]", re.I)
_COUNTS = re.compile(r"(.*),(\d{1,30}),(\d{1,30}),(\d{1,30}),(\d{1,30}),(\w+)", re.ASCII)
_BLOCK_BYTES = 2**22
_RESERVED = ("ml", "pa", "sc", "scl", "ae")  # no results file has a user's decoder under these


def is_reserved(decoder: str) -> bool:
    """Whether only our decoder may have this name. Users' files and programs may hold any other."""
    return is_decoder(decoder) and named(decoder).family in _RESERVED


def keeps_name(decoder: str) -> bool:
    """Whether a results file gives this name back as it is."""
    row = Row(Label("code", 2, 1), Key("c" + "0" * 16, "bec", 0.0, decoder, 0), 0, Counts())
    try:
        return parse_results(decode(HEADERS[1] + rows_text([row], 1)))[0] == [row]
    except InputError:
        return False


def own_version(path: PathLike) -> int | None:
    """The version whose header the file starts with, exactly as we write it."""
    try:
        if not Path(path).is_file():
            return None
        with Path(path).open("rb") as stream:
            first = stream.readline(len(HEADERS[2]))
    except OSError:
        return None
    return next((version for version, header in HEADERS.items() if header == first), None)


def is_own_layout(path: PathLike) -> bool:
    """Whether the file starts as we write it. `read_own_layout` then opens it, at any size."""
    return own_version(path) is not None


def read_own_layout(path: PathLike) -> Iterator[Row]:
    """Read block by block, so that a large file of something else fails at its first bad line."""
    with Path(path).open("rb") as stream:
        header, skipped = stream.readline(), 0
        while block := stream.read(_BLOCK_BYTES) + stream.readline(_BLOCK_BYTES):
            if not block.endswith(b"\n") and stream.peek(1):
                raise InputError(f"a line exceeds the limit of {_BLOCK_BYTES >> 20} MiB")
            yield from parse_results(decode(header + block), skipped)[0]
            skipped += block.count(b"\n")


def parse_results(text: str, skipped: int = 0) -> tuple[list[Row], Table]:
    """The rows, without a last line that a crash cut short. `skipped` lines went before them."""
    with located("not a results file"):
        table = parse_table(text, COLUMNS[1])
    rows = []
    known: dict[tuple[str, str], Row] = {}  # most lines differ from an earlier one only in counts
    ours = tuple(table.columns) in COLUMNS.values()
    plain = ours and table.delimiter == ","
    for number, line in table.lines:
        try:
            parts = _COUNTS.fullmatch(line) if plain else None
            if parts and (like := known.get((parts[1], parts[6]))) and like.note is None:
                first, *counts = map(int, parts.groups()[1:5])
                rows.append(_checked(Row(like.label, like.key, first, Counts(*counts))))
                continue
            layout = _fitted(table, line) if ours else table
            if (record := layout.record(line)).get("code_id") != "code_id":  # as cat leaves it
                rows.append(_checked(_row(record, version_of(layout))))
                if parts and version_of(layout) == 1:
                    known[parts[1], parts[6]] = rows[-1]
        except InputError as error:
            if number != table.lines[-1][0] or text.endswith(("\n", "\r")):
                raise InputError(f"line {skipped + number}: {error}") from None
            warn(f"line {skipped + number} was cut short, and is left out")
    return rows, table


def version_of(table: Table) -> int:
    return 2 if all(column in table.columns for column in BIT_COLUMNS) else 1


def _fitted(table: Table, line: str) -> Table:
    """Files of both versions may have been joined, so the place of its code_id decides a line."""
    cells = split_cells(line, table.delimiter)
    for columns in COLUMNS.values():
        last = cells[len(columns) - 1].lower() if len(cells) >= len(columns) else ""
        if last == "code_id" or _CODE_ID.fullmatch(last):
            return replace(table, columns=list(columns))
    return table


def _row(record: Mapping[str, str], version: int) -> Row:
    for column in COLUMNS[1]:
        if column not in record:
            raise InputError(f"{column} is empty")
    counted = ("n", "k", "seed", "first_frame", "frames", "errors", "ml_errors")
    n, k, seed, first, *counts = (parse_int(record[name]) for name in counted)
    identity, channel = record["code_id"].lower(), record["channel"].lower()
    if not _CODE_ID.fullmatch(identity):
        raise InputError(f"{shown(identity)} is not a code_id")
    has_bits = version == 2 and any(column in record for column in BIT_COLUMNS)
    for column in BIT_COLUMNS if has_bits else ():
        if column in record:
            counts.append(parse_int(record[column]))
        elif column != "undetected":
            raise InputError(f"{column} is empty")
    require_choice("channel", channel, CHANNELS)
    decoder, note = record["decoder"].removeprefix("'"), None
    if not counts[0] and (noted := _NOTE.fullmatch(decoder)):
        decoder, note = noted[1], Note(noted[2].lower(), noted[3].lower())
    decoder = decoder.lower() if is_reserved(decoder) else decoder
    key = Key(identity, channel, parse_float(record["point"]), decoder, seed, has_bits)
    return Row(Label(record["code"].removeprefix("'"), n, k), key, first, Counts(*counts), note)


def _checked(row: Row) -> Row:
    if row.key.bit_errors and row.label.k < 1:
        raise InputError("a row with bit errors needs a k of at least 1")
    if rule := "0 <= first_frame" if row.first_frame < 0 else row.counts.broken_rule(row.label.k):
        raise InputError(f"the counts must obey {rule}")
    return row
