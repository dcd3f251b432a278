"""Compiled loops. The tests compare each decoder with its plain version in tests/plain.py.

Frames travel in groups of LANES, one to a SIMD lane. LLRs have the shape (groups, n, LANES). Bits
have the shape (groups, n / 32, LANES): bit p % 32 of a lane's word p // 32 is position p.

SC starts in cancellation.py, and lists in lists.py, which walks the tree by paths.py and forks by
short_lists.py or long_lists.py. workspace.py names the arrays of both.
"""
