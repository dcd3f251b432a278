"""Exact counts of the light codewords of any linear code. models/search.md has the proofs."""
