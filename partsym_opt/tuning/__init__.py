"""`tune`: where the two halves meet. Models propose codes, and the simulator races them."""

DEFAULT_TUNE_LIMIT = 240.0  # seconds
