"""Compiled loops. tests/plain.py has a plain version of each, which the tests compare it with.

Frames travel in groups of eight, one to a SIMD lane. LLRs have the shape (groups, n, 8). Bits
have the shape (groups, n): one byte a position, and one bit of it a lane.
"""
