"""The choices that commands and functions share. Kept apart, so that `--help` imports little."""

STRUCTURES = ("any", "weakly-decreasing", "decreasing")  # of monomial codes
ALL_STRUCTURES = (*STRUCTURES, "chain")
DESIGN_STRUCTURES = ("decreasing", "chain")
METHODS = ("cpsat", "ilp", "exact", "greedy")
MODELS = ("orbit", "monomial")

DEFAULT_TIME_LIMIT = 60.0
