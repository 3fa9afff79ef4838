"""Generalised abstractions and named applications: what they give, and that no step is lost."""

import pytest

from afsc.compiler.core.rewriting import contract, positions, rewrite_at
from afsc.compiler.core.typecheck import check_system
from afsc.compiler.transform import transform
from support.written import shown, written

GENERALISED = [
    (r"h(/\x:o.m(F, x)) => m(F, a)", r"h(/\x:o.Z[x]) => Z[a]"),
    (r"h(/\x:o.m(F, x)) => m(F, m(F, a))", r"h(/\x:o.Z[x]) => Z[Z[a]]"),
    (r"h(/\x:o.m(F, x)) => k(/\y:o.m(F, s(y)))", r"h(/\x:o.Z[x]) => k(/\y:o.Z[s(y)])"),
    (r"h(/\x:o.m(F, x)) => k(/\y:o.m(F, y))", r"h(/\x:o.Z[x]) => k(/\x:o.Z[x])"),
    (r"n(/\x:o./\y:o.m(F, p(y, x))) => m(F, p(a, b))", r"n(/\x:o./\y:o.Z[x, y]) => Z[b, a]"),
    (r"m(/\x:o.m(F, x), h(F)) => F * m(F, a)", r"m(/\x:o.Z[x], h(F)) => F * Z[a]"),
    (r"h(/\x:o.F * x) => F * a", r"h(/\x:o.Z[x]) => Z[a]"),
    (r"w(/\z:(o -> o).m(F, z * a)) => m(F, d * a)", r"w(/\z:(o -> o).Z[z]) => Z[d]"),
]
LEFT_ALONE = [
    r"h(/\x:o.m(F, x)) => F * a",
    r"h(/\x:o.m(F, x)) => p(m(F, a), k(F))",
    r"h(/\x:o.m(F, p(x, X))) => p(m(F, p(a, X)), X)",
    r"h(/\x:o.m(F, p(x, x))) => m(F, p(a, b))",
    r"h(/\x:o.m(F, p(x, X))) => m(F, p(a, b))",
    r"h(/\x:o.h(/\y:o.m(F, x))) => h(/\y:o.m(F, y))",
    r"w(/\z:(o -> o).m(F, z * a)) => m(F, s(a))",
    r"h(/\x:o.s(x)) => s(a)",
    r"/\y:o.h(/\x:o.m(F, y)) => d",
]


@pytest.mark.parametrize(("text", "expected"), [*GENERALISED, *zip(LEFT_ALONE, LEFT_ALONE, strict=True)])
def test_the_generalised_rule_makes_the_step_of_the_original(text, expected):
    original = written(text)
    general = transform(original, "generalise-abstractions")
    check_system(general)
    assert shown(general.rules) == [expected]
    assert contract(original.rules[0].left, general.rules[0]) == original.rules[0].right


def test_the_new_variable_is_not_one_of_the_rule():
    original = written(r"m(/\x:o.m(F, x), Z) => m(F, Z)", variables="F : o -> o; Z : o")
    assert shown(transform(original, "generalise-abstractions").rules) == [r"m(/\x:o.Z1[x], Z) => Z1[Z]"]


def test_every_application_of_a_type_on_the_left_is_named_and_no_other():
    named = transform(written("d * X => p(e * X * a, b)", "h(F) => F * a"), "name-applications")
    check_system(named)
    assert shown(named.rules) == [
        "ap(d, X) => p(ap(e * X, a), b)",
        "h(F) => ap(F, a)",
        "ap(F, x) => F * x",
    ]


def test_left_sides_without_applications_need_no_names():
    original = written("h(F) => F * (d * a)")
    assert transform(original, "name-applications") == original


@pytest.mark.parametrize(
    "rules",
    [
        ["d * X => m(d, X)", "m(F, X) => F * X"],
        [r"d * X => (/\x:o.d * x) * X"],
        [r"d * X => w(/\z:(o -> o).z * X)", "w(K) => K * d"],
        ["e * X * Y => m(e * X, Y)", "m(F, X) => F * X"],
        ["d * X => t(X) * X", "t(X) => d"],
    ],
)
def test_a_loop_survives_the_naming_of_applications(rules):
    named = transform(written(*rules), "name-applications")
    start = named.rules[0].left
    terms, seen = {start}, set()
    for _ in range(5):
        steps = (
            (t, place, rule) for t in terms for place, _ in positions(t) for rule in (None, *named.rules)
        )
        terms = {rewrite_at(*step) for step in steps} - {None}
        seen |= terms
    assert start in seen
