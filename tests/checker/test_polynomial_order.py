"""What polynomial interpretations give, what they must not give, and their side conditions."""

import pytest

from afsc.compiler.problems import Purpose
from afsc.runtime.checker.trace import Rejected
from support.certificates import gives, polynomials, require

# Two symbols over all kinds of parameter, so that any two expressions can be compared.
INPUTS = "o, o, o -> o, o -> o, (o -> o) -> o, o -> o -> o --> o"
NAMES = {"x": "x1", "y": "x2", "F": "x3", "G": "x4", "H": "x5", "K": "x6"}


def compare(text):
    sign = " > " if " > " in text else " >= "
    numbered = "".join(NAMES.get(char, char) for char in text.replace("max", "M")).replace("M", "max")
    left, right = numbered.split(sign)
    return gives(
        polynomials({"l": left, "r": right}),
        f"l(x, y, F, G, H, K){sign}r(x, y, F, G, H, K)",
        symbols=f"l: {INPUTS}; r: {INPUTS}",
    )


@pytest.mark.parametrize(
    "text",
    [
        "x + 1 > x",
        "(x + 1)*(y + 1) > x*y + x + y",
        "x + y >= max(x, y)",
        "max(x + 1, y + 1) > max(x, y)",
        "max(x, y) + 1 >= max(y + 1, x)",
        "2*max(x, y) >= x + y",
        "max(x, y)*max(x, y) >= x*y",
        "max(x*x, x*y) >= x*max(x, y)",
        "max(F(x), F(y)) >= F(max(x, y))",
        "F(max(x, y)) >= max(F(x), F(y))",
        "max(K(x, x), K(x, y), K(y, x), K(y, y)) >= K(max(x, y), max(y, x))",
        "F(x + y) >= F(x)",
        "2*F(x + y) >= F(x) + F(y)",
        "F(x + y) + F(x) >= F(x) + F(y)",
        "F(x) + F(y) >= 2*F(0)",
        "F(F(x + 1)) >= F(F(0))",
        "(x + y + 1)*F(x + y + 1) >= F(x) + y*F(y)",
        "F(x + 1)*F(y + 1) >= F(y)*F(x)",
        "(max(F(2), 2, x + y) + 1)*(2*x + 2*y + 6 + F(F(0)) + max(y, 1))"
        " >= (max(F(2), x + y) + 1)*(max(x, 2) + F(F(0)) + y + x + 2 + max(y, 1))",
        "H(F) >= H(0)",
        "H(x + 1) >= H(x)",
        "max(H(x), H(y)) >= H(x)",
    ],
)
def test_sufficient_steps(text):
    assert compare(text)


@pytest.mark.parametrize(
    "text",
    [
        "x > x",
        "x >= y",
        "monus(2*x, 5) >= monus(x, 1)",
        "2*x > x",
        "x*y >= x",
        "x*F(x) >= F(x)",
        "max(x, y) >= x + y",
        "x + 1 >= max(x, y)",
        "F(x) >= x",
        "F(x) >= G(x)",
        "F(x) >= F(y)",
        "F(x + 1) > F(x)",
        "F(x + y) >= F(x) + F(y)",
        "F(x) + F(y) >= F(x + y)",
        "F(x + y) + F(0) >= F(x) + F(y)",
        "F(F(x)) >= F(x)",
        "F(x)*F(0) >= F(x)*F(x)",
        "K(x, y) >= K(y, x)",
        "H(F) >= H(G)",
        "H(F) >= H(F(0) + 1)",
    ],
)
def test_false_comparisons(text):
    assert not compare(text)


def test_max_does_not_leave_a_functional_argument():
    ordering = polynomials({"d": "max(x1, x2)"})
    apart, joined = r"d(H * (/\u:o.F * u), H * (/\u:o.G * u))", r"H * (/\u:o.d(F * u, G * u))"
    assert gives(ordering, f"{joined} >= {apart}")
    assert not gives(ordering, f"{apart} >= {joined}")


def test_functional_arguments_are_compared_at_a_fresh_variable():
    ordering = polynomials({"s": "x1 + 1", "d": "x1 + x2"})
    assert gives(ordering, r"H * (/\u:o.s(u)) >= H * (/\u:o.u)")
    assert not gives(ordering, r"H * (/\u:o.s(0)) >= H * (/\u:o.u)")
    assert not gives(ordering, r"H * (/\u:o.d(x, x)) >= H * (/\u:o.d(x, u))")


@pytest.mark.parametrize(
    ("purpose", "at_least_argument", "at_least_sum"),
    [
        (Purpose.NON_COLLAPSING, False, False),
        (Purpose.COLLAPSING, True, False),
        (Purpose.RULE_REMOVAL, True, True),
    ],
)
def test_application_depends_on_the_purpose(purpose, at_least_argument, at_least_sum):
    ordering = polynomials({"m": "x1(x2) + x2"})
    assert gives(ordering, "F * x >= x", purpose) == at_least_argument
    assert gives(ordering, "F * x >= m(F, x)", purpose) == at_least_sum
    assert gives(ordering, "m(F, x) >= F * x", purpose)


def test_a_rule_of_functional_type_is_compared_pointwise():
    """Applied to an argument y, both sides would be at least y under max."""
    assert not gives(polynomials({}), r"k >= /\u:o.u", Purpose.COLLAPSING)
    assert gives(polynomials({"k": "x1"}), r"k >= /\u:o.u", Purpose.COLLAPSING)
    assert not gives(polynomials({"k": "x1"}), r"k > /\u:o.u", Purpose.COLLAPSING)


def test_a_pattern_variable_is_an_unknown_monotonic_function():
    ordering = polynomials({"m": "x1(x2 + 1)", "s": "x1 + 1"})
    assert gives(ordering, r"m(/\u:o.F * u, x) >= F * s(x)", patterns=True)
    assert not gives(ordering, r"m(/\u:o.F * u, x) >= F * s(s(x))", patterns=True)
    assert not gives(ordering, r"m(/\u:o.F * u, x) >= x", Purpose.COLLAPSING, patterns=True)


@pytest.mark.parametrize(
    ("constraint", "expected"),
    [
        ("p(s(x)) >= x", True),
        ("s(x) > p(s(x))", True),
        ("x >= p(x)", True),
        ("s(p(x)) >= x", True),
        ("p(x) >= p(p(x))", True),
        ("p(0) >= 0", True),
        ("s(s(p(d(x, y)))) > d(p(x), y)", True),
        ("x > p(x)", False),
        ("p(x) >= x", False),
        ("x >= s(p(x))", False),
        ("d(p(x), y) >= p(d(x, y))", True),
        ("p(d(x, y)) >= d(p(x), y)", False),
        ("e(p(x), p(y)) >= p(e(x, y))", False),
        # (x - 1)(y - 1) + x + y >= xy + 1, but that multiplies out two negative branches.
        ("d(e(p(x), p(y)), d(x, y)) > e(x, y)", False),
    ],
)
def test_monus(constraint, expected):
    ordering = polynomials({"p": "monus(x1, 1)", "s": "x1 + 1", "d": "x1 + x2", "e": "x1*x2"})
    assert gives(ordering, constraint) == expected


@pytest.mark.parametrize("purpose", [Purpose.COLLAPSING, Purpose.RULE_REMOVAL])
def test_monus_is_for_non_collapsing_pairs(purpose):
    with pytest.raises(Rejected, match="monus is for non-collapsing pairs"):
        require(polynomials({"p": "x1 + monus(x1, 1)"}), "p(x) >= x", purpose)


def test_monus_needs_first_order_terms_where_it_looks():
    assert gives(polynomials({"p": "monus(x1, 1)", "m": "x2"}), "m(F, x) >= p(x)")
    with pytest.raises(Rejected, match="monus needs first-order terms"):
        require(polynomials({"p": "monus(x1, 1)", "m": "x1(0) + x2"}), "m(F, x) >= p(x)")


@pytest.mark.parametrize(
    "expression",
    [
        "1",
        "x1(0) + 1",
        "x2 + 1",
        "x1(x2) + 1",
        "max(x1(0), x2) + 1",
        "x1(0) + max(x2, 1) + 1",
        "x1(0) + 0*x2 + 1",
        "x1(0) + x2*x2 + 1",
        "x1(0)*x2 + x2 + 1",
    ],
)
def test_rule_removal_needs_each_argument_as_a_summand(expression):
    with pytest.raises(Rejected, match="must be a summand of its own"):
        require(polynomials({"m": expression}), "m(F, x) > 0", Purpose.RULE_REMOVAL)


def test_rule_removal_asks_nothing_of_applied_arguments_or_of_absent_symbols():
    assert gives(polynomials({"m": "2*(x1(x2) + x2) + 1"}), "m(F, x) > 0", Purpose.RULE_REMOVAL)
    assert gives(polynomials({"A": "x1 + 1"}), "A(x) * y > y", Purpose.RULE_REMOVAL)
    with pytest.raises(Rejected, match="x1 must be a summand of its own in the interpretation of s"):
        require(polynomials({"a": "1"}), "a > s(0)", Purpose.RULE_REMOVAL)


@pytest.mark.parametrize(
    ("label", "expression", "reason"),
    [
        ("f", "x0", "there is no parameter x0"),
        ("f", "x2", "there is no parameter x2"),
        ("f", "x1(0)", "x1 takes 0 argument"),
        ("h", "x1", "x1 takes 1 argument"),
        ("h", "x1(0, 0)", "x1 takes 1 argument"),
        ("h", "x1(x1)", "x1 takes 1 argument"),
        ("q", "x1(x2)", "x2 takes 2 argument"),
        ("unknown", "1", "unknown is not a symbol"),
        ("c{o}", "1", "is not a symbol that can have an entry"),
    ],
)
def test_ill_typed_interpretations(label, expression, reason):
    with pytest.raises(Rejected, match=reason):
        require(polynomials({label: expression}), "a >= a", symbols="q: (o -> o) -> o, o -> o -> o --> o")


def test_numbers_do_not_wrap():
    ordering = polynomials({"f": f"{2**64}*x1", "a": "1", "b": str(2**127)})
    assert gives(ordering, "f(f(a)) > b")
    assert not gives(ordering, "b >= f(f(a))")
