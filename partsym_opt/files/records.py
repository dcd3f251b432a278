"""Typed access to the versioned JSON documents that this package stores."""

import json
from collections.abc import Collection
from typing import Any

from partsym_opt.errors import InputError, NewerFormatError, require_int, shown


def require_format(document: Any, *versions: str) -> None:
    """Check the `format` key, telling a newer version from a foreign file."""
    found = document.get("format") if isinstance(document, dict) else None
    if found in versions:
        return
    expected = versions[-1]
    family = expected.partition("/")[0]
    if isinstance(found, str) and found.startswith(family + "/"):
        raise NewerFormatError(
            f"format {shown(found)} is newer than this release, which reads {expected};"
            " upgrade partsym-opt"
        )
    raise InputError(f"expected format {expected}, found {shown(found)}")


def require_keys(name: str, record: Any, keys: Collection[str]) -> dict[str, Any]:
    """Return `record` if it is an object with exactly these keys."""
    if not isinstance(record, dict):
        raise InputError(f"{name} must be an object, not {shown(record)}")
    for key in keys:
        if key not in record:
            raise InputError(f"{name} lacks the key {key!r}")
    for key in record:
        if key not in keys:
            raise InputError(f"{name} has the unknown key {shown(key)}")
    return record


def require_list(name: str, value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{name} must be a list, not {shown(value)}")
    return value


def require_ints(name: str, value: Any) -> tuple[int, ...]:
    for item in require_list(name, value):
        if type(item) is not int:
            require_int(f"each entry of {name}", item)
    return tuple(value)


def optional_int(name: str, value: Any) -> int | None:
    return None if value is None else require_int(name, value)


def dump(document: dict[str, Any]) -> str:
    """One top-level key a line: easy to read at the top, and compact where it is long."""
    lines = []
    for key, value in document.items():
        text = json.dumps(value)
        if len(text) > 2000:
            text = json.dumps(value, separators=(",", ":"))
        lines.append(f'  "{key}": {text}')
    return "{\n" + ",\n".join(lines) + "\n}\n"
