"""Generalising a rule: an abstraction on the left that the right side only uses as a whole becomes a pattern.

`rec(s(n), /\\x.ap(F, x)) => ap(F, n)` is an instance of `rec(s(n), /\\x.Z[x]) => Z[n]`, which passes its
function plainly. Each rule is an instance of its generalisation, so every step is still a step.
"""

from collections.abc import Iterator

from afsc.compiler.core.patterns import as_whole_pattern
from afsc.compiler.core.rewriting import match
from afsc.compiler.core.substitution import instantiate, substitute
from afsc.compiler.core.system import Rule, System
from afsc.compiler.core.terms import (
    Bound,
    Lam,
    Term,
    Var,
    free_variables,
    fresh_name,
    fresh_variables,
    with_args,
)
from afsc.compiler.core.types import Arrow, Type


def generalise_abstractions(system: System) -> System:
    return system.with_rules(map(_generalise_rule, system.rules))


def _generalise_rule(rule: Rule) -> Rule:
    for abstraction in dict.fromkeys(_outermost_abstractions(rule.left)):
        variables = free_variables(abstraction).values()
        if as_whole_pattern(abstraction) or not any(isinstance(v.type, Arrow) for v in variables):
            continue
        name = fresh_name("Z", set(free_variables(*rule)))
        general = _with_pattern(rule, abstraction, name)
        is_instance = all(
            substitute(new, {name: abstraction}) == old for new, old in zip(general, rule, strict=True)
        )
        if is_instance and free_variables(general.right).keys() <= free_variables(general.left).keys():
            rule = general
    return rule


def _outermost_abstractions(term: Term) -> Iterator[Lam]:
    for arg in term.args:
        yield from [arg] if isinstance(arg, Lam) else _outermost_abstractions(arg)


def _with_pattern(rule: Rule, abstraction: Lam, name: str) -> Rule:
    """`/\\x...Z[x..]` for the abstraction on the left, and `Z[s..]` for its body at `s..` on the right."""
    binders: list[Lam] = []
    body: Term = abstraction
    while isinstance(body, Lam):
        binders.append(body)
        body = body.body
    types: list[Type] = [binder.binder for binder in binders]
    holes = fresh_variables(types, {name, *free_variables(*rule)})
    wanted, hole_names = instantiate(body, holes), list(free_variables(*holes))
    whole: Term = Var(name, body.type, tuple(Bound(len(types) - i, t) for i, t in enumerate(types, 1)))
    for binder in reversed(binders):
        whole = Lam(binder.binder, whole, binder.hint)

    def on_the_left(term: Term) -> Term:
        return whole if term == abstraction else with_args(term, [on_the_left(arg) for arg in term.args])

    def on_the_right(term: Term) -> Term:
        if term == abstraction:
            return whole
        values = match(wanted, term) or {}
        if all(hole in values for hole in hole_names):
            arguments = [values[hole] for hole in hole_names]
            if term not in arguments and instantiate(body, arguments) == term:
                return Var(name, term.type, tuple([on_the_right(argument) for argument in arguments]))
        return with_args(term, [on_the_right(arg) for arg in term.args])

    return Rule(on_the_left(rule.left), on_the_right(rule.right))
