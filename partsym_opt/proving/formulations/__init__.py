"""The integer programs, their solvers, and the search for proofs. See models/."""
