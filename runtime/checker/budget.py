"""A bound on the checker's work, so that a certificate built to blow up is rejected quickly.

Work is counted, not timed: a certificate is accepted on every machine or on none.
"""

from collections import Counter
from collections.abc import Iterable

from afsc.compiler.core.limits import MAX_TERM_DEPTH
from afsc.compiler.core.system import Rule
from afsc.compiler.core.terms import Bound, Lam, Term
from afsc.runtime.checker.trace import Rejected

_BASE_UNITS = 2_000_000


class Budget:
    """A unit is about one operation on a node of a term or of a polynomial."""

    def __init__(self, extra_units: int = 0) -> None:
        self._left = _BASE_UNITS + extra_units

    def spend(self, units: int = 1) -> None:
        self._left -= units
        if self._left < 0:
            raise Rejected("checking it takes more work than is allowed for a problem of this size")


def budget_for(constraints: Iterable[Rule]) -> Budget:
    """Enough to compare each subterm of a left side with each subterm of its right side."""
    return Budget(
        sum(500 * (left.size + right.size) + 40 * left.size * right.size for left, right in constraints)
    )


def require_shallow(term: Term, above: int = 0) -> None:
    """A term that a certificate makes must be one that the term library can walk."""
    level = [term]
    for _ in range(2 * MAX_TERM_DEPTH - above):
        level = [arg for part in level for arg in part.args]
        if not level:
            return
    raise Rejected("a term is nested too deeply")


def applied_size(function: Term, sizes: list[int]) -> int:
    """A bound on the work of putting terms of these sizes for the leading binders of `function`."""
    uses: Counter[int] = Counter()
    pending = [(function, 0)] if sizes else []
    while pending:
        term, depth = pending.pop()
        if isinstance(term, Bound):
            uses[depth - 1 - term.index] += 1
        pending += [(arg, depth + isinstance(term, Lam)) for arg in term.args]
    return function.size + sum(max(uses[binder], 1) * size for binder, size in enumerate(sizes))
