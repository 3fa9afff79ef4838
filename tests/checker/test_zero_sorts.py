"""Sorts whose every term is 0: what they give, and the looping systems that they must not prove."""

from itertools import product

import pytest

from afsc.compiler.problems import Purpose
from afsc.runtime.checker.trace import Rejected
from support.certificates import (
    DYNAMIC,
    ETA,
    STATIC,
    check,
    gives,
    no,
    polynomials,
    reduction,
    rejected,
    removal,
    require,
    system,
)

NAMES = {
    "symbols": "into: o --> z; out: z --> o; lam: o -> z --> o; read: z -> o, z --> o; tick: z --> z",
    "variables": "v: z; w: z; P: o -> z; Q: z -> o",
}


def with_zeros(interpretations, sorts=("z",)):
    return {**polynomials(interpretations), "zero_sorts": sorts}


@pytest.mark.parametrize(
    "constraint",
    ["v >= P * x", "Q * v >= Q * w", "out(v) >= out(into(x))", r"lam(/\u:o.v) >= lam(P)", "s(a) > out(w)"],
)
def test_variables_applications_and_symbols_of_the_sort_are_zero(constraint):
    meanings = {"out": "x1", "into": "x1 + 1", "lam": "x1(0)", "s": "1"}
    assert gives(with_zeros(meanings), constraint, **NAMES)
    assert not gives(polynomials(meanings), constraint, **NAMES)


@pytest.mark.parametrize(
    "constraint", ["tick(v) > v", "out(tick(v)) > out(v)", "out(into(x)) >= x", "a >= Q * v"]
)
def test_nothing_is_counted_in_the_sort_or_carried_through_it(constraint):
    assert not gives(with_zeros({"tick": "x1 + 1", "out": "x1", "into": "x1"}), constraint, **NAMES)


def test_a_bound_variable_of_the_sort_is_zero_whatever_it_is_called_with():
    ordering = with_zeros({"read": "x1(5)", "out": "x1"})
    assert not gives(ordering, r"read(/\u:z.out(u), v) > a", **NAMES)
    assert gives(ordering, r"a >= read(/\u:z.out(u), v)", **NAMES)


def test_beta_keeps_the_value():
    ordering = with_zeros({"out": "x1 + 1", "tick": "x1 + 1"})
    redex, reduct = r"(/\u:z.out(u)) * tick(v)", "out(tick(v))"
    assert gives(ordering, f"{redex} >= {reduct}", **NAMES)
    assert gives(ordering, f"{reduct} >= {redex}", **NAMES)


@pytest.mark.parametrize("purpose", [Purpose.COLLAPSING, Purpose.RULE_REMOVAL])
def test_they_are_for_non_collapsing_pairs_only(purpose):
    with pytest.raises(Rejected, match="zero sorts are for non-collapsing pairs"):
        require(with_zeros({}), "x >= x", purpose, **NAMES)


def test_self_application_through_the_sort_is_not_proved():
    problem = system("d(lam(P), x) => out(P * x)", **NAMES)
    key, omega = "d(lam($1), $2) => out($1 * $2)", r"lam(/\u:o.into(d(u, u)))"
    check(problem, no(f"d({omega}, {omega})", [([], key), ([0], "beta")], [0, 0]))
    step = reduction(with_zeros({"d#": "1"}), "d#(lam($1), $2) => $1 * $2", tags=True, formative=True)
    assert "zero sorts are for" in rejected(problem, DYNAMIC, step)
    step = removal(with_zeros({"d": "x1 + x2 + 1", "lam": "x1(0)", "out": "x1"}), key)
    assert "zero sorts are for" in rejected(problem, step)


@pytest.mark.parametrize("start", [[DYNAMIC], [ETA, STATIC]])
@pytest.mark.parametrize(("formative", "usable"), list(product([False, True], repeat=2)))
@pytest.mark.parametrize("out", ["x1", "0", "monus(x1, 1)"])
def test_a_loop_that_hides_its_counter_in_the_sort_is_not_proved(start, formative, usable, out):
    problem = system("f(s(x)) => f(out(into(s(x))))", "out(into(x)) => x", **NAMES)
    ordering = with_zeros({"f#": "x1", "s": "x1 + 1", "into": "x1 + 1", "out": out})
    step = reduction(ordering, "f#(s($1)) => f#(out(into(s($1))))", formative=formative, usable=usable)
    assert "does not give out(into(x)) >= x" in rejected(problem, *start, step)


def test_a_marked_symbol_of_the_sort_cannot_decrease():
    problem = system("tick(into(s(x))) => tick(into(x))", **NAMES)
    ordering = with_zeros({"tick#": "x1", "into": "x1", "s": "x1 + 1"})
    step = reduction(ordering, "tick#(into(s($1))) => tick#(into($1))")
    assert "does not give tick#" in rejected(problem, ETA, STATIC, step)
