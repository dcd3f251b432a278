"""Arrays as people paste them. docs/pasting.md says what is read, and what is refused.

A text becomes `tokens` and statements. Each statement has one of the `labels` and one of the
`literals`, which is read into a `listing`. `scripts` picks the listing that is meant, as `columns`
does in a table, and `numbers` turns its entries into integers or bits.
"""
