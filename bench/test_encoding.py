"""From a system to the SMT-LIB text of its first queries."""

from typing import get_args

import pytest

from afsc.runtime.options import Logic, Options
from afsc.runtime.search.queries import first_queries

SIZE = 5


@pytest.mark.parametrize("logic", get_args(Logic))
def test_encoding(benchmark, system, logic):
    benchmark.group += f" in {logic}"
    queries = benchmark(first_queries, system, Options(logic=logic))
    benchmark.extra_info.update(queries=len(queries), script_bytes=sum(len(query.smt2) for query in queries))
    assert queries
    assert all("(check-sat)" in query.smt2 for query in queries)
