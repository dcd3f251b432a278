"""Optimal partially symmetric codes, with proofs that check without a solver.

The public API is listed in __init__.pyi, and described in docs/api.md. Each name is imported on
first use, so that `verify` loads no solver and only the decoders load numba.
"""

import lazy_loader

__version__ = "0.3.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
