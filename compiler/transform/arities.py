"""Raising arities: a symbol that has k arguments wherever it occurs in the rules gets arity k.

Side condition: no left side applies a free variable, since `F * x` could match a part of `f * a * b`.
"""

from collections.abc import Mapping
from dataclasses import replace

from afsc.compiler.core.system import Rule, System, sides
from afsc.compiler.core.terms import Fun, Symbol, Term, apply, spine, with_args
from afsc.compiler.core.types import Arrow
from afsc.compiler.properties import require_simple_left_sides


def raise_arities(system: System) -> System:
    require_simple_left_sides(system)
    spare: dict[Symbol, int] = {}
    stack = list(sides(system.rules))
    while stack:
        found, applied = spine(stack.pop())
        if isinstance(found, Fun):
            spare[found.symbol] = min(spare.get(found.symbol, len(applied)), len(applied))
        stack.extend(found.args + applied)
    if not any(spare.values()):
        return system
    raised = {symbol: with_more_inputs(symbol, spare.get(symbol, 0)) for symbol in system.symbols}
    rules = tuple(Rule(_uncurry(left, raised), _uncurry(right, raised)) for left, right in system.rules)
    return replace(system, symbols=tuple(raised.values()), rules=rules)


def with_more_inputs(symbol: Symbol, count: int) -> Symbol:
    inputs, output = symbol.inputs, symbol.output
    for _ in range(count):
        assert isinstance(output, Arrow)
        inputs, output = (*inputs, output.argument), output.result
    return Symbol(symbol.name, inputs, output) if count else symbol


def _uncurry(term: Term, raised: Mapping[Symbol, Symbol]) -> Term:
    found, applied = spine(term)
    arguments = [_uncurry(argument, raised) for argument in found.args + applied]
    if isinstance(found, Fun):
        symbol = raised[found.symbol]
        return apply(Fun(symbol, tuple(arguments[: symbol.arity])), arguments[symbol.arity :])
    return apply(with_args(found, arguments[: len(found.args)]), arguments[len(found.args) :])
