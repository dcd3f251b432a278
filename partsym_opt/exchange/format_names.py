"""The names that `--format` takes, and the flags that go with each. `--help` imports only this."""

LISTS = ("indices", "frozen", "minimal")
MATRICES = ("generator", "parity-check")
SCRIPTS = ("gap", "sage", "magma")
CONSTRAINT_FORMATS = ("constraints", "c", "matlab", "latex")
MODEL_FORMATS = ("lp", "mps", "opb", "vipr", "coq")

_BOTH_WAYS = (*LISTS, "mask", "monomials", "aff3ct", "partsym-codes", "alist", *MATRICES)
_CODE_FORMATS = (*_BOTH_WAYS, "ranking", "scores", "sionna", *SCRIPTS)
IMPORT_FORMATS = (*_BOTH_WAYS, "constraints", "ranking", "scores")
EXPORT_FORMATS = (*_BOTH_WAYS, *CONSTRAINT_FORMATS, "sionna", *SCRIPTS, *MODEL_FORMATS)

FORMATS_OF_FLAG = {
    "one_based": (*LISTS, "ranking"),
    "bit_reversed": _CODE_FORMATS,
    "ones_frozen": ("mask",),
    "lsb_first": ("mask",),
    "variable": (*LISTS, "mask", "ranking", "scores", *MATRICES),
}
