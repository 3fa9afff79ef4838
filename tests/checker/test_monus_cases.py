"""Comparisons that split `monus(p, n)` into `p - n` and 0."""

from itertools import product

import pytest

from support.certificates import DYNAMIC, check, gives, polynomials, reduction, rejected, system, yes


def accepted(left, right):
    return gives(polynomials({"d": left, "e": right}), "d(x, y) >= e(x, y)")


def true_at_small_numbers(left, right):
    names = {"monus": lambda value, amount: max(0, value - amount)}
    return eval(f"all({left} >= {right} for x1 in range(9) for x2 in range(9))", names)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("monus(2*x1, 2)", "2*monus(x1, 1)"),
        ("2*monus(x1, 1)", "monus(2*x1, 2)"),
        ("monus(x1 + x2, 1)", "monus(x1, 1) + monus(x2, 1)"),
        ("monus(x1, 1) + monus(x2, 1)", "monus(x1 + x2, 2)"),
        ("monus(monus(x1, 1), 1)", "monus(x1, 2)"),
        ("monus(x1, 2) + 1", "monus(x1, 1)"),
    ],
)
def test_true_comparisons_that_need_the_cases(left, right):
    assert true_at_small_numbers(left, right)
    assert accepted(left, right)


EXPRESSIONS = [
    "x1",
    "x2",
    "monus(x1, 1)",
    "monus(x1, 3) + 1",
    "2*monus(x1, 1)",
    "2*monus(x1, 2) + 1",
    "monus(2*x1, 1)",
    "monus(2*x1, 3)",
    "monus(x1 + x2, 1)",
    "monus(x1 + x2, 2)",
    "monus(x1, 1) + x2",
    "monus(x1, 1) + monus(x2, 1)",
    "monus(monus(x1, 1) + x2, 1)",
    "monus(x1, 1)*monus(x2, 1)",
    "x2*monus(x1, 1)",
    "monus(x1*x2, 1)",
    "monus(max(x1, x2), 1)",
    "max(monus(x1, 1), monus(x2, 2))",
]


def test_every_accepted_comparison_is_true():
    found = [pair for pair in product(EXPRESSIONS, repeat=2) if accepted(*pair)]
    assert len(found) > 2 * len(EXPRESSIONS)
    assert [pair for pair in found if not true_at_small_numbers(*pair)] == []


def test_the_case_of_zero_keeps_a_loop():
    ordering = polynomials({"f#": "x1", "s": "x1 + 1", "p": "monus(x1, 1)"})
    check(
        system("f(s(x)) => f(p(s(x)))", "p(s(x)) => x", "p(0) => 0"),
        yes(DYNAMIC, reduction(ordering, "f#(s($1)) => f#(p(s($1)))", usable=True)),
    )
    looping = system("f(x) => f(p(x))", "p(s(x)) => x", "p(0) => 0")
    step = reduction(ordering, "f#($1) => f#(p($1))", usable=True)
    assert "does not give f#(x) > f#(p(x))" in rejected(looping, DYNAMIC, step)
