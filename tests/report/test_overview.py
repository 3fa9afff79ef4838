"""What `afsc show` says."""

import pytest

from afsc.compiler.formats.reader import read_file
from afsc.runtime.report.graph import graph_picture
from afsc.runtime.report.overview import overview_json, render_overview
from afsc.runtime.report.style import Style
from support import CASES
from support.reported import assert_in_order
from support.written import case, written


def test_the_keys_that_scripts_rely_on():
    expected = {
        "left_linear": True,
        "fully_extended": True,
        "local": True,
        "plain_function_passing": True,
        "strongly_plain_function_passing": True,
        "dynamic_pairs": ["map#(F, cons(h, t)) ~> F * h", "map#(F, cons(h, t)) ~> map#(F, t)"],
        "sccs": [[0, 1]],
    }
    assert expected.items() <= overview_json(case("paper/map")).items()


def test_the_text_has_rules_properties_pairs_and_components():
    assert_in_order(
        render_overview(case("paper/eval"), Style()),
        "R5 eval(fun(F, x, y), z) => F * dom(x, y, z)",
        "yes local no plain function passing",
        "P4 eval#(fun(F, x, y), z) ~> dom#(x, y, z)",
        "SCC 3 P3",
    )


def test_properties_are_of_the_input_and_pairs_of_the_transformed_system():
    system = written(r"h(/\x:o.F * x) => F * a")
    data = overview_json(system)
    assert not data["fully_extended"]
    assert data["transformations"] == ["explicit-application"]
    assert data["dynamic_pairs"] == [r"h#(/\x:o.ap(F, x)) ~> ap#(F, a)", "ap#(F, x) ~> F * x"]
    assert "after explicit-application" in render_overview(system, Style())


def test_where_dynamic_pairs_do_not_apply_a_reader_gets_the_static_ones():
    system = written(r"h(/\x:o.s(F * x)) => h(/\x:o.F * x)", matching="pattern")
    data = overview_json(system)
    assert (data["dynamic_pairs"], data["sccs"]) == ([], [])
    assert "arity 0" in data["no_pairs_reason"]
    assert_in_order(render_overview(system, Style()), "do not apply", "static pairs", "P1 h#(", "SCC 1 P1")


def test_a_system_with_neither_kind_of_pair_says_why():
    system = case("loops/variable-on-the-left")
    for text in render_overview(system, Style()), graph_picture(system, "svg"), graph_picture(system, "dot"):
        assert "Dynamic pairs do not apply" in text and "P1" not in text


@pytest.mark.parametrize("path", sorted(CASES.glob("*/*.a*")), ids=lambda path: path.stem)
def test_text_and_json_agree(path):
    system = read_file(path)
    data = overview_json(system)
    pairs = (f"P{number} {pair}" for number, pair in enumerate(data["dynamic_pairs"], 1))
    assert_in_order(render_overview(system, Style()), *data["symbols"], *data["rules"], *pairs)
