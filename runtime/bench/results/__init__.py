"""What a benchmark run found: its records on disk, and the scores, tables and plots made from them."""
