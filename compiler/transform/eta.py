"""Eta-expansion: rules of base type over symbols with base output types.

A subterm of functional type is expanded unless it is applied, is an abstraction, is a free variable, or is
a bound variable directly inside brackets. Side condition: simple left sides.
"""

from collections.abc import Mapping
from dataclasses import replace

from afsc.compiler.core.substitution import shift
from afsc.compiler.core.system import Rule, System, extra_arguments
from afsc.compiler.core.terms import App, Bound, Fun, Lam, Symbol, Term, Var, apply, spine, with_args
from afsc.compiler.core.types import Arrow, argument_types
from afsc.compiler.properties import require_simple_left_sides
from afsc.compiler.transform.arities import with_more_inputs


def eta_expand(system: System) -> System:
    require_simple_left_sides(system)
    full = {symbol: with_more_inputs(symbol, len(argument_types(symbol.output))) for symbol in system.symbols}
    rules = []
    for rule in system.rules:
        fresh = extra_arguments(rule)
        rules.append(Rule(_expand(apply(rule.left, fresh), full), _expand(apply(rule.right, fresh), full)))
    return replace(system, symbols=tuple(full.values()), rules=tuple(rules))


def _expand(term: Term, full: Mapping[Symbol, Symbol]) -> Term:
    if isinstance(term.type, Arrow) and not isinstance(term, Lam | Var):
        binder = term.type.argument
        return Lam(binder, _expand(App(shift(term, 1), Bound(0, binder)), full))
    found, applied = spine(term)
    arguments = [_expand(argument, full) for argument in applied]
    inside = [
        arg if isinstance(found, Var) and isinstance(arg, Bound) else _expand(arg, full) for arg in found.args
    ]
    if isinstance(found, Fun):
        return Fun(full[found.symbol], (*inside, *arguments))
    return apply(with_args(found, inside), arguments)
