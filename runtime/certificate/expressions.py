"""Interpretations as text, such as `2*x1 + max(x2(x1), 1)`. The text is parsed, never evaluated."""

import re

from afsc.compiler.orderings import Expression, Max, Monus, Parameter, Product, Sum
from afsc.runtime.certificate.notation import NotationError, Tokens
from afsc.runtime.checker.wellformed import MAX_EXPRESSION_DEPTH

_MAX_LENGTH = 500_000
_NUMBER = re.compile(r"[0-9]{1,40}")
_PARAMETER = re.compile(r"x[0-9]{1,9}")


def write_expression(expression: Expression) -> str:
    def operand(part: Expression, bracketed: tuple[type, ...]) -> str:
        return f"({write_expression(part)})" if isinstance(part, bracketed) else write_expression(part)

    match expression:
        case Sum(terms):
            return " + ".join(operand(term, (Sum,)) for term in terms) or "0"
        case Product(factors):
            return "*".join(operand(factor, (Sum, Product)) for factor in factors) or "1"
        case Max(branches):
            return f"max({', '.join(map(write_expression, branches))})" if branches else "0"
        case Monus(value, amount):
            return f"monus({write_expression(value)}, {amount})"
        case Parameter(index, arguments):
            return f"x{index}({', '.join(map(write_expression, arguments))})" if arguments else f"x{index}"
        case _:
            return str(expression)


def read_expression(text: str) -> Expression:
    if len(text) > _MAX_LENGTH:
        raise NotationError("the expression is too long")
    tokens = Tokens(text)

    def sum_(depth: int) -> Expression:
        if depth > MAX_EXPRESSION_DEPTH:
            raise NotationError("the expression is nested too deeply")
        terms = tokens.separated("+", lambda: product(depth + 1))
        return terms[0] if len(terms) == 1 else Sum(terms)

    def product(depth: int) -> Expression:
        factors = tokens.separated("*", lambda: factor(depth))
        return factors[0] if len(factors) == 1 else Product(factors)

    def factor(depth: int) -> Expression:
        result: Expression
        if _PARAMETER.fullmatch(tokens.next):
            index = int(tokens.take()[1:])
            if not tokens.accept("("):
                return Parameter(index)
            result = Parameter(index, tokens.separated(",", lambda: sum_(depth)))
        elif tokens.accept("max"):
            tokens.expect("(")
            result = Max(tokens.separated(",", lambda: sum_(depth)))
        elif tokens.accept("monus"):
            tokens.expect("(")
            value = sum_(depth)
            tokens.expect(",")
            result = Monus(value, number("a natural number"))
        elif tokens.accept("("):
            result = sum_(depth)
        else:
            return number("a natural number, a parameter such as x1, max or monus")
        tokens.expect(")")
        return result

    def number(expected: str) -> int:
        if not _NUMBER.fullmatch(tokens.next):
            raise tokens.error(expected)
        return int(tokens.take())

    expression = sum_(0)
    tokens.expect("")
    return expression
