"""The proving half: the problem, its models and solvers, and the checker. It never decodes."""
