"""Importing from a string and exporting to one."""

import io
import tempfile
from pathlib import Path

from partsym_opt import export, import_code


def read(content, format, **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input.txt")
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return import_code(path, format, **options)


def exported(source, format, **options):
    stream = io.BytesIO()
    export(source, format, stream, **options)
    return stream.getvalue().decode()
