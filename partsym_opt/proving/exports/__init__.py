"""Models and proofs in the formats of other solvers and checkers."""
