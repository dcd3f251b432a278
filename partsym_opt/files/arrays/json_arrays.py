"""The arrays in a JSON document, each named by its keys, as in `codes.0.frozen`."""

import json
import re
from collections.abc import Iterator
from typing import Any

from partsym_opt.errors import InputError, shown, warn
from partsym_opt.files.arrays.listing import Listing, several, unknown
from partsym_opt.files.arrays.literals import read_literal
from partsym_opt.files.lines import require_closed
from partsym_opt.files.text import parse_json

_OBJECT = re.compile(r'[\s\[]*\{\s*"[^"]*"\s*:')  # {"key":
_ARRAY = re.compile(
    r"""  [\[\s]+ (?: "?[\d-] | true | false | \] )     # [3, 5] or [true, false]
        | " (?: [\[\d][\d\s,;\]]{6,} | 0x\w{6,} ) "     # "3 5 6 7" or "0x0117177F"
    """,
    re.X,
)


def read_json(text: str, variable: str | None) -> Listing | None:
    """The array whose path ends in `variable`, or the only one. None if the text is not JSON."""
    try:
        values = dict(_leaves(parse_json(text), "")) if _OBJECT.match(text) else {}
    except (InputError, RecursionError):
        require_closed(text)
        return None  # it may have comments, or be a dictionary of Python
    if variable is None:
        paths = [path for path, value in values.items() if _ARRAY.match(value)]
    else:
        ends = [path for path in values if f".{path}".endswith(f".{variable}")]
        paths = [variable] if variable in values else ends
    if values and not paths and variable is not None:
        raise unknown(variable, list(values))
    if len(paths) > 1:
        raise several(paths)
    if not paths:
        return None
    if variable is None and len(values) > 1:
        warn(f"the key {shown(paths[0])} is read, and the others are skipped")
    key = paths[0].rpartition(".")[2]
    line = 1 + text.count("\n", 0, max(text.find(f'"{key}"'), 0))
    return read_literal(values[paths[0]].replace('"', " "), Listing(line, key, key))


def _leaves(node: Any, path: str) -> Iterator[tuple[str, str]]:
    """Each value that holds no object, as text."""
    if isinstance(node, list) and dict in map(type, node):
        node = dict(enumerate(node))
    if isinstance(node, dict):
        for key, value in node.items():
            yield from _leaves(value, f"{path}.{key}")
    else:
        yield path[1:], json.dumps(node)
