"""Other tools' files, and our own code files. docs/formats.md describes each."""
