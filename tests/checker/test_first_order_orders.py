"""Matrix interpretations and the weighted path order."""

import pytest

from afsc.compiler.problems import Purpose
from afsc.runtime.checker.trace import Rejected
from support.certificates import DYNAMIC, gives, ranks, reduction, require, stages, system

IDENTITY, ZERO = [[1, 0], [0, 1]], [[0, 0], [0, 0]]


def matrices(dimension=2, **maps):
    entries = {label: {"constant": constant, "matrices": rest} for label, (constant, *rest) in maps.items()}
    return {"kind": "matrices", "dimension": dimension, "interpretations": entries}


def wpo(precedence="", weights=None, **status):
    lists = {f: {"collapse" if isinstance(entry, int) else "keep": entry} for f, entry in status.items()}
    return {"kind": "wpo", "weights": weights or {}, "precedence": ranks(precedence), "status": lists}


def test_matrices_count_adjacent_symbols():
    ordering = matrices(f=([0, 1], [[1, 1], [0, 0]]), g=([0, 0], [[1, 0], [0, 0]]))
    assert gives(ordering, "f(f(x)) > f(g(f(x)))")
    assert not gives(ordering, "f(g(f(x))) >= f(f(x))")


@pytest.mark.parametrize(
    ("constraint", "expected"),
    [
        ("f(x) > x", True),
        ("g(x) >= x", True),
        ("g(x) > x", False),
        ("f(x) >= g(x)", False),
        ("f(x) >= f(y)", False),
        ("f(x) >= p(x)", False),
        ("f(x) > s(x)", True),
        ("s(x) >= x", False),
    ],
)
def test_matrices_compare_all_components_and_decrease_in_the_first(constraint, expected):
    ordering = matrices(f=([1, 0], IDENTITY), g=([0, 1], IDENTITY), p=([0, 0], [[0, 1], [1, 0]]))
    assert gives(ordering, constraint) == expected


@pytest.mark.parametrize(
    ("ordering", "reason"),
    [
        (matrices(0), "a dimension from 1"),
        (matrices(10**9), "a dimension from 1"),
        (matrices(f=([0], IDENTITY)), "of dimension 2"),
        (matrices(f=([0, 0], [[1, 0]])), "of dimension 2"),
        (matrices(f=([0, 0], [[1, 0], [0]])), "of dimension 2"),
        (matrices(d=([0, 0], IDENTITY)), "d needs 2 matrices"),
        (wpo(f=[2]), "f has no argument 2"),
        (wpo(f=0), "f has no argument 0"),
        (wpo(weights={"d": "x1"}, d=[1, 1]), "listed twice"),
        (wpo(weights={"f": "monus(x1, 1)"}), "a weight cannot use monus"),
        (wpo(f=[1]), "its weight must be at least x1"),
        (wpo(weights={"d": "x1*x2 + x1"}, d=[1, 2]), "its weight must be at least x2"),
        (wpo("unknown"), "unknown is not a symbol"),
    ],
)
def test_bad_parameters(ordering, reason):
    with pytest.raises(Rejected, match=reason):
        stages(system("g(x) => d(g(x), x)", "f(x) => x"), DYNAMIC, reduction(ordering, "g#($1) => g#($1)"))


@pytest.mark.parametrize("ordering", [matrices(a=([1, 0],)), wpo("a > b")])
@pytest.mark.parametrize("purpose", [Purpose.COLLAPSING, Purpose.RULE_REMOVAL])
def test_only_for_non_collapsing_pairs(ordering, purpose):
    assert gives(ordering, "a > b")
    with pytest.raises(Rejected, match="is for non-collapsing pairs"):
        require(ordering, "a > b", purpose)


@pytest.mark.parametrize(
    ("looking", "blind"),
    [
        (
            matrices(m=([1, 0], ZERO, IDENTITY), f=([0, 0], IDENTITY), h=([0, 0], IDENTITY)),
            matrices(m=([1, 0], ZERO, IDENTITY)),
        ),
        (wpo(weights={"m": "x2 + 1", "f": "x1", "h": "x1(0)"}), wpo(weights={"m": "x2 + 1"})),
        (wpo(weights={"m": "x2 + 1"}, f=1, h=1), wpo(weights={"m": "x2 + 1"})),
        (wpo(weights={"m": "x2 + 1"}, f=[1], h=[1]), wpo(weights={"m": "x2 + 1"})),
    ],
)
@pytest.mark.parametrize("right", ["f(F * x)", "h(F)", "f(k * x)", r"f((/\u:o.u) * x)", r"h(/\u:o.u)"])
def test_regarded_positions_must_be_first_order(looking, blind, right):
    assert gives(blind, f"m(F, x) > {right}")
    with pytest.raises(Rejected, match="needs first-order terms"):
        require(looking, f"m(F, x) > {right}")


def test_a_pattern_variable_is_not_first_order():
    with pytest.raises(Rejected, match="needs first-order terms"):
        require(matrices(h=([1, 0], ZERO)), r"h(/\u:o.F * u) > F * a", patterns=True)


MAXIMA = {"d": "max(x1, x2)", "e": "max(x1, x2)", "s": "x1", "f": "x1", "g": "x1"}
FULL = {"d": [1, 2], "e": [1, 2], "s": [1], "f": [1], "g": [1]}


@pytest.mark.parametrize(
    ("ordering", "constraint", "expected"),
    [
        (wpo("g > f", {"f": "x1 + 1", "g": "x1"}), "f(x) > g(x)", True),
        (wpo("f > g", {"f": "x1", "g": "x1 + 1"}), "f(x) >= g(x)", False),
        (wpo("f > g", {"f": "x1", "g": "2*x1"}, f=[1], g=[1]), "f(x) >= g(x)", False),
        (wpo("", MAXIMA, **FULL), "f(x) > x", True),
        (wpo("", MAXIMA), "f(x) >= x", False),
        (wpo("", MAXIMA, **FULL), "x >= f(x)", False),
        (wpo("f > g", MAXIMA, **FULL), "f(x) > g(g(x))", True),
        (wpo("g > f", MAXIMA, **FULL), "f(x) >= g(x)", False),
        (wpo("f > g", MAXIMA, **FULL), "f(x) >= g(f(x))", False),
        (wpo("f > g", MAXIMA, f=[1]), "f(x) > g(f(x))", True),
        (wpo("f g", MAXIMA, **FULL), "f(x) >= g(x)", True),
        (wpo("f g", MAXIMA, **FULL), "f(x) > g(x)", False),
        (wpo("d > s", MAXIMA, **FULL), "d(s(x), y) > d(x, s(y))", True),
        (wpo("d > s", MAXIMA, **FULL), "d(x, s(y)) >= d(s(x), y)", False),
        (wpo("d > s", MAXIMA, d=[2, 1], s=[1]), "d(x, s(y)) > d(s(x), y)", True),
        (wpo("d > s", MAXIMA, **FULL), "d(s(x), y) >= d(x, d(s(x), y))", False),
        (wpo("d f", MAXIMA, **FULL), "d(x, x) > f(x)", True),
        (wpo("d f", MAXIMA, **FULL), "f(s(x)) >= d(s(x), x)", False),
        (wpo("", {"s": "x1 + 1"}, s=1), "x >= s(x)", True),
        (wpo("s", {"s": "x1 + 1"}, s=1), "s(x) > x", False),
        (wpo("", {"f": "x1", "s": "x1 + 1"}, s=1), "f(s(x)) > f(x)", False),
    ],
)
def test_the_weighted_path_order(ordering, constraint, expected):
    assert gives(ordering, constraint) == expected
