"""Wiring: from an instance to a checked solution."""
