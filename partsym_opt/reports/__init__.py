"""Results put into words: summaries, inspections, and the paper reproduced."""
