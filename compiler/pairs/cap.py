"""What a term may reduce to, estimated by cutting out every part that could change.

All left sides are taken to be simple. Wherever the estimate is in doubt, it answers "possible".
"""

from collections.abc import Iterable
from functools import cached_property
from itertools import combinations

from afsc.compiler.core.system import Rule, rules_by_head
from afsc.compiler.core.terms import App, Bound, Fun, Lam, Term, Var, apply, spine, with_args
from afsc.compiler.pairs.persistence import Persistence


class Capper:
    """Replaces the parts of a term that may be instantiated or reduced by holes.

    A hole is a variable without a name; each occurrence stands for a term of its own. Its arguments are
    bound variables that the term is sure to contain.
    """

    def __init__(self, rules: Iterable[Rule]) -> None:
        self._rules = rules_by_head(rules)
        self._known: dict[Term, Term] = {}

    @cached_property
    def _persistence(self) -> Persistence:
        return Persistence(rule for rules in self._rules.values() for rule in rules)

    def below_head(self, term: Term) -> Term:
        found, applied = spine(term)
        return apply(with_args(found, [self.cap(arg) for arg in found.args]), map(self.cap, applied))

    def cap(self, term: Term) -> Term:
        if term not in self._known:
            self._known[term] = self._cap(term)
        return self._known[term]

    def _cap(self, term: Term) -> Term:
        found, applied = spine(term)
        if isinstance(found, Var) or (isinstance(found, Lam) and applied):
            return Var("", term.type)
        capped = prefix = self.below_head(term)
        rules = self._rules.get(found.symbol, []) if isinstance(found, Fun) else []
        while not any(may_match(rule.left, prefix) for rule in rules):
            if not isinstance(prefix, App):
                return capped
            prefix = prefix.function
        return Var("", term.type, self._persistence.loose_variables(term) if term.loose else ())


def may_match(left: Term, capped: Term) -> bool:
    """Whether some filling of the holes gives an instance of `left`."""
    met: list[tuple[Term, Term]] = []
    if not _overlay(left, capped, met, 0):
        return False
    # A repeated variable meets several terms, which must be able to become equal. Those with bound
    # variables are not compared, since their indices count from different binders.
    by_name: dict[str, list[Term]] = {}
    for variable, term in met:
        if isinstance(variable, Var) and not variable.args and not term.loose:
            by_name.setdefault(variable.name, []).append(term)
    return all(_overlay(s, t, [], None) for terms in by_name.values() for s, t in combinations(terms, 2))


def _overlay(first: Term, second: Term, met: list[tuple[Term, Term]], depth: int | None) -> bool:
    """Whether the terms agree wherever neither has a variable. `met` gets what those of `first` face.

    With a `depth`, `first` is part of a left side, below so many of its binders. No instance of it has one of
    those variables unless it names it.
    """
    if first.type != second.type or (depth and second.loose & ~first.loose & ((1 << depth) - 1)):
        return False
    if isinstance(second, Var):
        return True
    if isinstance(first, Var):
        met.append((first, second))
        return True
    if first.__class__ is not second.__class__:
        return False
    if isinstance(first, Fun) and isinstance(second, Fun) and first.symbol != second.symbol:
        return False
    if isinstance(first, Bound):
        return first == second
    inner = None if depth is None else depth + isinstance(first, Lam)
    return all(_overlay(s, t, met, inner) for s, t in zip(first.args, second.args, strict=True))
