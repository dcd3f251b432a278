"""Decoders and their compiled kernels. They depend on codes alone."""
