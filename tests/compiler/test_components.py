"""Both ways of finding components agree with networkx on the plain graph."""

import random

import networkx
import pytest

from afsc.compiler.formats.reader import read_text
from afsc.compiler.pairs.graph import DependencyGraph
from afsc.compiler.pairs.static import static_framework


@pytest.mark.parametrize("calls", [1, 5, 20, 60, 64, 65, 200])
@pytest.mark.parametrize("seed", range(8))
def test_components_of_a_random_call_graph(calls, seed):
    chance = random.Random(seed)
    names = [f"f{number}" for number in range(1 + calls * 2 // 3)]
    rules = [f"(rule ({chance.choice(names)} c{i}) ({chance.choice(names)} x0))" for i in range(calls)]
    rules += [f"(rule ({name} x0) x0)" for name in names]
    declared = [f"(fun {name} 1)" for name in names] + [f"(fun c{i} 1)" for i in range(calls)]
    text = " ".join(declared + [rule.replace(f" c{i})", f" (c{i} x0))") for i, rule in enumerate(rules)])
    framework = static_framework(read_text(f"(format TRS) {text}"))
    graph, pairs = DependencyGraph(framework), range(len(framework.pairs))
    assert len(pairs) == calls

    for part in pairs, chance.sample(pairs, calls * 3 // 4):
        plain = networkx.DiGraph((p, q) for p in pairs for q in graph.successors(p)).subgraph(part)
        found = networkx.strongly_connected_components(plain)
        cyclic = sorted(tuple(sorted(nodes)) for nodes in found if plain.subgraph(nodes).edges)
        assert graph.components(part) == cyclic
