"""From a system to dependency pairs, the components of their graph, and ordering problems."""

import pytest

from afsc.compiler.pairs.dynamic import dynamic_framework
from afsc.compiler.pairs.graph import DependencyGraph
from afsc.compiler.pairs.static import static_framework
from afsc.compiler.problems import best_refinements, pair_problem
from afsc.compiler.properties import NotApplicable
from afsc.compiler.transform import transform

SIZE = 50


def static_pairs(system):
    return static_framework(transform(system, "eta-expand"))


def components(framework):
    return DependencyGraph(framework).components()


@pytest.fixture
def framework(system):
    try:
        return dynamic_framework(system)
    except NotApplicable:
        return static_pairs(system)


@pytest.mark.parametrize("pairs", [dynamic_framework, static_pairs], ids=["dynamic", "static"])
def test_pairs(benchmark, system, pairs):
    benchmark.group += f", {pairs.__name__}"
    try:
        pairs(system)
    except NotApplicable as reason:
        pytest.skip(str(reason))
    assert len(benchmark(pairs, system).rules) >= len(system.rules)


def test_graph(benchmark, framework):
    components(framework)  # The first call imports networkx.
    members = [pair for component in benchmark(components, framework) for pair in component]
    assert len(members) == len(set(members)) <= len(framework.pairs)


def test_ordering_problems(benchmark, framework):
    found = components(framework)
    problems = benchmark(lambda: [pair_problem(framework, c, best_refinements(framework, c)) for c in found])
    assert [len(problem.candidates) for problem in problems] == [len(component) for component in found]
