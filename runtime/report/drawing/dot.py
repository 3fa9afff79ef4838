"""A dependency graph in Graphviz's DOT language, with a cluster for each component."""

import textwrap
from collections.abc import Iterator

from afsc.compiler.core.wording import printable
from afsc.runtime.report.drawing.outline import Outline

#: Past this many edges, pairs with the same successors share a point that their edges pass through.
_MOST_DIRECT_EDGES = 5_000
_LINE = 80


def to_dot(graph: Outline, remark: str = "") -> str:
    lines = ['node [shape=box, style=rounded, fontname="monospace"];']
    if remark:
        lines.append(f"label={_label(remark)};")
    for number, pairs in enumerate(graph.components, 1):
        lines += [f"subgraph cluster_{number} {{", f'  label="SCC {number}";']
        lines += ["  " + _node(graph, pair) for pair in pairs]
        lines.append("}")
    lines += [_node(graph, pair) for pair in graph.off_cycle]
    lines += _edges(graph)
    return "digraph dependencies {\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def _node(graph: Outline, pair: int) -> str:
    return f"P{pair + 1} [label={_label(f'P{pair + 1}: {graph.texts[pair]}')}];"


def _label(text: str) -> str:
    """Graphviz reads both backslash escapes and HTML entities in a label."""
    lines = (
        line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
        for line in textwrap.wrap(printable(text), _LINE, break_on_hyphens=False, drop_whitespace=False)
    )
    # One quoted string for each line, since some versions of Graphviz limit the length of a string.
    return '"' + '\\n" + "'.join(lines) + '"'


def _edges(graph: Outline) -> Iterator[str]:
    crowded = graph.edge_count > _MOST_DIRECT_EDGES
    for number, (sources, targets) in enumerate(graph.bundles, 1):
        if crowded and len(sources) > 1 and len(targets) > 1:
            yield f"J{number} [shape=point];"
            yield from (f"P{source + 1} -> J{number} [arrowhead=none];" for source in sources)
            yield from (f"J{number} -> P{target + 1};" for target in targets)
        else:
            yield from (f"P{source + 1} -> P{target + 1};" for source in sources for target in targets)
