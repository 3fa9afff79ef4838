"""Sort ranks for accessible function passing (Fuhs and Kop, ESOP 2019), as a small formula."""

from collections.abc import Callable

from afsc.compiler.core.printing import quote
from afsc.compiler.core.system import System
from afsc.compiler.core.terms import Fun, Lam, Term, Var, free_variables
from afsc.compiler.core.types import Type, argument_types, output_sort
from afsc.encodings.smt.formula import Formula, Number, Truth
from afsc.encodings.smt.model import Model

_HIGHEST_RANK = 31


def accessible_parts(formula: Formula, term: Term, rank: Callable[[str], Number]) -> dict[Term, Truth]:
    """When each subterm is reached through abstraction bodies and accessible arguments."""

    def allows(level: Number, type_: Type, positive: bool) -> Truth:
        compare = formula.at_least if positive else formula.above
        below = [allows(level, argument, not positive) for argument in argument_types(type_)]
        return formula.all([compare(level, rank(output_sort(type_).name)), *below])

    found: dict[Term, Truth] = {}
    pending: list[tuple[Term, Truth]] = [(term, True)]
    while pending:
        term, reached = pending.pop()
        found[term] = formula.either(found.get(term, False), reached)
        if isinstance(term, Lam):
            pending.append((term.body, reached))
        elif isinstance(term, Fun):
            level = rank(output_sort(term.type).name)
            pending += [(arg, formula.both(reached, allows(level, arg.type, True))) for arg in term.args]
    return found


class RankFormula:
    """Satisfiable when the system, which is eta-expanded, is accessible function passing."""

    def __init__(self, formula: Formula, system: System) -> None:
        self._formula = formula
        self._ranks: dict[str, Number] = {}
        for number, rule in enumerate(system.rules, 1):
            ways: dict[str, list[Truth]] = {name: [] for name in free_variables(rule.right)}
            for argument in rule.left.args:
                for part, reached in accessible_parts(formula, argument, self._rank).items():
                    if isinstance(part, Var) and part.name in ways:
                        ways[part.name].append(reached)
            passes = formula.all([formula.any(truths) for truths in ways.values()])
            formula.require(f"the variables on the right of rule {number} are accessible on its left", passes)

    def decode(self, model: Model) -> dict[str, int]:
        return model.ranks(self._ranks)

    def _rank(self, sort: str) -> Number:
        if sort not in self._ranks:
            self._ranks[sort] = self._formula.natural(f"the rank of sort {quote(sort)}", _HIGHEST_RANK)
        return self._ranks[sort]
