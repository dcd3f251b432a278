"""Atomic output that never replaces other work, and text that stays text in a spreadsheet."""

import csv
import io
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from partsym_opt.errors import InputError
from partsym_opt.files.stored import Kind, kind_of, stored_kind

PathLike = str | os.PathLike[str]

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'", "#", "`")  # or a comment, or a fence


class WriteError(InputError, OSError):
    """The system refused a write, such as on a full disk. The message names the file."""


def require_writable(path: PathLike) -> Path:
    """Refuse an output file that could not be written, before work is spent on it."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"cannot write {target}: it is a folder")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {target}: the folder {target.parent} does not exist")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise InputError(f"cannot write {target}: permission denied")
    return target


def require_output(path: PathLike, kind: Kind | None = None) -> Path:
    """Refuse now what `atomic` would refuse later, for an output of this kind.

    Results, a solution or a code give way only to their own kind. None is every other output.
    """
    target = require_writable(path)
    if (stored := stored_kind(target)) not in (None, kind):
        lost = "simulation results" if stored == "results" else f"a {stored}"
        raise InputError(
            f"cannot write {target}: it holds {lost}, which would be lost;"
            " choose another name, or delete the file first"
        )
    return target


def require_apart(output: PathLike, source: PathLike) -> None:
    if (
        require_writable(output).exists()
        and Path(source).exists()
        and Path(source).samefile(output)
    ):
        raise InputError(f"cannot write {output}: that would overwrite the input")


def require_folder(path: PathLike) -> Path:
    """Refuse an output folder that could not be made, without making it yet."""
    folder = Path(path)
    nearest = next(one for one in (folder, *folder.absolute().parents) if one.exists())
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise InputError(f"cannot write into {folder}: {nearest} is not a writable folder")
    return folder


def make_folder(path: PathLike) -> Path:
    folder = require_folder(path)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot use {folder} as a folder: {error.strerror}") from None
    return folder


@contextmanager
def writing_to(path: PathLike) -> Iterator[None]:
    """Name the file in any failure of the system inside the block."""
    try:
        yield
    except (BrokenPipeError, WriteError):
        raise
    except OSError as error:
        named = WriteError(f"cannot write {path}: {error.strerror or error}")
        named.errno = error.errno
        raise named from None


@contextmanager
def atomic(path: PathLike, kind: Kind | None = None) -> Iterator[BinaryIO]:
    """Open a file whose content replaces `path` only if the block finishes.

    A stored file is replaced only if `kind` says that the content is of the same kind.
    """
    target = require_output(path, kind)
    with writing_to(path):
        if target.exists() and not target.is_file():  # a pipe or device must not be replaced
            with target.open("wb") as stream:
                yield stream
            return
        target = target.resolve()
        scratch = target.with_name(f".{secrets.token_hex(8)}.partsym-tmp")
        try:
            with scratch.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                require_output(path, kind)  # it may have appeared while the block ran
                shutil.copymode(target, scratch)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)


def write_text(path: PathLike, text: str) -> None:
    """Write atomically. The text itself shows which kind of file it may replace."""
    data = text.encode()
    with atomic(path, kind_of(data)) as stream:
        stream.write(data)


def one_line(text: str) -> str:
    """Replace line breaks and control characters, which would escape a line or a comment."""
    return "".join(c if c.isprintable() else "?" for c in text)


def table_lines(rows: Sequence[Sequence[str]]) -> list[str]:
    """The rows of a table for people, with its columns aligned."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """Format rows as CSV. An apostrophe keeps a spreadsheet from running text as a formula."""

    def cell(value: object) -> object:
        if isinstance(value, str):
            return ("'" if value.startswith(_FORMULA_STARTS) else "") + one_line(value)
        return int(value) if isinstance(value, bool) else value

    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(cell, row) for row in rows)
    return buffer.getvalue()
