"""A dependency graph as a picture needs it: its pairs, its components, and the paths between those."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from afsc.compiler.core.printing import show_rule
from afsc.compiler.pairs.framework import Framework, is_collapsing
from afsc.compiler.pairs.graph import DependencyGraph


class Bundle(NamedTuple):
    """An edge from each of the sources to each of the targets."""

    sources: tuple[int, ...]
    targets: tuple[int, ...]


@dataclass(frozen=True)
class Outline:
    """`texts` has each pair by its index. Edges come in bundles, since there can be millions of them."""

    texts: Mapping[int, str]
    components: tuple[tuple[int, ...], ...]
    bundles: tuple[Bundle, ...]
    collapsing: frozenset[int]

    @property
    def edge_count(self) -> int:
        return sum(len(sources) * len(targets) for sources, targets in self.bundles)

    @property
    def off_cycle(self) -> tuple[int, ...]:
        return tuple(sorted(set(self.texts).difference(*self.components)))

    def successors(self) -> dict[int, tuple[int, ...]]:
        return {source: targets for sources, targets in self.bundles for source in sources}


def outline(framework: Framework, only: Iterable[int] | None = None) -> Outline:
    """The whole graph, or its part on the pairs in `only`."""
    pairs = sorted(range(len(framework.pairs)) if only is None else only)
    texts = {pair: show_rule(framework.pairs[pair], "~>") for pair in pairs}
    graph = DependencyGraph(framework)
    alike: dict[tuple[int, ...], list[int]] = {}
    for pair in pairs:
        alike.setdefault(tuple(graph.successors(pair)), []).append(pair)
    bundles = (
        Bundle(tuple(sources), tuple(target for target in targets if target in texts))
        for targets, sources in alike.items()
    )
    collapsing = frozenset(pair for pair in pairs if is_collapsing(framework.pairs[pair]))
    return Outline(texts, tuple(graph.components(pairs)), tuple(bundles), collapsing)


def component_links(graph: Outline) -> list[tuple[int, int]]:
    """The (i, j) such that a path leads from component i to component j, and none through a third."""
    import networkx  # Slow to import, and most runs draw nothing.

    junctions: networkx.DiGraph[int] = networkx.DiGraph()
    for number, (sources, targets) in enumerate(graph.bundles):
        junctions.add_edges_from((source, ~number) for source in sources)
        junctions.add_edges_from((~number, target) for target in targets)
    acyclic = networkx.condensation(junctions)
    numbers = {acyclic.graph["mapping"][pairs[0]]: number for number, pairs in enumerate(graph.components)}

    # Sets of components, as bits: those that a node reaches, and those that it reaches through another.
    reached: dict[int, int] = {}
    beyond: dict[int, int] = {}
    for node in reversed(list(networkx.topological_sort(acyclic))):
        reached[node] = beyond[node] = 0
        for following in acyclic.successors(node):
            is_component = following in numbers
            reached[node] |= reached[following] | (1 << numbers[following] if is_component else 0)
            beyond[node] |= reached[following] if is_component else beyond[following]
    return [
        (number, other)
        for node, number in numbers.items()
        if (next_ones := reached[node] & ~beyond[node])
        for other in range(next_ones.bit_length())
        if next_ones >> other & 1
    ]
