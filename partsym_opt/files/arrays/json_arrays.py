"""The arrays in a JSON document, each named by its keys, as in `codes.0.frozen`."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from partsym_opt.errors import InputError, shown, warn
from partsym_opt.files.arrays.listing import Listing
from partsym_opt.files.arrays.literals import read_literal
from partsym_opt.files.arrays.names import listed, several, unknown
from partsym_opt.files.lines import require_closed
from partsym_opt.files.text import parse_json

_OBJECT = re.compile(r'[\s\[]*\{\s*"[^"]*"\s*:')


def read_json(text: str, variable: str | None) -> Listing | None:
    """The array whose path ends in `variable`, or the only one. None if the text is not JSON."""
    if not _OBJECT.match(text):
        return None
    try:
        values = dict(_leaves(parse_json(text), ""))
    except (InputError, RecursionError):
        require_closed(text)
        return None  # it may have comments, or be a dictionary of Python
    if variable is None:
        found = {}
        for path, value in values.items():
            with suppress(InputError):
                found[path] = _read(text, path, value)
        paths = [path for path, listing in found.items() if not listing.is_setting] or list(found)
        if not paths:
            raise InputError(f"no key holds an array of numbers; the keys are: {listed([*values])}")
    else:
        paths = [path for path in values if path == variable]
        if not (paths := paths or [path for path in values if path.endswith(f".{variable}")]):
            raise unknown(variable, list(values))
    if len(paths) > 1:
        raise several(paths)
    if variable is None and len(values) > 1:
        warn(f"the key {shown(paths[0])} is read, and the others are skipped")
    return _read(text, paths[0], values[paths[0]])


def _leaves(node: Any, path: str) -> Iterator[tuple[str, Any]]:
    if isinstance(node, list) and any(isinstance(item, dict) for item in node):
        node = dict(enumerate(node))
    if not isinstance(node, dict):
        yield path[1:], node
        return
    for key, value in node.items():
        yield from _leaves(value, f"{path}.{key}")


def _read(text: str, path: str, value: Any) -> Listing:
    key = path.rpartition(".")[2]
    line = 1 + text.count("\n", 0, max(text.find(f'"{key}"'), 0))
    listing = read_literal(json.dumps(value).replace('"', " "), Listing(line, key, key))
    if isinstance(value, str) and (":" in value or not listing.words):
        raise InputError(f"line {line}: {shown(value)} is no array")
    return listing
