"""Usable rules (Kop and van Raamsdonk 2012, section 8.2), with respect to the regarded arguments.

Side condition: no pair is collapsing.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

from afsc.compiler.core.system import Rule, rules_by_head
from afsc.compiler.core.terms import (
    Fun,
    Lam,
    Symbol,
    Term,
    Var,
    head,
    head_symbol,
    is_applied_variable,
    is_beta_redex,
    spine,
)
from afsc.compiler.core.types import Arrow

#: Whether an ordering looks at an argument of a symbol, counted from 0. Applied arguments always count.
Regards: TypeAlias = Callable[[Symbol, int], bool]


def is_risky(term: Term) -> bool:
    """Whether, at its root, the term can bring the inside of a variable's value to life."""
    return is_applied_variable(term) or is_beta_redex(term) or (isinstance(term, Var) and bool(term.args))


def is_risky_rule(rule: Rule) -> bool:
    """Whether the right side becomes risky once it is applied."""
    return isinstance(rule.right.type, Arrow) and isinstance(head(rule.right), Var | Lam)


def usable_rules(
    pairs: Iterable[Rule], rules: Sequence[Rule], regards: Regards = lambda symbol, index: True
) -> list[Rule]:
    def regarded(term: Term) -> list[Term]:
        if isinstance(term, Fun):
            return [arg for index, arg in enumerate(term.args) if regards(term.symbol, index)]
        return list(term.args)

    pending = []
    for pair in pairs:
        found, applied = spine(pair.right)
        pending += [*regarded(found), *applied]
    unreached = rules_by_head(rules)
    while pending:
        term = pending.pop()
        reached = unreached.pop(term.symbol, []) if isinstance(term, Fun) else []
        if is_risky(term) or any(map(is_risky_rule, reached)):
            return list(rules)
        pending += regarded(term) + [rule.right for rule in reached]
    return [rule for rule in rules if head_symbol(rule.left) not in unreached]
