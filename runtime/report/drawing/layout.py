"""What the picture of a graph shows, and where.

A small graph is drawn in full, with each component on a ring. One with too many edges to follow is
summarised: it shows the paths between its components, and the edges inside those that are small.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from afsc.runtime.report.content.listings import count
from afsc.runtime.report.drawing.boxes import Box, grid, group, in_layers, place, ring
from afsc.runtime.report.drawing.outline import Outline, component_links

_MOST_PAIRS, _MOST_EDGES = 48, 160
_LARGEST_RING, _MOST_RING_EDGES = 24, 800
#: Past this many, a pair is a dot without its number.
_MOST_NUMBERED = 150
_DOT_RADIUS = 4.5


@dataclass(frozen=True)
class Layout:
    """`edges` join pairs and `links` join boxes. `radius` is that of a pair's circle."""

    size: complex
    radius: float
    boxes: tuple[Box, ...]
    edges: tuple[tuple[int, int], ...]
    links: tuple[tuple[int, int], ...]
    is_summary: bool

    @property
    def is_numbered(self) -> bool:
        return self.radius > _DOT_RADIUS


def lay_out(graph: Outline) -> Layout:
    if len(graph.texts) > _MOST_NUMBERED:
        return _in_summary(graph, _DOT_RADIUS, {})
    radius = 8 + 3.5 * len(f"P{max(graph.texts, default=0) + 1}")
    if len(graph.texts) > _MOST_PAIRS or graph.edge_count > _MOST_EDGES:
        return _in_summary(graph, radius, _edges_of_small_components(graph))
    return _in_full(graph, radius)


def _in_full(graph: Outline, radius: float) -> Layout:
    boxes = [ring(f"SCC {number}", pairs, radius) for number, pairs in enumerate(graph.components, 1)]
    boxes += [Box("", "rest", (2 + 2j) * radius, {pair: (1 + 1j) * radius}) for pair in graph.off_cycle]
    home = {pair: number for number, box in enumerate(boxes) for pair in box.places}
    edges = tuple(sorted((s, t) for s, targets in graph.successors().items() for t in targets))
    links = {(home[s], home[t]) for s, t in edges if home[s] != home[t]}
    size, placed = place(boxes, in_layers(len(boxes), links))
    return Layout(size, radius, placed, edges, (), is_summary=False)


def _in_summary(graph: Outline, radius: float, rings: dict[tuple[int, ...], list[tuple[int, int]]]) -> Layout:
    def component(number: int) -> Box:
        pairs, title = graph.components[number], f"SCC {number + 1}"
        if pairs in rings:
            return ring(title, pairs, radius)
        return grid(
            f"{title}: {len(pairs)} pairs" if len(pairs) > _LARGEST_RING else title, "scc", pairs, radius
        )

    paths = component_links(graph)
    classes = _with_the_same_neighbours(len(graph.components), paths)
    boxes = [
        group(count(len(alike), "SCC"), [*map(component, alike)]) if len(alike) > 1 else component(alike[0])
        for alike in classes
    ]
    home = {number: box for box, alike in enumerate(classes) for number in alike}
    links = tuple(sorted({(home[source], home[target]) for source, target in paths}))
    layers = in_layers(len(boxes), links)
    if rest := graph.off_cycle:
        layers.append([len(boxes)])
        boxes.append(grid(f"On no cycle: {count(len(rest), 'pair')}", "rest", rest, radius))
    size, placed = place(boxes, layers)
    members = (replace(inner, corner=box.corner + inner.corner) for box in placed for inner in box.members)
    edges = tuple(edge for inside in rings.values() for edge in inside)
    return Layout(size, radius, (*placed, *members), edges, links, is_summary=True)


def _with_the_same_neighbours(components: int, links: Iterable[tuple[int, int]]) -> list[list[int]]:
    """One arrow can stand for those of a whole class, which spares a fan of hundreds."""
    neighbours: list[set[int]] = [set() for _ in range(components)]
    for source, target in links:
        neighbours[source].add(target)
        neighbours[target].add(~source)
    classes: dict[frozenset[int] | int, list[int]] = {}
    for number, own in enumerate(neighbours):
        classes.setdefault(frozenset(own) or number, []).append(number)
    return list(classes.values())


def _edges_of_small_components(graph: Outline) -> dict[tuple[int, ...], list[tuple[int, int]]]:
    """None at all if there are so many that the picture would be too long to take in."""
    successors = graph.successors()
    found = {
        pairs: [(source, target) for source in pairs for target in pairs if target in successors[source]]
        for pairs in graph.components
        if len(pairs) <= _LARGEST_RING
    }
    small = {pairs: edges for pairs, edges in found.items() if len(edges) <= _MOST_EDGES}
    return small if sum(map(len, small.values())) <= _MOST_RING_EDGES else {}
