"""Codes in the formats of other tools. docs/formats.md describes each."""
