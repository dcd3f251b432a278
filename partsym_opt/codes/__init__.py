"""Monomial codes, their projections and their symmetries."""
