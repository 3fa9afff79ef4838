"""The course of each arrow, as the control points of a Bézier curve. A point is a complex number."""

import cmath
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from afsc.runtime.report.drawing.boxes import Box
from afsc.runtime.report.drawing.layout import Layout

Curve: TypeAlias = tuple[complex, ...]

#: How far an arrow's control point may lie to its side, in radii of a pair. The straightest comes first.
_BENDS = (0, 1.5, -1.5, 3, -3, 4.5, -4.5, 6, -6)


class Arrow(NamedTuple):
    """Edges in both directions share one line, with a head at each end. `sources` are where they start."""

    curve: Curve
    sources: tuple[int, ...] = ()


def pair_arrows(layout: Layout) -> Iterator[Arrow]:
    homes = {pair: box for box in layout.boxes for pair in box.places}
    places = {pair: box.corner + box.places[pair] for pair, box in homes.items()}
    edges = set(layout.edges)
    for source, target in layout.edges:
        home = homes[source]
        if source == target:
            middle = sum(home.places.values()) / len(home.places)
            yield Arrow(_loop(places[source], home.places[source] - middle or 1, layout.radius), (source,))
        elif source < target or (target, source) not in edges:
            near = home.places if home is homes[target] else places
            obstacles = [places[pair] for pair in near if pair not in (source, target)]
            sources = (source, target) if (target, source) in edges else (source,)
            yield Arrow(_between(places[source], places[target], obstacles, layout), sources)


def box_arrow(source: Box, target: Box) -> Arrow:
    """From the bottom of one box to the top of another, spread out so that the heads stay apart."""
    sideways = (target.centre - source.centre).real

    def offset(box: Box) -> float:
        return 0.4 * box.size.real * sideways / (abs(sideways) + 200)

    start = source.centre + complex(offset(source), source.size.imag / 2)
    end = target.centre - complex(offset(target), target.size.imag / 2)
    return Arrow((start, start + 24j, end - 30j, end))


def _loop(centre: complex, outwards: complex, radius: float) -> Curve:
    angle = cmath.phase(outwards)
    corners = ((radius, -0.45), (radius + 30, -0.5), (radius + 30, 0.5), (radius, 0.45))
    return tuple(centre + cmath.rect(distance, angle + turn) for distance, turn in corners)


def _between(start: complex, end: complex, obstacles: Sequence[complex], layout: Layout) -> Curve:
    """The straightest curve that stays in the picture and clear of the obstacles, or else the clearest."""
    radius = layout.radius

    def clearance(control: complex) -> float:
        points = [
            (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end for t in (i / 24 for i in range(25))
        ]
        if not all(
            0 < point.real < layout.size.real and 0 < point.imag < layout.size.imag for point in points
        ):
            return -1
        return min([radius + 6, *(abs(point - obstacle) for point in points for obstacle in obstacles)])

    def rim(centre: complex, towards: complex) -> complex:
        return centre + cmath.rect(radius, cmath.phase(towards - centre))

    aside = cmath.rect(radius, cmath.phase(end - start)) * -1j
    best, room = start, -2.0
    for control in ((start + end) / 2 + bend * aside for bend in _BENDS):
        if room < radius + 6 and (found := clearance(control)) > room:
            best, room = control, found
    return rim(start, best), best, rim(end, best)
