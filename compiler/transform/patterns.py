"""Between plain matching and pattern matching, in the two directions that keep every reduction."""

from afsc.compiler.core.patterns import as_whole_pattern, pattern_arities, variable_uses, with_arities
from afsc.compiler.core.system import Rule, System
from afsc.compiler.core.terms import Term, Var, apply, with_args
from afsc.compiler.core.types import arrow
from afsc.compiler.transform.eta import eta_expand


def read_patterns(system: System) -> System:
    """Give arity n to each variable that always has n distinct bound variables as arguments on the left.

    A plain step with `F := t` is then the pattern step with `F := /\\x...t * x..`. A variable that has
    fewer arguments somewhere on the right is left alone.
    """

    def convert(rule: Rule) -> Rule:
        arities = _possible_arities(rule)
        for name, applied in variable_uses(rule.right):
            if len(applied) < arities.get(name, 0):
                del arities[name]
        return with_arities(rule, arities)

    return system.with_rules(map(convert, system.rules))


def read_patterns_and_expand(system: System) -> System:
    """The same for all such variables. Expanding one on the right is sound only in eta-long form."""
    return eta_expand(system.with_rules(with_arities(rule, _possible_arities(rule)) for rule in system.rules))


def _possible_arities(rule: Rule) -> dict[str, int]:
    return {name: arity for name, arity in pattern_arities(rule.left).items() if arity}


def simplify_patterns(system: System) -> System:
    """Replace each `Z` that occurs on the left only as `/\\x...Z[x..]` by a variable of arity 0."""
    return system.with_rules(map(_simplify_rule, system.rules))


def _simplify_rule(rule: Rule) -> Rule:
    whole: set[str] = set()
    partial: set[str] = set()
    stack = [rule.left]
    while stack:
        term = stack.pop()
        if (variable := as_whole_pattern(term)) is not None:
            whole.add(variable.name)
        elif isinstance(term, Var):
            partial.add(term.name)
        else:
            stack.extend(term.args)
    simple = whole - partial

    def convert(term: Term) -> Term:
        variable = as_whole_pattern(term)
        if variable is not None and variable.name in simple:
            return Var(variable.name, term.type)
        args = [convert(arg) for arg in term.args]
        if isinstance(term, Var) and term.name in simple:
            return apply(Var(term.name, arrow([arg.type for arg in args], term.type)), args)
        return with_args(term, args)

    return Rule(convert(rule.left), convert(rule.right)) if simple else rule
