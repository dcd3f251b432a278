"""The `partsym` command: argument parsing and printing only."""
