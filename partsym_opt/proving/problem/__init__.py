"""The instance, its orbits, and the record of an answer. Standard library only."""
