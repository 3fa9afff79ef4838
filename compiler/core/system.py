"""Rules and rewrite systems."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from afsc.compiler.core.terms import Symbol, Term, apply, free_variables, fresh_variables, head_symbol
from afsc.compiler.core.types import Sort, argument_types, sorts_in


class Rule(NamedTuple):
    """Two terms that share their free variables: a rewrite rule, a dependency pair or a constraint."""

    left: Term
    right: Term


@dataclass(frozen=True)
class System:
    """A signature and its rules. Beta-reduction is always part of the rewrite relation.

    `doubts` lists reasons to think that the rules are not those that their author meant. No answer
    is given for a system that has any.
    """

    symbols: tuple[Symbol, ...]
    rules: tuple[Rule, ...]
    doubts: tuple[str, ...] = ()

    def with_rules(self, rules: Iterable[Rule]) -> System:
        return replace(self, rules=tuple(rules))

    def sorts(self) -> list[Sort]:
        """The sorts of the signature, in order of first occurrence."""
        return list(dict.fromkeys(sort for f in self.symbols for sort in sorts_in(f.curried_type)))


def sides(rules: Iterable[Rule]) -> Iterator[Term]:
    for rule in rules:
        yield from rule


def rules_by_head(rules: Iterable[Rule]) -> dict[Symbol, list[Rule]]:
    """The rules of each defined symbol."""
    found: dict[Symbol, list[Rule]] = {}
    for rule in rules:
        if (symbol := head_symbol(rule.left)) is not None:
            found.setdefault(symbol, []).append(rule)
    return found


def extra_arguments(rule: Rule) -> tuple[Term, ...]:
    """Fresh variables that bring the left side to base type."""
    types = argument_types(rule.left.type)
    return fresh_variables(types, set(free_variables(*rule))) if types else ()


def applied_forms(rule: Rule) -> list[Rule]:
    """`l * y1 .. yk => r * y1 .. yk` with fresh variables, for each k from 1 on that is well typed."""
    fresh = extra_arguments(rule)
    return [Rule(apply(rule.left, fresh[:k]), apply(rule.right, fresh[:k])) for k in range(1, len(fresh) + 1)]
