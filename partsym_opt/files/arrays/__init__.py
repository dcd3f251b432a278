"""Arrays as people paste them. docs/pasting.md gives the rules.

`cleaning` takes comments and markup out of a text, and `statements` cuts it into `labels` and
values. `finding` picks the one that is meant, as `columns` does in a table and `json_arrays` in
JSON, and `changes` checks that nothing alters it later. `literals` reads its value into a
`listing`, with the help of `functions`, `entries` and `sizes`, and `numbers` gives its integers.
"""
