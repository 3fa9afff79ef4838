"""Boxes of pairs, and their arrangement in layers from the top down. A point is a complex number."""

import cmath
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from graphlib import TopologicalSorter
from typing import Literal, TypeAlias

#: A component, pairs on no cycle, or a frame around components that share their arrows.
Kind: TypeAlias = Literal["scc", "rest", "group"]

_WIDTH, _MARGIN, _GAP, _TITLE = 860, 24, 40, 14
_TITLE_CHARACTER = 7.6


@dataclass(frozen=True)
class Box:
    """Without a title it has no frame. The `places` of its pairs, and its `members`, start at `corner`."""

    title: str
    kind: Kind
    size: complex
    places: Mapping[int, complex]
    members: tuple["Box", ...] = ()
    corner: complex = 0

    @property
    def centre(self) -> complex:
        return self.corner + self.size / 2


def ring(title: str, pairs: Sequence[int], radius: float) -> Box:
    spacing = 2 * radius + (52 if len(pairs) <= 12 else 28)
    reach = spacing / 2 / math.sin(math.pi / len(pairs)) if len(pairs) > 1 else 0
    first = -math.pi / 2 - math.pi / len(pairs)
    points = [cmath.rect(reach, first + 2 * math.pi * i / len(pairs)) for i in range(len(pairs))]
    low = complex(min(p.real for p in points), min(p.imag for p in points))
    high = complex(max(p.real for p in points), max(p.imag for p in points))
    border = (radius + 26) * (1 + 1j)  # Room for the edge from a pair to itself.
    top = _TITLE * 1j
    places = {pair: point - low + border + top for pair, point in zip(pairs, points, strict=True)}
    return Box(title, "scc", high - low + 2 * border + top, places)


def grid(title: str, kind: Kind, pairs: Sequence[int], radius: float) -> Box:
    cell = 2 * radius + 4
    width = min(
        max(_TITLE_CHARACTER * len(title), cell * math.isqrt(6 * len(pairs))), _WIDTH - 20 - 2 * _MARGIN
    )
    columns = min(len(pairs), int(width // cell))
    start = complex(10, 12 + _TITLE)
    places = {
        pair: start + cell * complex(i % columns + 0.5, i // columns + 0.5) for i, pair in enumerate(pairs)
    }
    used = complex(max(_TITLE_CHARACTER * len(title), cell * columns), cell * math.ceil(len(pairs) / columns))
    return Box(title, kind, start + used + 10 + 10j, places)


def group(title: str, members: Sequence[Box]) -> Box:
    size, placed = place(members, [range(len(members))], gap=10, width=_WIDTH - 2 * _MARGIN)
    return Box(title, "group", size + 4j, {}, tuple(replace(box, corner=box.corner + 4j) for box in placed))


def in_layers(boxes: int, links: Iterable[tuple[int, int]]) -> list[list[int]]:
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


def place(
    boxes: Sequence[Box], layers: Iterable[Sequence[int]], gap: int = _GAP, width: int = _WIDTH
) -> tuple[complex, tuple[Box, ...]]:
    """Centre each layer, on several rows if it is too wide for one."""

    def extent(row: Iterable[int]) -> float:
        return sum(boxes[number].size.real + gap for number in row) - gap

    rows: list[list[int]] = []
    for layer in layers:
        rows.append([])
        for number in layer:
            if rows[-1] and extent([*rows[-1], number]) > width:
                rows.append([])
            rows[-1].append(number)
    full_width = max(map(extent, rows), default=0) + 2 * _MARGIN
    placed, y = list(boxes), float(_MARGIN)
    for row in rows:
        x, height = (full_width - extent(row)) / 2, max(boxes[number].size.imag for number in row)
        for number in row:
            box = boxes[number]
            placed[number] = replace(box, corner=complex(x, y + (height - box.size.imag) / 2))
            x += box.size.real + gap
        y += height + gap
    return complex(full_width, max(y - gap, 0) + _MARGIN), tuple(placed)
