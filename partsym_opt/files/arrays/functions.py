"""The functions whose effect on an array is known by their names. None is ever evaluated."""

import re

_MODULE = r"(?:\w{1,30}(?:\.|::)){0,4}"
_TYPES = (
    r"u?(?:int|float)\d*(?:_t)?|integer|unsigned|short|long|char|byte|size_t|double|single|logical"
    r"|bool(?:ean)?_?|(?:as_?|nd|to_|bit|s|static|gpu|int|byte|boolean)?(?:array|vector)(?:of)?"
    r"|[a-z]{0,5}_?tensor|constant|matrix|list(?:of)?|tuple|series|(?:u?int\d+)?index|from_numpy"
    r"|vec!?|collect|c|aslist|of|sparse|(?:integer|numeric|logical)vector|gf2?|seq|deque"
    r"|dict_(?:keys|values)|orderedset"
)
_PARAMETERS = r"(?:<[\w:, <>]{1,60}>|\{(?!true|false)[a-z][\w, ]{0,40}\})?"
_METHODS = (
    "astype|tolist|to|long|int|bool|float|double|cpu|cuda|numpy|copy|clone|detach|flatten|ravel"
    "|squeeze"
)

TYPE = rf"{_MODULE}(?:{_TYPES}){_PARAMETERS}"  # leaves the entries as they are
FORGETS_ORDER = re.compile(rf"{_MODULE}((frozen|bit|sorted)?set|sort(ed)?|unique)\b.*", re.I)
REVERSES = re.compile(rf"{_MODULE}(flip(lr|ud)?|rev(ersed?)?|wrev)", re.I)
TRANSPOSES = re.compile(rf"{_MODULE}transpose", re.I)
COMPUTES = re.compile(
    rf"{_MODULE}(a?range|linspace|colon|zeros|ones|eye|rand\w*|setdiff\w*|(logical_)?not|invert"
    r"|bitrev\w*|argsort|cumsum|kron|repmat|circshift|roll|size|len(gth)?)",
    re.I,
)
ANY_NAME = rf"[^\W\d][\w.:]{{0,99}}!?(?i:{_PARAMETERS})"

_ONLY_TYPES = re.compile(
    rf"(?<![\w.])(?=[a-z])(?:new )?{TYPE} ?(?:\[\] ?(?=\{{)|(?=[(\[{{]))"  # int[]{...}, uint8(...)
    rf"|, *(?:dtype|device|requires_grad|shape) *= *(?:\([^()]*\)|[^,()]*)|, *{TYPE} *(?=\))"
    rf"|\.(?:{_METHODS})\([^()]*\)|\b(?:np|numpy)\.(?=(?:true|false)_)|(?:(?<=true)|(?<=false))_",
    re.I,
)


def without_types(value: str) -> str:
    """The value without the calls, arguments and methods that only give it a type.

    >>> without_types("np.array([np.int64(3), 5], dtype=int).tolist()")
    '([(3), 5])'
    """
    return _ONLY_TYPES.sub("", value) if re.search(r"[(_]|[\w!>}\]] ?[\[{]", value) else value


def is_known(name: str) -> bool:
    kinds = (FORGETS_ORDER, REVERSES, TRANSPOSES, COMPUTES)
    return bool(re.fullmatch(TYPE, name, re.I)) or any(kind.fullmatch(name) for kind in kinds)
