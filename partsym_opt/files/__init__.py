"""Reading and writing users' files. Standard library only."""
