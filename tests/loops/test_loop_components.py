"""The components of the call graph agree with those that networkx finds."""

import networkx
from hypothesis import given
from hypothesis import strategies as st

from afsc.runtime.loops.components import components


@given(st.lists(st.lists(st.integers(0, 7), max_size=3), min_size=8, max_size=8))
def test_components(edges):
    successors = dict(enumerate(edges))
    coroutine = components(successors)
    try:
        while True:
            next(coroutine)
    except StopIteration as stop:
        number = stop.value
    found = {frozenset(v for v in successors if number[v] == number[u]) for u in successors}
    assert found == set(map(frozenset, networkx.strongly_connected_components(networkx.DiGraph(successors))))
