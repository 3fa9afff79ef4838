"""Static dependency pairs (Fuhs and Kop, ESOP 2019).

Side conditions: the system is eta-expanded, which is checked here, and it is plain or accessible function
passing, which is the caller's to establish.
"""

from collections.abc import Container, Iterator

from afsc.compiler.core.substitution import instantiate
from afsc.compiler.core.system import Rule, System, rules_by_head
from afsc.compiler.core.terms import Fun, Lam, Symbol, Var, apply, free_variables, fresh_name, spine
from afsc.compiler.pairs.framework import Framework, framework, mark
from afsc.compiler.properties import NotApplicable, has_patterns, is_local
from afsc.compiler.transform.eta import eta_expand


def static_framework(system: System) -> Framework:
    if eta_expand(system) != system:
        raise NotApplicable("static pairs need an eta-expanded system")
    defined = rules_by_head(system.rules)
    pairs = (pair for rule in system.rules for pair in _pairs(rule, defined))
    return framework(system.rules, pairs, is_local(system) and not has_patterns(system))


def _pairs(rule: Rule, defined: Container[Symbol]) -> Iterator[Rule]:
    """A candidate that is a subterm of the left side is kept: it terminates, but need not be computable."""
    left = mark(rule.left, defined)
    taken = set(free_variables(rule.left))
    stack = [rule.right]
    while stack:
        found, applied = spine(stack.pop())
        if not isinstance(found, Lam):
            if isinstance(found, Fun) and found.symbol in defined:
                yield Rule(left, mark(found, defined))
            stack.extend(reversed(found.args + applied))
        elif applied:
            stack += [applied[0], apply(instantiate(found.body, applied[:1]), applied[1:])]
        else:
            stack.append(instantiate(found.body, [Var(fresh_name(found.hint, taken), found.binder)]))
