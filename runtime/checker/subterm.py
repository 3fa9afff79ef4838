"""The subterm criterion (Kop and van Raamsdonk 2012, section 8.1) and its computable variant.

Side conditions: no pair is collapsing. The computable variant is for the static pairs of an accessible
function passing system, with the ranks that showed it to be so.
"""

from collections.abc import Container, Mapping, Sequence

from afsc.compiler.core.printing import show_rule, symbol_label
from afsc.compiler.core.system import Rule
from afsc.compiler.core.terms import Symbol, Term, Var, all_arguments, head, head_symbol, subterms
from afsc.compiler.core.types import Arrow
from afsc.runtime.checker.accessibility import accessible_subterms, accessible_variables
from afsc.runtime.checker.names import excerpt
from afsc.runtime.checker.trace import Rejected


def check_projection(
    pairs: Sequence[Rule],
    strict: Container[int],
    projection: Mapping[Symbol, int],
    ranks: Mapping[str, int] | None,
) -> None:
    """No pair increases, and those at the `strict` indices decrease. With `ranks`, computably."""
    for index, pair in enumerate(pairs):
        left, right = (_project(side, projection) for side in pair)
        if left == right:
            holds = index not in strict
        elif ranks is None:
            # The right side has no loose variable, so it equals no subterm that uses a binder above it.
            holds = right in subterms(left)
        else:
            holds = _is_computably_below(right, left, ranks)
        if not holds:
            verb = "does not decrease" if index in strict else "neither decreases nor stays the same"
            raise Rejected(f"under the projection, {excerpt(show_rule(pair, '~>'))} {verb}")


def _project(side: Term, projection: Mapping[Symbol, int]) -> Term:
    symbol, arguments = head_symbol(side), all_arguments(side)
    if symbol is None:
        raise Rejected("the subterm criterion is for non-collapsing pairs")
    if symbol not in projection:
        raise Rejected(f"the projection has no entry for {symbol_label(symbol)}")
    if not 1 <= projection[symbol] <= len(arguments):
        raise Rejected(f"{symbol_label(symbol)} occurs without an argument {projection[symbol]}")
    return arguments[projection[symbol] - 1]


def _is_computably_below(small: Term, large: Term, ranks: Mapping[str, int]) -> bool:
    if isinstance(small.type, Arrow) or isinstance(large.type, Arrow):
        return False
    found = head(small)
    if isinstance(found, Var):
        return found.name in accessible_variables(large, ranks)
    return small in accessible_subterms(large, ranks)
