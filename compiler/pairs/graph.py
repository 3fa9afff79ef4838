"""The estimated dependency graph and its strongly connected components."""

from collections.abc import Iterable, Sequence

from afsc.compiler.core.terms import Term
from afsc.compiler.pairs.cap import Capper
from afsc.compiler.pairs.framework import Framework, is_collapsing
from afsc.compiler.pairs.left_sides import LeftSides

#: Importing networkx takes longer than most proofs do, so up to this size the transitive closure is used.
_FEW_PAIRS = 64


class DependencyGraph:
    """Nodes are indices into the framework's pairs.

    Many pairs have the same capped right side and so the same successors. Edges are therefore stored
    as pair -> capped side -> pairs, which keeps the graph of a large system far below quadratic size.
    """

    def __init__(self, framework: Framework) -> None:
        pairs = framework.pairs
        by_left: dict[Term, list[int]] = {}
        for index, pair in enumerate(pairs):
            by_left.setdefault(pair.left, []).append(index)
        lefts = LeftSides(by_left)

        def followers(capped: Term | None) -> Sequence[int]:
            if capped is None:
                return range(len(pairs))
            return sorted(index for left in lefts.matching(capped) for index in by_left[left])

        capper = Capper(framework.rules)
        outlets: dict[Term | None, int] = {}
        self._outlet = [
            outlets.setdefault(None if is_collapsing(pair) else capper.below_head(pair.right), len(outlets))
            for pair in pairs
        ]
        self._followers = [followers(capped) for capped in outlets]

    def successors(self, pair: int) -> Sequence[int]:
        return self._followers[self._outlet[pair]]

    def components(self, pairs: Iterable[int] | None = None) -> list[tuple[int, ...]]:
        """The components with a cycle, of the whole graph or of its part on `pairs`, in sorted order."""
        nodes = set(range(len(self._outlet)) if pairs is None else pairs)
        return sorted(self._by_closure(nodes) if len(nodes) <= _FEW_PAIRS else self._by_networkx(nodes))

    def _by_closure(self, nodes: set[int]) -> set[tuple[int, ...]]:
        reached = {pair: nodes.intersection(self.successors(pair)) for pair in nodes}
        for middle, onwards in reached.items():
            for targets in reached.values():
                if middle in targets:
                    targets |= onwards
        return {tuple(sorted(q for q in reached[p] if p in reached[q])) for p in nodes if p in reached[p]}

    def _by_networkx(self, nodes: set[int]) -> set[tuple[int, ...]]:
        import networkx

        graph: networkx.DiGraph[int] = networkx.DiGraph()
        graph.add_edges_from((pair, ~self._outlet[pair]) for pair in nodes)
        for outlet in {self._outlet[pair] for pair in nodes}:
            graph.add_edges_from((~outlet, pair) for pair in self._followers[outlet] if pair in nodes)
        return {
            tuple(sorted(node for node in component if node >= 0))
            for component in networkx.strongly_connected_components(graph)
            if len(component) > 1
        }
