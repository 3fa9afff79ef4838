"""The dependency graph as SVG and as DOT."""

import re
from itertools import combinations
from xml.etree import ElementTree

import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from afsc.compiler.pairs.dynamic import dynamic_framework
from afsc.compiler.pairs.graph import DependencyGraph
from afsc.runtime.report.drawing.arrows import pair_arrows
from afsc.runtime.report.drawing.layout import lay_out
from afsc.runtime.report.drawing.outline import Bundle, Outline, component_links, outline
from afsc.runtime.report.graph import graph_picture
from support import reported
from support.written import case, written

SVG = "{http://www.w3.org/2000/svg}"


def of_class(picture, name):
    return picture.findall(f".//*[@class='{name}']")


def edges_of(system):
    framework = dynamic_framework(system)
    graph = DependencyGraph(framework)
    return {(f"P{s + 1}", f"P{t + 1}") for s in range(len(framework.pairs)) for t in graph.successors(s)}


@st.composite
def graphs(draw):
    size = draw(st.sampled_from([0, 1, 5, 12, 60, 170]))
    random = draw(st.randoms(use_true_random=True))
    graph = networkx.DiGraph()
    graph.add_nodes_from(range(size))
    count = draw(st.integers(0, 2 * size))
    graph.add_edges_from((random.randrange(size), random.randrange(size)) for _ in range(count))
    graph.add_edges_from((node, node) for node in range(size) if random.random() < 0.3)
    parts = (tuple(sorted(part)) for part in networkx.strongly_connected_components(graph))
    components = tuple(sorted(part for part in parts if graph.subgraph(part).edges))
    bundles = tuple(Bundle((node,), tuple(graph[node])) for node in graph)
    return graph, Outline(dict.fromkeys(graph, ""), components, bundles, frozenset())


@given(graphs())
@settings(max_examples=40, deadline=None, derandomize=True, database=None)
def test_each_pair_has_a_place_of_its_own_inside_its_component(drawn):
    graph, shape = drawn
    layout = lay_out(shape)
    places = [(pair, box.corner + place) for box in layout.boxes for pair, place in box.places.items()]
    assert sorted(pair for pair, _ in places) == list(graph)
    assert all(abs(p - q) >= 2 * layout.radius for (_, p), (_, q) in combinations(places, 2))
    assert all(0 < p.real < layout.size.real and 0 < p.imag < layout.size.imag for _, p in places)
    assert sorted(tuple(box.places) for box in layout.boxes if box.kind == "scc") == list(shape.components)
    for box in layout.boxes:
        assert all(0 < p.real < box.size.real and 0 < p.imag < box.size.imag for p in box.places.values())
    if not layout.is_summary:
        assert sum(len(arrow.sources) for arrow in pair_arrows(layout)) == len(graph.edges)


@given(graphs())
@settings(max_examples=40, deadline=None, derandomize=True, database=None)
def test_links_are_the_transitive_reduction_of_the_paths_between_components(drawn):
    graph, shape = drawn
    paths = networkx.DiGraph()
    for number, pairs in enumerate(shape.components):
        reached = networkx.descendants(graph, pairs[0]) - set(pairs)
        paths.add_edges_from((number, i) for i, other in enumerate(shape.components) if other[0] in reached)
    assert sorted(component_links(shape)) == sorted(networkx.transitive_reduction(paths).edges)


def test_a_small_graph_is_drawn_in_full_with_its_pairs_spelled_out():
    system = case("paper/from")
    picture = ElementTree.fromstring(graph_picture(system, ".svg"))
    assert (len(of_class(picture, "pair")), len(of_class(picture, "scc"))) == (8, 3)
    assert len(picture.findall(f".//{SVG}polygon")) == len(edges_of(system)) == 22
    assert "P4: from#(x, cons(y, u)) ⇝ from#(x, u)" in [text.text for text in picture.iter(f"{SVG}text")]


def test_a_large_graph_is_summarised_and_says_so():
    text = graph_picture(reported.cascade(20, 8)[0], "svg")
    picture = ElementTree.fromstring(text)
    assert [len(of_class(picture, name)) for name in ("pair", "scc", "link", "edge")] == [304, 20, 19, 0]
    assert "Single edges are not drawn." in text


def test_a_part_of_a_graph_keeps_the_numbers_of_its_pairs():
    part = outline(dynamic_framework(case("paper/from")), [3, 5, 7])
    assert (part.successors(), part.components) == ({3: (3,), 5: (5,), 7: (5,)}, ((3,), (5,)))


def test_dot_has_every_edge_and_a_cluster_for_each_component():
    system = case("paper/from")
    text = graph_picture(system, ".dot")
    assert set(re.findall(r"(P\d+) -> (P\d+);", text)) == edges_of(system)
    clusters = re.findall(r"subgraph cluster_\d+ \{(.*?)\n  \}", text, re.DOTALL)
    assert [re.findall(r"(P\d+) \[", inside) for inside in clusters] == [["P1"], ["P4"], ["P5", "P6", "P8"]]


def test_dot_routes_a_quadratic_number_of_edges_through_a_point():
    system = written(*(f"h(F) => F * {'s(' * depth}a{')' * depth}" for depth in range(80)))
    edges = re.findall(r"(\w+) -> (\w+)", graph_picture(system, "dot"))
    assert len(edges) == 160
    assert {(s, t) for s, j in edges for k, t in edges if j == k == "J1"} == edges_of(system)


def test_other_suffixes_are_refused():
    with pytest.raises(ValueError, match=r"\.svg or \.dot"):
        graph_picture(case("paper/map"), ".png")
