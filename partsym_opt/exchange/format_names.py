"""The names that `--format` takes. Kept apart, so that `--help` imports little."""

_BOTH_WAYS = ("indices", "frozen", "mask", "monomials", "aff3ct", "partsym-codes", "alist")
IMPORT_FORMATS = (*_BOTH_WAYS, "ranking")
EXPORT_FORMATS = (
    *_BOTH_WAYS,
    *("sionna", "generator", "parity-check", "gap", "sage", "magma", "lp", "mps", "opb", "vipr"),
)
