from support.exploring import solver, tally  # noqa: F401
