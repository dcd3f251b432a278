"""A literal is not the array that a program uses, if a later statement changes it."""

import re

from partsym_opt.errors import InputError, shown
from partsym_opt.files.arrays.cleaning import line_of
from partsym_opt.files.arrays.entries import NOT_EVALUATED
from partsym_opt.files.arrays.functions import without_types
from partsym_opt.files.arrays.statements import Statement

_CHANGE = r"""
      (?<![(,]) (?<!,[ ]) NAME [ ]*                                 # Q, but not in f(Q=x),
      (?: [(\[] (?: [^()\[\]\n] | [(\[] [^()\[\]\n]* [)\]] )*+ [)\]] [ ]* )*  # any indices,
      [-+*/^|&]? = (?!=) [^;\n]*                                    # and = 7 or += 1
    | NAME \. (?: append | extend | insert | remove | pop | push | clear | sort | reverse
                | add | discard | update | erase | fill ) \w* !? \( # Q.sort()
    | (?: ! | shuffle ) \( NAME \b                                  # reverse!(Q)
    | (?: sort | reverse ) \( NAME \.begin                          # std::sort(Q.begin(), ...)
"""


def require_unchanged(definition: Statement, name: str) -> None:
    changes = re.compile(_CHANGE.replace("NAME", rf"(?<![\w.]){re.escape(name)}"), re.X)
    for change in changes.finditer(definition.text, definition.end):
        if re.sub(r"[() ]", "", without_types(change[0])) != f"{name}={name}":  # Q = np.array(Q)
            line = line_of(definition.text, change.start())
            raise InputError(
                f"line {line}: this changes {shown(name)}; {NOT_EVALUATED}, or copy the array to a"
                " file of its own"
            )
