"""A dependency graph as SVG. All styling is in attributes, so that it looks the same in a page and alone."""

import cmath
import textwrap
from collections.abc import Iterator, Sequence
from html import escape

from afsc.compiler.core.wording import printable
from afsc.runtime.report.content.listings import count, pair_references
from afsc.runtime.report.drawing.arrows import Arrow, box_arrow, pair_arrows
from afsc.runtime.report.drawing.boxes import Box
from afsc.runtime.report.drawing.layout import Layout, lay_out
from afsc.runtime.report.drawing.outline import Outline
from afsc.runtime.report.style import with_signs

_INK, _GREY = "#1f2933", "#6b7785"
_FILL_AND_INK = {"scc": ("#e9f1fc", "#2b62ad"), "rest": ("#f3f4f6", _GREY), "group": ("white", _GREY)}
_AMBER, _AMBER_LINE = "#fbdc9f", "#e3c08a"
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
    if not graph.texts:
        return "There are no pairs to draw."
    sizes = (
        count(len(graph.texts), "pair"),
        count(graph.edge_count, "edge"),
        count(len(graph.components), "SCC"),
    )
    caption = "The graph has {}, {} and {}.".format(*sizes)
    if graph.collapsing:
        caption += " A collapsing pair, in amber, has an edge to every pair."
    if layout.is_summary:
        drawn = (
            "Only the edges inside small SCCs are drawn." if layout.edges else "Single edges are not drawn."
        )
        caption += f" {drawn}"
    if layout.links:
        caption += " An arrow stands for a path from each SCC at its start to each at its end."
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
        *(_frame(box) for box in layout.boxes if box.title),
        *(_arrow(box_arrow(layout.boxes[s], layout.boxes[t]), "link", _GREY) for s, t in layout.links),
        *_edges(graph, layout),
        *(_title(box) for box in layout.boxes if box.title),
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


def _edges(graph: Outline, layout: Layout) -> Iterator[str]:
    """Those of collapsing pairs go everywhere and would hide the others, so they are pale and come first."""
    for arrow in sorted(
        pair_arrows(layout), key=lambda arrow: not graph.collapsing.issuperset(arrow.sources)
    ):
        yield _arrow(arrow, "edge", _AMBER_LINE if graph.collapsing.issuperset(arrow.sources) else _GREY)


def _frame(box: Box) -> str:
    fill, ink = _FILL_AND_INK[box.kind]
    return (
        f'<rect class="{box.kind}" x="{box.corner.real:.0f}" '
        f'y="{box.corner.imag:.0f}" width="{box.size.real:.0f}" height="{box.size.imag:.0f}" rx="10" '
        f'fill="{fill}" stroke="{ink}" stroke-opacity="0.45"/>'
    )


def _title(box: Box) -> str:
    fill, ink = _FILL_AND_INK[box.kind]
    return (
        f'<text x="{box.corner.real + 10:.0f}" y="{box.corner.imag + 18:.0f}" fill="{ink}" '
        f'font-weight="bold" stroke="{fill}" stroke-width="6" paint-order="stroke">{box.title}</text>'
    )


def _arrow(arrow: Arrow, kind: str, colour: str) -> str:
    start, *others = map(_point, arrow.curve)
    heads = _head(*arrow.curve[-2:]) + (_head(*arrow.curve[1::-1]) if len(arrow.sources) == 2 else "")
    return (
        f'<g class="{kind}" fill="{colour}"><path d="M{start} {"Q" if len(others) == 2 else "C"}'
        f'{" ".join(others)}" fill="none" stroke="{colour}"/>{heads}</g>'
    )


def _head(behind: complex, tip: complex) -> str:
    # Drawn, not a marker: markers need ids, which would clash between the pictures of one page.
    corners = (tip + cmath.rect(8, cmath.phase(behind - tip) + turn) for turn in (-0.38, 0.38))
    return f'<polygon points="{" ".join(map(_point, (tip, *corners)))}"/>'


def _point(point: complex) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"


def _pairs(graph: Outline, layout: Layout) -> Iterator[str]:
    onward: dict[int, str] = {}
    for sources, targets in graph.bundles:
        onward |= dict.fromkeys(sources, _clipped(f"Edges to: {pair_references(targets) or 'none'}"))
    for box in layout.boxes:
        for pair, place in box.places.items():
            x, y = (box.corner + place).real, (box.corner + place).imag
            ink = _FILL_AND_INK[box.kind][1]
            fill = _AMBER if pair in graph.collapsing else "white"
            tooltip = f"{printable(_clipped(_described(graph, pair)))}\n{onward[pair]}"
            number = f'<text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="middle">P{pair + 1}</text>'
            yield (
                f'<g class="pair"><title>{escape(tooltip)}</title><circle cx="{x:.1f}" cy="{y:.1f}" '
                f'r="{layout.radius}" fill="{fill}" stroke="{ink}" stroke-width="1.3"/>'
                f"{number if layout.is_numbered else ''}</g>"
            )


def _clipped(text: str) -> str:
    return text if len(text) <= _LONGEST_TOOLTIP else text[:_LONGEST_TOOLTIP] + "…"
