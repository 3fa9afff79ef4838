"""Reading ARI: inference, patterns and the first-order form."""

import pytest

from afsc.compiler.core.printing import show_rule, show_type
from afsc.compiler.core.terms import free_variables
from afsc.compiler.core.types import BASE
from afsc.compiler.formats.reader import read_text

HEADER = """; a comment (
(format higher-order)
(sort n) (sort |a list|)
(fun z n)
(fun g (-> n n n))
(fun h (-> (-> n n n) n))
(fun k (-> (-> n |a list|) n |a list|))
"""


@pytest.mark.parametrize(
    ("rule", "shown"),
    [
        ("(k F X) (F X)", "k * F * X => F * X"),
        ("((k F) (X)) (|F| X)", "k * F * X => F * X"),
        ("(h (lambda ((x n) (y n)) (Z y x))) (Z z z)", "h * (/\\x:n./\\y:n.Z[y, x]) => Z[z, z]"),
        ("(h (lambda ((x n)) (Z x))) (Z z z)", "h * (/\\x:n.Z[x]) => Z[z] * z"),
        ("(h (lambda ((x n)) (Z x))) (h Z)", "h * (/\\x:n.Z[x]) => h * (/\\x:n.Z[x])"),
        ("(h (lambda ((x n) (y n)) X)) X", "h * (/\\x:n./\\y:n.X) => X"),
        ("(h F) (h (lambda ((z n) (z n)) (g z z)))", "h * F => h * (/\\z:n./\\z1:n.g * z1 * z1)"),
        ("(g X) (lambda ((X n)) X)", "g * X => /\\X1:n.X1"),
    ],
)
def test_rules(rule, shown):
    assert show_rule(read_text(f"{HEADER}(rule {rule})").rules[0]) == shown


def test_variables_are_typed_rule_by_rule():
    system = read_text(f"{HEADER}(rule (k X) (k X)) (rule (g X z) X)")
    types = [show_type(free_variables(rule.left)["X"].type) for rule in system.rules]
    assert types == ['n -> "a list"', "n"]


def test_first_order():
    system = read_text("(format TRS) (fun |0| 0) (fun + 2) (fun lambda 1) (rule (+ x |0|) (lambda x))")
    assert [(f.name, f.inputs) for f in system.symbols] == [
        ("0", ()),
        ("+", (BASE, BASE)),
        ("lambda", (BASE,)),
    ]
    assert show_rule(system.rules[0]) == '"+"(x, 0) => lambda(x)'


def test_a_quoted_name_may_hold_brackets_and_semicolons():
    assert read_text('(format TRS) (fun |(;" )| 0)').symbols[0].name == '(;" )'
