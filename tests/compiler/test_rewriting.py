"""Substitution, the two kinds of matching, and single steps."""

import pytest

from afsc.compiler.core.printing import show_term
from afsc.compiler.core.rewriting import contract, match, positions, replace_at, rewrite_at, subterm_at
from afsc.compiler.core.substitution import instantiate, shift, substitute
from afsc.compiler.core.terms import Bound, Var
from afsc.compiler.core.types import BASE, Sort
from support.written import abstract, rule, term


def step(rule_text, term_text, position=(), matching="plain"):
    reduct = rewrite_at(term(term_text), position, rule_text and rule(rule_text, matching))
    return reduct and show_term(reduct)


def test_substitution_is_simultaneous():
    assert substitute(term("p(X, Y)"), {"X": Var("Y", BASE), "Y": term("f(X)")}) == term("p(Y, f(X))")


def test_a_loose_variable_is_not_captured_by_a_binder_it_is_put_under():
    result = substitute(term(r"h(/\x:o.p(x, X))"), {"X": Bound(0, BASE)})
    assert result.args[0].body.args == (Bound(0, BASE), Bound(1, BASE))


def test_shifting_moves_only_loose_variables():
    inner = term(r"n(/\x:o./\y:o.p(x, y))").args[0].body
    assert shift(inner, 2).body.args == (Bound(3, BASE), Bound(0, BASE))
    assert shift(shift(inner, 2), -2) == inner


def test_abstraction_and_instantiation_are_inverse():
    body, variable = term(r"p(X, h(/\y:o.p(y, X)))"), Var("X", BASE)
    closed = abstract(variable, body)
    assert closed == term(r"n(/\x:o./\z:o.p(z, h(/\y:o.p(y, z))))").args[0].body
    assert instantiate(closed.body, [variable]) == body


def test_several_binders_are_instantiated_outermost_first():
    body = term(r"n(/\x:o./\y:o.p(x, y))").args[0].body.body
    assert instantiate(body, [term("a"), term("b")]) == term("p(a, b)")


@pytest.mark.parametrize(
    ("rule_text", "before", "after"),
    [
        ("p(X, X) => X", "p(f(a), f(a))", "f(a)"),
        ("p(X, X) => X", "p(a, b)", None),
        ("p(X, X) => a", r"p(h(/\x:o.x), h(/\y:o.y))", "a"),
        ("f(X) => X", "g(a)", None),
        ("f(a) => a", "f(X)", None),
        ("h(F) => F * a", r"h(/\x:o.s(x))", r"(/\x:o.s(x)) * a"),
        (r"h(/\x:o.X) => X", r"h(/\x:o.a)", "a"),
        (r"h(/\x:o.X) => X", r"h(/\x:o.s(x))", None),
        (r"h(/\x:o.F * x) => F * a", r"h(/\x:o.d * x)", "d * a"),
        (r"h(/\x:o.F * x) => F * a", r"h(/\x:o.s(x))", None),
        (r"h(/\x:o.F * x) => F * a", r"h(/\x:o.e * x * x)", None),
        (r"h(/\x:o.d * x) => a", "h(d)", None),
        ("f(F * X) => X", "f(e * a * b)", "b"),
        ("f(F * X) => X", "f(K * d)", None),
        (r"n(/\x:o./\y:o.x) => a", r"n(/\x:o./\y:o.y)", None),
    ],
)
def test_plain_steps(rule_text, before, after):
    assert step(rule_text, before) == after


@pytest.mark.parametrize(
    ("rule_text", "before", "after"),
    [
        (r"h(/\x:o.F * x) => F * a", r"h(/\x:o.p(x, x))", "p(a, a)"),
        (r"h(/\x:o.F * x) => F * (F * a)", r"h(/\x:o.b)", "b"),
        (r"h(/\x:o.F * x) => F * a", "h(d)", None),
        (r"n(/\x:o./\y:o.H * y * x) => H * a * b", r"n(/\x:o./\y:o.p(x, y))", "p(b, a)"),
        (r"n(/\x:o./\y:o.F * x) => F * a", r"n(/\x:o./\y:o.s(x))", "s(a)"),
        (r"n(/\x:o./\y:o.F * x) => F * a", r"n(/\x:o./\y:o.p(x, y))", None),
        (r"n(/\x:o./\y:o.p(F * x, F * y)) => F * a", r"n(/\x:o./\y:o.p(s(x), s(y)))", "s(a)"),
        (r"n(/\x:o./\y:o.p(F * x, F * y)) => F * a", r"n(/\x:o./\y:o.p(s(x), g(y)))", None),
    ],
)
def test_pattern_steps_substitute_at_once(rule_text, before, after):
    assert step(rule_text, before, matching="pattern") == after


def test_variables_bound_above_a_redex_count_as_free():
    assert step(r"h(/\x:o.X) => X", r"k(/\z:o.h(/\x:o.s(z)))", (0, 0)) == r"k(/\z:o.s(z))"
    assert step(r"f(X) => h(/\y:o.X)", r"k(/\z:o.f(z))", (0, 0)) == r"k(/\z:o.h(/\y:o.z))"
    inner = step(r"h(/\x:o.F * x) => F * a", r"k(/\z:o.h(/\x:o.p(x, z)))", (0, 0), "pattern")
    assert inner == r"k(/\z:o.p(a, z))"


def test_beta_avoids_capture():
    assert step(None, r"k(/\z:o.(/\x:o.h(/\y:o.p(x, y))) * z)", (0, 0)) == r"k(/\z:o.h(/\y:o.p(z, y)))"
    assert contract(term("d * a"), None) is None


def test_a_variable_matches_only_its_own_type():
    assert match(Var("X", Sort("nat")), term("a")) is None


def test_positions():
    whole = term("p(d * a, b)")
    assert [position for position, _ in positions(whole)] == [(), (0,), (0, 0), (0, 1), (1,)]
    assert all(subterm_at(whole, position) == part for position, part in positions(whole))
    assert subterm_at(whole, (2,)) is None and subterm_at(whole, (-1,)) is None
    assert replace_at(whole, (0, 1), term("b")) == term("p(d * b, b)")
