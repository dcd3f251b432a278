"""The choices that commands and functions share. Kept apart, so that `--help` imports little."""

STRUCTURES = ("any", "weakly-decreasing", "decreasing")
METHODS = ("cpsat", "ilp", "exact", "greedy")
MODELS = ("orbit", "monomial")
CHANNELS = ("bec", "awgn", "bsc")

_BOTH_WAYS = ("indices", "frozen", "mask", "monomials", "aff3ct", "partsym-codes", "alist")
IMPORT_FORMATS = (*_BOTH_WAYS, "ranking")
EXPORT_FORMATS = (
    *_BOTH_WAYS,
    *("sionna", "generator", "parity-check", "gap", "sage", "magma", "lp", "mps", "opb", "vipr"),
)

DEFAULT_TIME_LIMIT = 60.0
