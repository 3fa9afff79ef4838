"""The values of a formula's nodes, given those of its declared constants."""

from collections.abc import Mapping
from math import prod

from afsc.encodings.smt.formula import Formula, Node, Number, Truth


class Model:
    """A constant without a value is 0 or false: the solver never saw it, so any value will do."""

    def __init__(self, constants: Mapping[str, int]) -> None:
        self._constants = constants
        self._values: dict[Node, int] = {}

    def holds(self, truth: Truth) -> bool:
        return bool(self.value(truth))

    def unmet(self, formula: Formula) -> str | None:
        """The first requirement that does not hold, if there is one."""
        return next((why for why, truth in formula.requirements if not self.holds(truth)), None)

    def ranks(self, numbers: Mapping[str, Number]) -> dict[str, int]:
        """The smallest naturals that are in the same order as the values. Those that are 0 are left out."""
        values = {name: self.value(number) for name, number in numbers.items()}
        dense = {value: rank for rank, value in enumerate(sorted({0, *values.values()}))}
        return {name: dense[value] for name, value in values.items() if value}

    def value(self, number: Number) -> int:
        if not isinstance(number, Node):
            return number
        if number not in self._values:
            self._values[number] = self._evaluate(number)
        return self._values[number]

    def _evaluate(self, node: Node) -> int:
        args = node.args
        match node.op:
            case "and" | "or":
                decisive = node.op == "or"
                for arg in args:
                    if bool(self.value(arg)) is decisive:
                        return decisive
                return not decisive
            case "flag" | "natural":
                return self._constants.get(args[0], 0)
            case "not":
                return not self.value(args[0])
            case "at_least":
                return self.value(args[0]) >= self.value(args[1])
            case "ite":
                return self.value(args[1]) if self.value(args[0]) else 0
            case "choice":
                return self.value(args[1] if self.value(args[0]) else args[2])
            case "add":
                return sum([self.value(arg) for arg in args])
            case "multiply":
                return prod([self.value(arg) for arg in args])
            case "max":
                return max(self.value(args[0]), self.value(args[1]))
            case "monus":
                return max(0, self.value(args[0]) - self.value(args[1]))
