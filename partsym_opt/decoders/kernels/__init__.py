"""Compiled loops. The tests compare each decoder with its plain version in tests/plain.py.

Frames travel in groups of eight, one to a SIMD lane. LLRs have the shape (groups, n, 8). Bits
have the shape (groups, n): one byte a position, and one bit of it a lane.
"""
