"""Lists of instances, in CSV or JSON."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from partsym_opt.errors import InputError, shown, warn
from partsym_opt.files.tables import Table, column_name, parse_flag, parse_table, split_cells
from partsym_opt.files.text import located, parse_json, parse_power, read_text
from partsym_opt.files.writing import PathLike
from partsym_opt.proving.problem.instance import Instance, parse_blocks, pose

_REQUIRED = ("m", "t", "k")
_COLUMNS = (*_REQUIRED, "r", "strict", "structure", "blocks", "min_distance", "bound_only")
_REMARKS = ("name", "note")
_LIST_START = re.compile(r'\s*\[|\s*\{\s*"instances"\s*:\s*\[', re.IGNORECASE)

Record = Callable[[], Mapping[str, Any]]  # reading a row can fail, which spoils only that row


@dataclass(frozen=True)
class Entry:
    line: int
    instance: Instance
    bound_only: bool


def read_instances(
    path: PathLike, defaults: Mapping[str, Any], min_distance: int | None = None
) -> tuple[list[Entry], list[tuple[int, str]]]:
    """The good rows, and the line and fault of each bad one.

    `defaults` fill empty cells. So does `min_distance`, unless the row names another structure.
    """
    with located(path):
        text = read_text(path)
        is_json = text.lstrip()[0] in "[{"
        records = list(_json_records(text) if is_json else _csv_records(text))
        if not records:
            raise InputError("the file lists no instances")
    entries, faults = [], []
    unknown: set[str] = set()
    for line, read in records:
        try:
            record = read()
            unknown |= record.keys() - {*_COLUMNS, *_REMARKS}
            own_structure = column_name(str(record.get("structure", "chain")))
            if min_distance is not None and own_structure == "chain":
                record = {"min_distance": min_distance, **record}
            entries.append(_entry(line, {**defaults, **record}))
        except InputError as error:
            faults.append((line, str(error)))
    if unknown:
        warn(f"{path}: ignoring the columns {', '.join(map(shown, sorted(unknown)))}")
    return entries, faults


def _csv_records(text: str) -> Iterator[tuple[int, Record]]:
    try:
        table = parse_table(text, _REQUIRED)
    except InputError as without_t:
        try:
            table = parse_table(text, ("m", "blocks", "k"))
        except InputError:
            raise without_t from None
    return ((number, partial(_csv_record, table, line)) for number, line in table.lines)


def _csv_record(table: Table, line: str) -> dict[str, str]:
    record = table.record(line)
    if "blocks" in record:  # the comma of "3,4" is no decimal comma here
        record["blocks"] = split_cells(line, table.delimiter)[table.columns.index("blocks")]
    return record


def _json_records(text: str) -> Iterator[tuple[int, Record]]:
    document = parse_json(text)
    if not (start := _LIST_START.match(text)):
        if "format" in document:
            raise InputError("expected a list of instances, not a solution or code file")
        yield 1, partial(_json_record, document)
        return
    items = document if isinstance(document, list) else next(iter(document.values()))
    at, line, counted = start.end(), 1, 0
    for item in items:
        while text[at] in ", \t\r\n":
            at += 1
        line, counted = line + text.count("\n", counted, at), at
        yield line, partial(_json_record, item)
        at = json.JSONDecoder().raw_decode(text, at)[1]


def _json_record(item: Any) -> dict[str, Any]:
    if not isinstance(item, dict):
        raise InputError(f"expected an object with m, t and k, found {shown(item)}")
    if len(set(map(column_name, item))) < len(item):
        raise InputError("a key appears twice")
    return {column_name(key): value for key, value in item.items() if value not in (None, "")}


def _entry(line: int, record: Mapping[str, Any]) -> Entry:
    def cell(name: str, parse: Callable[[str], Any]) -> Any:
        if name not in record:
            raise InputError(f"{name} is missing")
        with located(name):
            return parse(str(record[name]).strip())

    blocks = cell("blocks", parse_blocks) if "blocks" in record else None
    m, k = cell("m", parse_power), cell("k", parse_power)
    t = cell("t", parse_power) if "t" in record or not blocks else None
    r = cell("r", parse_power) if "r" in record else m
    structure = cell("structure", column_name).replace("_", "-")
    distance = cell("min_distance", parse_power) if "min_distance" in record else None
    instance = pose(m, t, r, k, cell("strict", parse_flag), structure, blocks, distance)
    return Entry(line, instance, cell("bound_only", parse_flag))
