"""SMT solvers, each in a process of its own that reads SMT-LIB text."""
