"""Higher-order polynomials over max-terms, as a part of the joint formula."""

from afsc.compiler.core.printing import symbol_label
from afsc.compiler.core.system import Rule
from afsc.compiler.core.terms import Role, Symbol
from afsc.compiler.orderings import Polynomials
from afsc.encodings.frame import Frame
from afsc.encodings.orderings.duplication import duplicating_symbols
from afsc.encodings.orderings.polynomials.algebra import Algebra, Atoms
from afsc.encodings.orderings.polynomials.covering import Covering
from afsc.encodings.orderings.polynomials.interpretation import Interpretation
from afsc.encodings.orderings.polynomials.shapes import Shape, ShapeMaker, decode_shape
from afsc.encodings.smt.formula import Truth
from afsc.encodings.smt.model import Model
from afsc.encodings.templates import PolynomialSize


class PolynomialEncoder:
    def __init__(self, frame: Frame, size: PolynomialSize) -> None:
        self._frame = frame
        self._size = size
        self._shapes: dict[Symbol, Shape] = {}
        self._with_max = duplicating_symbols(
            frame.problem.constraints if size.maxima == "duplicating" else ()
        )
        atoms = Atoms()
        self._covering = Covering(frame.formula, atoms)
        self._lower, self._upper = (
            Interpretation(Algebra(frame.formula, atoms, upper), frame.problem.purpose, self.shape_of)
            for upper in (False, True)
        )

    def shape_of(self, symbol: Symbol) -> Shape:
        if symbol.role is Role.FILLER:
            return Shape(())
        if symbol not in self._shapes:
            with_max = self._size.maxima == "all" or symbol in self._with_max
            self._shapes[symbol] = ShapeMaker(self._frame, symbol, self._size).shape(with_max)
        return self._shapes[symbol]

    def orient(self, constraint: Rule) -> tuple[Truth, Truth]:
        left, right = self._lower.quantity(constraint.left), self._upper.quantity(constraint.right)
        return self._covering.compare(left, right)

    def side_conditions(self) -> Truth:
        return True  # The shapes meet them by construction.

    def decode(self, model: Model) -> Polynomials:
        decoded = {symbol_label(f): decode_shape(shape, model) for f, shape in self._shapes.items()}
        return Polynomials({label: expression for label, expression in decoded.items() if expression != 0})
