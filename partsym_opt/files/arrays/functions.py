"""The functions whose effect on an array is known by their names. None is ever evaluated."""

import re

_MODULE = r"(?:\w{1,30}(?:\.|::)){0,4}"  # np. or std::
_PARAMETERS = r"(?: <[\w:, <>]{1,60}> | \{ (?!true|false) [a-z][\w, ]{0,40} \} )?"  # <int>, {Int}
_NUMBER_TYPE = r"""
      u?(?:int|float)\d*(?:_t)? | integer | unsigned | short | long | char | byte | size_t
    | double | single | logical | bool(?:ean)?_? | gf2?
"""
_ARRAY_TYPE = r"""
      (?:as_?|nd|to_|bit|s|static|gpu|int|integer|numeric|logical|byte|boolean)?
      (?:array|vector)(?:of)?
    | [a-z]{0,5}_?tensor | constant | from_numpy | matrix | sparse | series | (?:u?int\d+)?index
    | list(?:of)? | aslist | of | tuple | deque | dict_keys | dict_values | orderedset
    | vec!? | collect | seq | c
"""
TYPE = rf"{_MODULE} (?:{_NUMBER_TYPE} | {_ARRAY_TYPE}) {_PARAMETERS}"  # keeps the entries
ANY_NAME = rf"[^\W\d][\w.:]{{0,99}} !? (?i:{_PARAMETERS})"


def _named(names: str) -> re.Pattern[str]:
    return re.compile(rf"{_MODULE} (?:{names})", re.I | re.X)


FORGETS_ORDER = _named(r"(?: set | frozenset | bitset | sortedset | sort | sorted | unique ) \b .*")
REVERSES = _named("flip | fliplr | flipud | rev | reversed? | wrev")
TRANSPOSES = _named("transpose")
COMPUTES = _named(r"""
      a?range | linspace | colon | zeros | ones | eye | rand\w* | size | len | length | setdiff\w*
    | not | logical_not | invert | bitrev\w* | argsort | cumsum | kron | repmat | circshift | roll
""")
_KNOWN = (re.compile(TYPE, re.I | re.X), FORGETS_ORDER, REVERSES, TRANSPOSES, COMPUTES)

_TYPED_ENTRY = re.compile(
    r"""(?<![\w.]) (?: np\. | numpy\. | torch\. )?
    (?: (?:u?int\d*|float\d*|double|tensor) (\( [+-]?\d[\d.e+-]* \))    # np.int64(3)
      | (true|false)_ \b                                                # np.True_
    )""",
    re.I | re.X,
)
_TYPE_OF_AN_ARRAY = re.compile(
    rf"""
      (?<![\w.]) (?=[a-z]) (?:new[ ])? {TYPE} [ ]?              # uint8 in uint8([3 5]),
      (?: \[\] [ ]? (?=\{{) | (?=[(\[{{]) )                     # and int[] in int[]{{3, 5}}
    | , [ ]* (?=[a-z]) {TYPE} [ ]* (?=\))                       # np.int32 as a last argument
    | , [ ]* (?:dtype|device|requires_grad|shape) [ ]*=[ ]*     # dtype=int and shape=(4,)
      (?: \([^()]*\) | [^,()]* )
    | \. (?: astype | tolist | to | long | int | bool | float | double | cpu | cuda | numpy
           | copy | clone | detach | flatten | ravel | squeeze ) \([^()]*\)     # .astype(int)
    """,
    re.I | re.X,
)
_NAMED_BRACKET = re.compile(r"[\[{](?:(?<=[\w!>}\]].)|(?<=[\w!>}\]] .))")  # that of Int[3, 5]


def without_entry_types(text: str) -> str:
    """The text with (3) for np.int64(3), and True for np.True_."""
    return _TYPED_ENTRY.sub(r"\1\2", text) if "(" in text or "_" in text else text


def without_types(value: str) -> str:
    """The value without the calls, arguments and methods that only give it a type.

    >>> without_types("np.array([3, 5], dtype=int).tolist()")
    '([3, 5])'
    """
    may_have_types = "(" in value or _NAMED_BRACKET.search(value)  # this only saves time
    return _TYPE_OF_AN_ARRAY.sub("", value) if may_have_types else value


def is_known(name: str) -> bool:
    return any(kind.fullmatch(name) for kind in _KNOWN)
