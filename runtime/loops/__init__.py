"""The search for loops, which prove non-termination. `search.find_loop` is the entry point."""
