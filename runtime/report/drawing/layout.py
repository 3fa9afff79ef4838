"""Where the pairs of a graph go: each component on a ring in a box, and the boxes in layers, top down.

A point is a complex number. A graph with too many edges to follow is summarised: it shows the paths between
its components, and the edges inside those that are small.
"""

import cmath
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from graphlib import TopologicalSorter

from afsc.runtime.report.content.listings import count
from afsc.runtime.report.drawing.outline import Outline, component_links

_MOST_PAIRS, _MOST_EDGES = 48, 160
_LARGEST_RING, _MOST_RING_EDGES = 24, 800
_WIDTH, _MARGIN, _GAP, _TITLE = 900, 24, 40, 14


@dataclass(frozen=True)
class Box:
    """A component, or pairs on no cycle. Without a title it has no frame. `places` start at `corner`."""

    title: str
    on_cycle: bool
    size: complex
    places: Mapping[int, complex]
    corner: complex = 0

    @property
    def centre(self) -> complex:
        return self.corner + self.size / 2


@dataclass(frozen=True)
class Layout:
    """`edges` join pairs and `links` join boxes. `radius` is that of a pair's circle."""

    size: complex
    radius: float
    boxes: tuple[Box, ...]
    edges: tuple[tuple[int, int], ...]
    links: tuple[tuple[int, int], ...]
    is_summary: bool


def lay_out(graph: Outline) -> Layout:
    radius = 8 + 3.5 * len(f"P{max(graph.texts, default=0) + 1}")
    is_small = len(graph.texts) <= _MOST_PAIRS and graph.edge_count <= _MOST_EDGES
    return _in_full(graph, radius) if is_small else _in_summary(graph, radius)


def _in_full(graph: Outline, radius: float) -> Layout:
    boxes = [_ring(f"SCC {number}", pairs, radius) for number, pairs in enumerate(graph.components, 1)]
    boxes += [Box("", False, (2 + 2j) * radius, {pair: (1 + 1j) * radius}) for pair in graph.off_cycle]
    home = {pair: number for number, box in enumerate(boxes) for pair in box.places}
    edges = tuple(sorted((s, t) for s, targets in graph.successors().items() for t in targets))
    links = {(home[s], home[t]) for s, t in edges if home[s] != home[t]}
    size, placed = _place(boxes, _layers(len(boxes), links))
    return Layout(size, radius, placed, edges, (), is_summary=False)


def _in_summary(graph: Outline, radius: float) -> Layout:
    rings = _edges_of_small_components(graph)
    boxes = [
        _ring(f"SCC {number}", pairs, radius)
        if pairs in rings
        else _grid(f"SCC {number}: {count(len(pairs), 'pair')}", pairs, radius, on_cycle=True)
        for number, pairs in enumerate(graph.components, 1)
    ]
    edges = tuple(edge for inside in rings.values() for edge in inside)
    links = component_links(graph)
    layers = _layers(len(boxes), links)
    if rest := graph.off_cycle:
        layers.append([len(boxes)])
        boxes.append(_grid(f"On no cycle: {count(len(rest), 'pair')}", rest, radius, on_cycle=False))
    size, placed = _place(boxes, layers)
    return Layout(size, radius, placed, edges, tuple(links), is_summary=True)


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


def _ring(title: str, pairs: Sequence[int], radius: float) -> Box:
    spacing = 2 * radius + (52 if len(pairs) <= 12 else 28)
    reach = spacing / 2 / math.sin(math.pi / len(pairs)) if len(pairs) > 1 else 0
    first = -math.pi / 2 - math.pi / len(pairs)
    points = [cmath.rect(reach, first + 2 * math.pi * i / len(pairs)) for i in range(len(pairs))]
    low = complex(min(p.real for p in points), min(p.imag for p in points))
    high = complex(max(p.real for p in points), max(p.imag for p in points))
    border = (radius + 26) * (1 + 1j)  # Room for the edge from a pair to itself.
    top = _TITLE * 1j
    places = {pair: point - low + border + top for pair, point in zip(pairs, points, strict=True)}
    return Box(title, True, high - low + 2 * border + top, places)


def _grid(title: str, pairs: Sequence[int], radius: float, on_cycle: bool) -> Box:
    cell = 2 * radius + 4
    columns = min(max(4, min(len(pairs), 8), math.isqrt(4 * len(pairs))), int((_WIDTH - 20) // cell))
    start = complex(10, 12 + _TITLE)
    places = {
        pair: start + cell * complex(i % columns + 0.5, i // columns + 0.5) for i, pair in enumerate(pairs)
    }
    size = start + cell * complex(columns, math.ceil(len(pairs) / columns)) + 10 + 10j
    return Box(title, on_cycle, size, places)


def _layers(boxes: int, links: Iterable[tuple[int, int]]) -> list[list[int]]:
    """Each box goes below those with a link to it and, to spare crossings, near their average place."""
    parents: dict[int, list[int]] = {box: [] for box in range(boxes)}
    for source, target in sorted(links):
        parents[target].append(source)
    across: dict[int, float] = {}
    sorter = TopologicalSorter(parents)
    sorter.prepare()
    layers = []
    while ready := sorter.get_ready():
        pull = {box: sum(across[p] for p in parents[box]) / max(len(parents[box]), 1) for box in ready}
        layer = sorted(sorted(ready), key=pull.__getitem__)
        across |= {box: (place + 0.5) / len(layer) for place, box in enumerate(layer)}
        layers.append(layer)
        sorter.done(*ready)
    return layers


def _place(boxes: Sequence[Box], layers: Iterable[Sequence[int]]) -> tuple[complex, tuple[Box, ...]]:
    """Centre each layer, on several rows if it is too wide for one."""

    def width(row: Iterable[int]) -> float:
        return sum(boxes[number].size.real + _GAP for number in row) - _GAP

    rows: list[list[int]] = []
    for layer in layers:
        rows.append([])
        for number in layer:
            if rows[-1] and width([*rows[-1], number]) > _WIDTH:
                rows.append([])
            rows[-1].append(number)
    full_width = max(map(width, rows), default=0) + 2 * _MARGIN
    placed, y = list(boxes), float(_MARGIN)
    for row in rows:
        x, height = (full_width - width(row)) / 2, max(boxes[number].size.imag for number in row)
        for number in row:
            box = boxes[number]
            placed[number] = replace(box, corner=complex(x, y + (height - box.size.imag) / 2))
            x += box.size.real + _GAP
        y += height + _GAP
    return complex(full_width, max(y - _GAP, 0) + _MARGIN), tuple(placed)
