"""The templates, in rising cost, and which parts of each make sense for a problem."""

from dataclasses import replace

from afsc.compiler.core.system import sides
from afsc.compiler.core.terms import symbols_in, term_depth
from afsc.compiler.core.types import Arrow, argument_types
from afsc.compiler.problems import OrderingProblem, Purpose
from afsc.encodings.orderings.duplication import duplicating_symbols
from afsc.encodings.templates import CpoSize, MatrixSize, MaxSumSize, PolynomialSize, Size, Template, WpoSize
from afsc.runtime.options import Encoding

_CPO, _FULL_CPO = CpoSize(equivalences=False), CpoSize(equivalences=True)

LADDER = (
    Template("linear", (PolynomialSize(1, 1), _CPO)),
    Template("wide", (PolynomialSize(3, 2, products="calls"), _CPO)),
    Template("max-plus", (MaxSumSize(3, "all"), _FULL_CPO)),
    Template("pure-max", (PolynomialSize(1, 1, "only"), _FULL_CPO)),
    Template("max", (PolynomialSize(3, 1, "duplicating"), _FULL_CPO)),
    Template("monus", (MaxSumSize(5, "duplicating", subtrahend=2), _FULL_CPO)),
    Template("matrix", (MatrixSize(2, 1, 1), _FULL_CPO)),
    Template("weighted", (WpoSize(MaxSumSize(3, "all")), _FULL_CPO)),
    Template("nested", (PolynomialSize(3, 3, products="calls", nested=True), _FULL_CPO), width=8),
    Template("nested-max", (PolynomialSize(1, 1, "duplicating", nested=True), _FULL_CPO)),
    Template("linear-monus", (MatrixSize(1, 3, 3, subtrahend=1), _FULL_CPO)),
    Template("wide-weighted", (WpoSize(MaxSumSize(7, "duplicating")), _FULL_CPO)),
    Template("quadratic", (PolynomialSize(3, 3, products="all"), _FULL_CPO), width=8),
    Template("wide-matrix", (MatrixSize(2, 3, 2), _FULL_CPO)),
    Template("wide-monus", (MaxSumSize(12, "duplicating", subtrahend=3), _FULL_CPO), width=7),
    Template("all-max", (PolynomialSize(3, 2, "all", "calls"), _FULL_CPO)),
    Template("large-matrix", (MatrixSize(3, 1, 1), _FULL_CPO)),
)

#: From so many term nodes on, a problem is large. Multiplying coefficients and comparing all subterms for
#: CPO are then what costs most, and first-order templates with tiny constants remove most pairs.
_LARGE = 200
_FIRST_IF_LARGE = (
    Template("small-max-plus", (MaxSumSize(1, "all"),)),
    Template("linear-only", (PolynomialSize(1, 1),)),
    Template("max-plus-only", (MaxSumSize(3, "all"),)),
    Template("small-weighted", (WpoSize(MaxSumSize(1, "all")),)),
    Template("monus-only", (MaxSumSize(5, "duplicating", subtrahend=2),)),
    Template("weighted-only", (WpoSize(MaxSumSize(3, "all")),)),
)

TEMPLATES = _FIRST_IF_LARGE + LADDER


def ladder_for(problem: OrderingProblem) -> tuple[Template, ...]:
    return TEMPLATES if problem.size >= _LARGE else LADDER


def width_for(template: Template, problem: OrderingProblem) -> int:
    """The bits at which numbers saturate: enough to count the symbols along any path of a term."""
    longest = max(side.size for side in sides(problem.constraints))
    if longest.bit_length() >= template.width:
        longest = max(map(term_depth, sides(problem.constraints)))
    return max(template.width, longest.bit_length() + 1)


def sizes_for(template: Template, problem: OrderingProblem, encoding: Encoding) -> tuple[Size, ...]:
    """Each is cut down to what the problem can use, so that a space is recognised when it comes again."""
    return tuple(_fitted(size, problem) for size in template.sizes if _applies(size, problem, encoding))


def _applies(size: Size, problem: OrderingProblem, encoding: Encoding) -> bool:
    if isinstance(size, MatrixSize | MaxSumSize | WpoSize) and problem.purpose is not Purpose.NON_COLLAPSING:
        return False
    if isinstance(size, PolynomialSize) and size.maxima == "only" and not _takes_functions(problem):
        return False
    is_polynomial = isinstance(size, PolynomialSize | MaxSumSize) or (
        isinstance(size, MatrixSize) and size.dimension == 1
    )
    return {"joint": True, "poly": is_polynomial, "cpo": isinstance(size, CpoSize)}[encoding]


def _fitted(size: Size, problem: OrderingProblem) -> Size:
    if not isinstance(size, PolynomialSize) or size == PolynomialSize(size.constant, size.coefficient):
        return size
    if not _takes_functions(problem):
        size = replace(size, nested=False, products="all" if size.products == "all" else "none")
    unused = size.maxima == "duplicating" and not size.nested and not duplicating_symbols(problem.constraints)
    return replace(size, maxima="none") if unused or problem.purpose is Purpose.RULE_REMOVAL else size


def _takes_functions(problem: OrderingProblem) -> bool:
    types = (t for f in symbols_in(sides(problem.constraints)) for t in argument_types(f.curried_type))
    return any(isinstance(type_, Arrow) for type_ in types)


def is_within(small: Size, large: Size) -> bool:
    """Whether every ordering of the first size is one of the second."""
    if isinstance(small, PolynomialSize) and isinstance(large, PolynomialSize):
        if "only" in (small.maxima, large.maxima):
            return small == large
        return (
            small.constant <= large.constant
            and small.coefficient <= large.coefficient
            and (small.maxima in ("none", large.maxima) or large.maxima == "all")
            and (small.products in ("none", large.products) or large.products == "all")
            and small.nested <= large.nested
        )
    return small == large or (small, large) == (_CPO, _FULL_CPO)
