"""Locality and function passing."""

import pytest

from afsc.compiler import properties
from support.written import case, written


@pytest.mark.parametrize(
    ("text", "matching", "linear", "extended"),
    [
        ("p(X, Y) => q(X, X)", "plain", True, True),
        ("p(X, f(X)) => X", "plain", False, True),
        (r"h(/\x:o.p(x, x)) => a", "plain", True, True),
        (r"h(/\x:o.X) => X", "plain", True, False),
        (r"h(/\x:o.F * x) => a", "plain", True, False),
        (r"h(/\x:o.F * x) => a", "pattern", True, True),
        (r"n(/\x:o./\y:o.F * x) => a", "pattern", True, False),
    ],
)
def test_locality(text, matching, linear, extended):
    system = written("a => b", text, matching=matching)
    assert properties.is_left_linear(system) == linear
    assert properties.is_fully_extended(system) == extended
    assert properties.is_local(system) == (linear and extended)


@pytest.mark.parametrize(
    ("text", "matching", "expected"),
    [
        ("m(F, s(X)) => F * X", "plain", True),
        ("f(h(F)) => F * a", "plain", False),
        ("f(h(F)) => h(F)", "plain", False),
        ("f(h(F)) => a", "plain", True),
        ("f(m(F, X)) => X", "plain", True),
        (r"h(/\x:o.F * x) => F * a", "pattern", True),
        (r"h(/\x:o.s(F * x)) => F * a", "pattern", False),
        (r"f(h(/\x:o.F * x)) => F * a", "pattern", False),
        (r"n(/\x:o./\y:o.F * y) => F * a", "pattern", False),
    ],
)
def test_plain_function_passing(text, matching, expected):
    assert properties.is_plain_function_passing(written(text, matching=matching)) == expected


@pytest.mark.parametrize(
    ("name", "plain", "strongly"), [("map", True, True), ("twice", True, False), ("eval", False, False)]
)
def test_function_passing_in_the_papers_examples(name, plain, strongly):
    system = case(f"paper/{name}")
    assert properties.is_plain_function_passing(system) == plain
    assert properties.is_strongly_plain_function_passing(system) == strongly


@pytest.mark.parametrize(("call", "expected"), [("f(X)", True), ("f(x)", False)])
def test_a_call_on_a_bound_variable_is_not_strongly_plain(call, expected):
    symbols = "f : (o) --> o; s : (o) --> o; h : (o -> o) --> o"
    system = written(rf"f(s(X)) => h(/\x:o.{call})", symbols=symbols)
    assert properties.is_strongly_plain_function_passing(system) == expected
