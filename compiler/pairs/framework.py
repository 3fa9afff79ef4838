"""What dynamic and static dependency pairs have in common."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from afsc.compiler.core.printing import rule_key
from afsc.compiler.core.system import Rule, rules_by_head
from afsc.compiler.core.terms import Fun, Role, Symbol, Term, Var, head
from afsc.compiler.pairs.formative import FormativeIndex
from afsc.compiler.pairs.usable import UsableIndex


@dataclass(frozen=True)
class Framework:
    """A system terminates if its `pairs` have no minimal chain that reduces with `rules` in between.

    `local` says that tags and formative rules may be used: the rules are left-linear and fully extended,
    and every arity is 0. `keys` holds the `rule_key` of each pair; no two are the same.
    """

    rules: tuple[Rule, ...]
    pairs: tuple[Rule, ...]
    keys: tuple[str, ...]
    local: bool

    def needed_rules(self, pairs: Sequence[Rule], formative: bool, usable: bool) -> list[Rule]:
        """All rules or the formative ones; and of those, all or the usable ones.

        The side conditions are the caller's to check. The indexes are kept, as each step of a proof asks.
        """
        rules = self._formative.rules if formative else self.rules
        indices = self._formative.indices(pairs) if formative else range(len(rules))
        if usable and formative:
            indices = self._usable_formative.indices(pairs, set(indices))
        elif usable:
            indices = self._usable.indices(pairs, indices)
        return [rules[index] for index in indices]

    @cached_property
    def defined(self) -> frozenset[Symbol]:
        return frozenset(rules_by_head(self.rules))

    @cached_property
    def _formative(self) -> FormativeIndex:
        return FormativeIndex(self.rules)

    @cached_property
    def _usable(self) -> UsableIndex:
        return UsableIndex(self.rules)

    @cached_property
    def _usable_formative(self) -> UsableIndex:
        return UsableIndex(self._formative.rules)


def framework(rules: Iterable[Rule], pairs: Iterable[Rule], local: bool) -> Framework:
    distinct: dict[str, Rule] = {}
    for pair in pairs:
        distinct.setdefault(rule_key(pair), pair)
    return Framework(tuple(rules), tuple(distinct.values()), tuple(distinct), local)


def mark(term: Term, defined: Container[Symbol]) -> Term:
    """`f#(s..)` for `f(s..)` with a defined `f`. Applications are not marked."""
    if isinstance(term, Fun) and term.symbol in defined:
        return Fun(term.symbol.with_role(Role.MARKED), term.args)
    return term


def is_collapsing(pair: Rule) -> bool:
    return isinstance(head(pair.right), Var)
