"""Atomic output that never replaces other work, and text that stays text in a spreadsheet."""

import csv
import io
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, Literal

from partsym_opt.errors import InputError, warn
from partsym_opt.files.stored import Kind, kind_of, stored_kind

PathLike = str | os.PathLike[str]
Output = Kind | Literal["figure", "table"] | None  # None is any other text or array

_PICTURES = (".png", ".pdf", ".svg", ".eps", ".jpg", ".jpeg", ".gif", ".tif", ".tiff", ".webp")
_NEVER_WRITTEN = (
    ".xlsx",
    ".xls",
    ".ods",
    ".docx",
    ".zip",
    ".gz",
    ".npz",
    ".h5",
    ".parquet",
    ".pkl",
)
_SOMETIMES_WRITTEN = (".csv", ".json", ".npy", ".mat", ".tex", ".alist")
_ENDINGS = {"results": ".csv", "table": ".csv", "solution": ".json", "code": ".json"}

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


def require_output(path: PathLike, kind: Output = None) -> Path:
    """Refuse now what `atomic` would refuse later, for an output of this kind.

    Results, a solution or a code give way only to their own kind. Without a kind, the name's
    ending is not judged yet.
    """
    target = require_writable(path)
    if (stored := stored_kind(target)) not in (None, kind):
        lost = "simulation results" if stored == "results" else f"a {stored}"
        raise InputError(
            f"cannot write {target}: it holds {lost}, which would be lost;"
            " choose another name, or delete the file first"
        )
    if kind == "results" and target.exists() and not target.is_file():
        raise InputError(
            f"cannot write {target}: results are read back, so they need a file, not a device or"
            " a pipe"
        )
    if kind not in (None, "figure"):
        _require_fitting_name(target, kind, is_new=stored is None)
    return target


def _require_fitting_name(target: Path, kind: Output, is_new: bool) -> None:
    """Whoever names a picture wants one, and is refused. Any other odd name gets a warning.

    A file that already holds our work under a picture's name is still extended or replaced.
    """
    ending, ours = target.suffix.lower(), _ENDINGS.get(kind or "")
    content = ours[1:].upper() if ours else "text"
    if ending in _PICTURES and is_new:
        advice = f"end the name in {ours}" if ours else "choose another ending"
        advice += ", and draw it with plot" if kind == "results" else ""
        raise InputError(
            f"cannot write {target}: this output is {content}, not a picture; {advice}"
        )
    if ending in _PICTURES + _NEVER_WRITTEN:
        warn(f"{target.name} is written as plain text, although its name ends in {ending}")
    elif ours not in (None, ending) and ending in _SOMETIMES_WRITTEN:
        warn(f"{target.name} is written as {content}, although its name ends in {ending}")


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
    if nearest != folder and folder.suffix.lower() in _PICTURES + _SOMETIMES_WRITTEN:
        warn(f"{folder} will be a folder with several files, although it is named like one file")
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
def atomic(path: PathLike, kind: Output = None) -> Iterator[BinaryIO]:
    """Open a file whose content replaces `path` only if the block finishes.

    A stored file is replaced only if `kind` says that the content is of the same kind.
    """
    target = require_output(path, kind)
    if kind is None:
        _require_fitting_name(target, kind, is_new=True)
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
