"""Whether a concrete ordering satisfies an ordering problem."""

from collections.abc import Container, Sequence
from typing import Protocol

from afsc.compiler.core.printing import show_rule, symbol_label
from afsc.compiler.core.system import Rule, sides
from afsc.compiler.core.terms import Role, Symbol, symbols_in
from afsc.compiler.orderings import Cpo, Matrices, Ordering, Polynomials, Wpo
from afsc.compiler.pairs.usable import usable_rules
from afsc.compiler.problems import OrderingProblem
from afsc.runtime.checker.budget import budget_for
from afsc.runtime.checker.names import Labels, excerpt
from afsc.runtime.checker.orderings.cpo import CpoOrder
from afsc.runtime.checker.orderings.matrices import MatrixOrder
from afsc.runtime.checker.orderings.polynomials import PolynomialOrder
from afsc.runtime.checker.orderings.wpo import WpoOrder
from afsc.runtime.checker.trace import Oriented, Rejected


class Order(Protocol):
    def regards(self, symbol: Symbol, index: int, /) -> bool:
        """Whether comparisons can depend on this argument, counted from 0."""

    def require_applicable(self, constraints: Sequence[Rule], /) -> None:
        """Reject unless the side conditions hold for the problem, with these required constraints."""

    def orients(self, constraint: Rule, strictly: bool, /) -> bool: ...


def orient(problem: OrderingProblem, strict: Container[int], ordering: Ordering, labels: Labels) -> Oriented:
    """Check that the candidates at the `strict` indices decrease, and that nothing required increases."""
    order = _order(problem, ordering, labels)
    rules = problem.rules
    if problem.only_usable:
        rules = tuple(usable_rules(problem.candidates, rules, order.regards))
    order.require_applicable(problem.candidates + rules)
    oriented = Oriented(
        problem.purpose,
        tuple(rule for index, rule in enumerate(problem.candidates) if index in strict),
        tuple(rule for index, rule in enumerate(problem.candidates) if index not in strict),
        rules,
    )
    for constraints, sign in (oriented.strict, ">"), (oriented.weak + rules, ">="):
        for constraint in constraints:
            if not order.orients(constraint, sign == ">"):
                raise Rejected(f"the ordering does not give {excerpt(show_rule(constraint, sign))}")
    return oriented


def _order(problem: OrderingProblem, ordering: Ordering, labels: Labels) -> Order:
    budget = budget_for(problem.constraints)
    match ordering:
        case Polynomials():
            return PolynomialOrder(ordering, problem.purpose, labels, budget)
        case Cpo():
            return CpoOrder(ordering, problem, labels, budget)
        case Matrices():
            return MatrixOrder(ordering, problem.purpose, _with_fillers(labels, problem), budget)
        case Wpo():
            return WpoOrder(ordering, problem.purpose, _with_fillers(labels, problem), budget)


def _with_fillers(labels: Labels, problem: OrderingProblem) -> Labels:
    """Only collapsing pairs need `c` to be minimal, so to a first-order ordering it is any constant."""
    found = symbols_in(sides(problem.candidates))
    return {**labels, **{symbol_label(symbol): symbol for symbol in found if symbol.role is Role.FILLER}}
