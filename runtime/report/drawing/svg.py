"""A dependency graph as SVG. All styling is in attributes, so that it looks the same in a page and alone."""

import cmath
import textwrap
from collections.abc import Iterator, Sequence
from html import escape

from afsc.runtime.report.content.listings import count, pair_references
from afsc.runtime.report.drawing.arrows import Curve, box_arrow, pair_arrows
from afsc.runtime.report.drawing.layout import Box, Layout, lay_out
from afsc.runtime.report.drawing.outline import Outline
from afsc.runtime.report.style import printable, with_signs

_INK, _GREY, _BLUE, _PALE_BLUE, _PALE_GREY = "#1f2933", "#6b7785", "#2b62ad", "#e9f1fc", "#f3f4f6"
_LINE_HEIGHT, _LINE_LENGTH, _CHARACTER_WIDTH = 18, 110, 7.3
_LONGEST_TOOLTIP = 600


def inline_svg(graph: Outline) -> tuple[str, str]:
    """A picture for a page that lists the pairs itself, and its caption."""
    layout = lay_out(graph)
    return _picture(graph, layout, (), ""), _caption(graph, layout)


def standalone_svg(graph: Outline, remark: str = "") -> str:
    """A file, with the caption and the pairs written below the picture."""
    layout = lay_out(graph)
    notes = [_caption(graph, layout), remark, *(_described(graph, pair) for pair in graph.texts)]
    legend = [line for note in notes for line in textwrap.wrap(printable(note), _LINE_LENGTH)]
    picture = _picture(graph, layout, legend, ' xmlns="http://www.w3.org/2000/svg"')
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{picture}\n'


def _caption(graph: Outline, layout: Layout) -> str:
    sizes = (
        count(len(graph.texts), "pair"),
        count(graph.edge_count, "edge"),
        count(len(graph.components), "SCC"),
    )
    caption = "The dependency graph has {}, {} and {}.".format(*sizes)
    if layout.is_summary:
        caption += " Only the edges inside small SCCs are drawn."
    if layout.links:
        caption += " An arrow between two SCCs stands for a path."
    return caption


def _described(graph: Outline, pair: int) -> str:
    return f"P{pair + 1}: {with_signs(graph.texts[pair])}"


def _picture(graph: Outline, layout: Layout, legend: Sequence[str], namespace: str) -> str:
    width = max([layout.size.real, *(len(line) * _CHARACTER_WIDTH + 32 for line in legend)])
    height = layout.size.imag + (_LINE_HEIGHT * (len(legend) + 1) if legend else 0)
    parts = [
        f'<svg{namespace} width="{width:.0f}" height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}" '
        f'role="img" aria-label="Dependency graph" font-family="sans-serif" font-size="12" fill="{_INK}">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<g transform="translate({(width - layout.size.real) / 2:.0f})">',
        *(_arrow(box_arrow(layout.boxes[s], layout.boxes[t]), "link", _GREY) for s, t in layout.links),
        *(_frame(box) for box in layout.boxes if box.title),
        *(_arrow(curve, "edge", _GREY) for curve in pair_arrows(layout)),
        *_pairs(graph, layout),
        "</g>",
        *(
            f'<text x="16" y="{layout.size.imag + _LINE_HEIGHT * number:.0f}" font-family="monospace">'
            f"{escape(line)}</text>"
            for number, line in enumerate(legend, 1)
        ),
        "</svg>",
    ]
    return "\n".join(parts)


def _frame(box: Box) -> str:
    fill, ink = (_PALE_BLUE, _BLUE) if box.on_cycle else (_PALE_GREY, _GREY)
    x, y = box.corner.real, box.corner.imag
    return (
        f'<g class="{"scc" if box.on_cycle else "rest"}"><rect x="{x:.0f}" y="{y:.0f}" '
        f'width="{box.size.real:.0f}" height="{box.size.imag:.0f}" rx="10" fill="{fill}" stroke="{ink}" '
        f'stroke-opacity="0.45"/><text x="{x + 10:.0f}" y="{y + 18:.0f}" fill="{ink}" font-weight="bold">'
        f"{box.title}</text></g>"
    )


def _arrow(curve: Curve, kind: str, colour: str) -> str:
    # The head is drawn, not a marker: markers need ids, which would clash between the pictures of one page.
    start, *others = (f"{point.real:.1f},{point.imag:.1f}" for point in curve)
    back = cmath.phase(curve[-2] - curve[-1])
    head = (curve[-1], curve[-1] + cmath.rect(8, back - 0.38), curve[-1] + cmath.rect(8, back + 0.38))
    return (
        f'<g class="{kind}"><path d="M{start} {"Q" if len(others) == 2 else "C"}{" ".join(others)}" '
        f'fill="none" stroke="{colour}"/>'
        f'<polygon points="{" ".join(f"{p.real:.1f},{p.imag:.1f}" for p in head)}" fill="{colour}"/></g>'
    )


def _pairs(graph: Outline, layout: Layout) -> Iterator[str]:
    onward: dict[int, str] = {}
    for sources, targets in graph.bundles:
        onward |= dict.fromkeys(sources, _clipped(f"Edges to: {pair_references(targets) or 'none'}"))
    for box in layout.boxes:
        for pair, place in box.places.items():
            x, y = (box.corner + place).real, (box.corner + place).imag
            tooltip = f"{printable(_clipped(_described(graph, pair)))}\n{onward[pair]}"
            yield (
                f'<g class="pair"><title>{escape(tooltip)}</title><circle cx="{x:.1f}" cy="{y:.1f}" '
                f'r="{layout.radius}" fill="white" stroke="{_BLUE if box.on_cycle else _GREY}" '
                f'stroke-width="1.5"/><text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="middle">P{pair + 1}</text></g>'
            )


def _clipped(text: str) -> str:
    return text if len(text) <= _LONGEST_TOOLTIP else text[:_LONGEST_TOOLTIP] + "…"
