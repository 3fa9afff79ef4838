"""The solver on one query, and the whole search for a proof. The solver's process is already running."""

import pytest

from afsc.compiler.proof import Loop, Termination
from afsc.runtime.options import Options
from afsc.runtime.search.queries import first_queries
from afsc.runtime.solvers.interface import Unknown

SIZE = 3
DECIDED_ONLY = True


def test_first_query(benchmark, system, solver):
    queries = first_queries(system, Options())
    if not queries:
        pytest.skip("no query is needed")
    assert not isinstance(benchmark(solver.solve, queries[0].smt2, [], Options().timeout), Unknown)


def test_search(benchmark, workload, prove):
    assert isinstance(benchmark(prove), Termination if workload.answer == "YES" else Loop)
