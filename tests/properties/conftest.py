from support.exploring import solvers, tally  # noqa: F401
