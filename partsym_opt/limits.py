"""The stated limits. Input past one of them is refused before any work."""

from partsym_opt.errors import InputError

MAX_BOUND_M = 256
MAX_CODE_M = 20
MAX_LINEAR_M = 14  # codes that are not monomial are held as dense matrices
MAX_MODEL_M = 16  # one variable per monomial: the monomial model, structures and VIPR
MAX_DESIGN_M = 12  # minimum-weight counts outgrow what a solver can be trusted with
MAX_PROJECTIONS_M = 12  # a rank per direction, and projection-aggregation
MAX_PROJECTED_ROWS = 2**22  # projections times their largest possible dimension
MAX_ML_M = 16
MAX_SOFT_M = 16
MAX_SENT = 2**16  # bits of a code that is punctured, shortened or repeated
MAX_CRC_BITS = 64
MAX_ENSEMBLE = 1024
MAX_LIST = 4096
MAX_DECODER_BYTES = 2**28
MAX_DECIBELS = 100
MAX_POINTS = 200
MAX_SEED = 2**64 - 1
MAX_FILE_BYTES = 64 * 2**20
MAX_MATRIX_ENTRIES = 2**28
MAX_PROOF_TERMS = 10**8  # bounds the checker's time on a forged proof


def require_m(m: int, limit: int, purpose: str, advice: str = "") -> None:
    if m > limit:
        tail = f"; {advice}" if advice else ""
        raise InputError(f"m = {m} exceeds the limit of {limit} for {purpose}{tail}")
