"""Channels, decoders and Monte Carlo experiments. Only this part uses numba."""
