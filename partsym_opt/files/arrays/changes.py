"""A literal is not the array that a program uses, if a later statement changes it."""

import re

from partsym_opt.errors import InputError, shown
from partsym_opt.files.arrays.cleaning import line_of
from partsym_opt.files.arrays.functions import without_types
from partsym_opt.files.arrays.literals import NOT_EVALUATED
from partsym_opt.files.arrays.statements import Statement

_INDEX = r"(?:[(\[](?:[^()\[\]\n]|[(\[][^()\[\]\n]*[)\]])*+[)\]] *)"
_MUTATORS = "append|extend|insert|remove|pop|push|clear|sort|reverse|add|discard|update|erase|fill"
_CHANGES = (
    rf"(?<![(,])(?<!, )NAME *{_INDEX}*[-+*/^|&]?=(?!=)[^;\n]*",  # Q(4) = 7, but not f(Q=x)
    rf"NAME\.(?:{_MUTATORS})\w*!?\(",
    r"(?:!|shuffle)\(NAME\b|(?:sort|reverse)\(NAME\.begin",
)


def require_unchanged(definition: Statement, name: str) -> None:
    changes = re.compile("|".join(_CHANGES).replace("NAME", rf"(?<![\w.]){re.escape(name)}"))
    for change in changes.finditer(definition.text, definition.end):
        if re.sub(r"[() ]", "", without_types(change[0])) != f"{name}={name}":  # Q = np.array(Q)
            line = line_of(definition.text, change.start())
            raise InputError(
                f"line {line}: this changes {shown(name)}; {NOT_EVALUATED}, or copy the array to a"
                " file of its own"
            )
