"""That a proof is made of the data that its types promise.

Python does not enforce annotations, and a proof need not come from the JSON reader. The rest of the checker
relies on what is established here: above all, that each number is a natural number.
"""

from collections.abc import Callable, Mapping
from typing import Any, get_args

from afsc.compiler import orderings, proof
from afsc.compiler.core.terms import App, Bound, Fun, Lam, Var
from afsc.runtime.checker.trace import Rejected

MAX_NUMBER = 2**128
MAX_EXPRESSION_DEPTH = 100
MAX_EXPRESSION_SIZE = 100_000
MAX_DIMENSION = 32


def require_step(step: object) -> None:
    match step:
        case proof.Transformation(name):
            _require(name in get_args(proof.TransformationName), "the name of a transformation")
        case proof.RuleRemoval(ordering, removed):
            _ordering(ordering)
            _each(removed, _text)
        case proof.DynamicPairs() | proof.StaticPairs(None):
            pass
        case proof.StaticPairs(ranks):
            _table(ranks, _natural)
        case proof.SubtermCriterion(projection, computable, removed):
            _table(projection, _natural)
            _flag(computable)
            _each(removed, _text)
        case proof.ReductionPair(ordering, proof.Refinements(tags, formative, usable), removed):
            _ordering(ordering)
            _each((tags, formative, usable), _flag)
            _each(removed, _text)
        case _:
            _require(False, "a proof step")


def require_loop(loop: proof.Loop) -> None:
    _require(isinstance(loop.start, Var | Bound | Fun | App | Lam), "a start term")
    _each(loop.rewrites, _rewrite)
    _each(loop.position, _natural)


def _rewrite(rewrite: Any) -> None:
    _require(isinstance(rewrite, proof.Rewrite), "a rewrite step")
    _each(rewrite.position, _natural)
    if rewrite.rule is not None:
        _text(rewrite.rule)


def _ordering(ordering: object) -> None:
    match ordering:
        case orderings.Polynomials(interpretations, zero_sorts):
            _table(interpretations, _expression)
            _each(zero_sorts, _text)
        case orderings.Matrices(dimension, interpretations):
            _natural(dimension)
            _require(1 <= dimension <= MAX_DIMENSION, f"a dimension from 1 to {MAX_DIMENSION}")
            _table(interpretations, lambda entry: _linear_map(entry, dimension))
        case orderings.Cpo(argument_function, precedence, status):
            _table(argument_function, _argument_choice)
            _table(precedence, _natural)
            _table(status, lambda entry: _require(entry in get_args(orderings.Status), "lex or mul"))
        case orderings.Wpo(weights, precedence, lists):
            _table(weights, _expression)
            _table(precedence, _natural)
            _table(lists, _keep_or_collapse)
        case _:
            _require(False, "an ordering")


def _linear_map(entry: Any, dimension: int) -> None:
    def square(items: Any, check: Callable[[Any], None]) -> None:
        _each(items, check)
        _require(len(items) == dimension, f"vectors and matrices of dimension {dimension}")

    _require(isinstance(entry, orderings.LinearMap), "a linear map")
    square(entry.constant, _natural)
    _each(entry.matrices, lambda matrix: square(matrix, lambda row: square(row, _natural)))


def _argument_choice(choice: object) -> None:
    if isinstance(choice, orderings.Unfold):
        _text(choice.constraint)
    else:
        _keep_or_collapse(choice)


def _keep_or_collapse(choice: object) -> None:
    match choice:
        case orderings.Keep(arguments):
            _each(arguments, _natural)
        case orderings.Collapse(argument):
            _natural(argument)
        case _:
            _require(False, "a choice of arguments")


def _expression(expression: object) -> None:
    pending, size = [(expression, 1)], 1
    while pending:
        expression, depth = pending.pop()
        parts: Any = ()
        match expression:
            case orderings.Sum(parts) | orderings.Product(parts) | orderings.Max(parts):
                pass
            case orderings.Parameter(index, parts):
                _natural(index)
            case orderings.Monus(value, amount):
                _natural(amount)
                parts = (value,)
            case _:
                _natural(expression)
        _require(isinstance(parts, tuple | list), "a sequence")
        size += len(parts)
        if depth > MAX_EXPRESSION_DEPTH or size > MAX_EXPRESSION_SIZE:
            raise Rejected("an expression is too large or nested too deeply")
        pending += [(part, depth + 1) for part in parts]


def _table(table: Any, check: Callable[[Any], None]) -> None:
    _require(isinstance(table, Mapping), "a mapping")
    for key, entry in table.items():
        _text(key)
        check(entry)


def _each(items: Any, check: Callable[[Any], None]) -> None:
    _require(isinstance(items, tuple | list), "a sequence")
    for item in items:
        check(item)


def _natural(number: object) -> None:
    _require(type(number) is int and 0 <= number < MAX_NUMBER, "a natural number below 2^128")


def _text(text: object) -> None:
    _require(type(text) is str, "a string")


def _flag(flag: object) -> None:
    _require(type(flag) is bool, "true or false")


def _require(holds: bool, expected: str) -> None:
    if not holds:
        raise Rejected(f"expected {expected}")
