"""Reading and writing the input formats."""
