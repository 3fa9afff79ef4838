"""What a reader makes of a file: declarations, and rules whose names and types are not yet checked.

Each `at` is an offset into the source text.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from afsc.compiler.core.limits import MAX_RULES, MAX_TERM_DEPTH, MAX_TYPE_DEPTH
from afsc.compiler.core.printing import quote
from afsc.compiler.core.terms import Symbol
from afsc.compiler.core.types import BASE, Arrow, Type
from afsc.compiler.formats.errors import Source

Matching: TypeAlias = Literal["plain", "pattern"]

TERM_TOO_DEEP = f"this term is nested more than {MAX_TERM_DEPTH} deep, which is the limit"
TYPE_TOO_DEEP = f"this type is nested more than {MAX_TYPE_DEPTH} deep, which is the limit"
TOO_MANY_RULES = f"there are more than {MAX_RULES} rules, which is the limit"


class Name(NamedTuple):
    """`name` or `name(args)`. `kind` is set where the format itself tells symbols from variables."""

    name: str
    args: tuple[Node, ...]
    at: int
    kind: Literal["symbol", "variable"] | None = None


class Application(NamedTuple):
    function: Node
    args: tuple[Node, ...]
    at: int


class Abstraction(NamedTuple):
    name: str
    binder: Type | None
    body: Node
    at: int


Node: TypeAlias = Name | Application | Abstraction


class RuleSyntax(NamedTuple):
    left: Node
    right: Node


class Declaration(NamedTuple):
    name: str
    inputs: tuple[Type, ...]
    output: Type
    at: int


@dataclass(frozen=True)
class Draft:
    """`undeclared` says what a name without a declaration is: an error, or a variable of some type.

    `matching` is set where the format fixes it.
    """

    symbols: Mapping[str, Symbol]
    variables: Mapping[str, Type]
    rules: Sequence[RuleSyntax]
    undeclared: Literal["error", "first-order", "inferred"]
    matching: Matching | None = None
    doubts: tuple[str, ...] = ()


def by_name(source: Source, declarations: Iterable[Declaration]) -> dict[str, Declaration]:
    """The declarations of one name space, with no name twice and no type beyond the limit."""
    found: dict[str, Declaration] = {}
    for declaration in declarations:
        name, inputs, output, at = declaration
        if name in found:
            line = source.line_of(found[name].at)
            raise source.error(at, f"{quote(name)} is declared twice: it is already declared on line {line}")
        if len(inputs) > MAX_TYPE_DEPTH or any(map(is_too_deep, (*inputs, output))):
            raise source.error(at, TYPE_TOO_DEEP)
        found[name] = declaration
    return found


def signature(source: Source, declarations: Iterable[Declaration]) -> dict[str, Symbol]:
    return {name: Symbol(name, d.inputs, d.output) for name, d in by_name(source, declarations).items()}


def first_order_declaration(source: Source, name: str, arity: str, at: int) -> Declaration:
    if not (arity.isascii() and arity.isdigit()):
        raise source.error(at, f"the arity of {quote(name)} must be a natural number, not {quote(arity)}")
    if len(arity) > 9 or int(arity) > MAX_TYPE_DEPTH:
        raise source.error(at, f"{quote(name)} has more than {MAX_TYPE_DEPTH} arguments, which is the limit")
    return Declaration(name, (BASE,) * int(arity), BASE, at)


def is_too_deep(type_: Type) -> bool:
    stack = [(type_, 0)]
    while stack:
        type_, depth = stack.pop()
        if isinstance(type_, Arrow):
            if depth >= MAX_TYPE_DEPTH:
                return True
            stack += [(type_.argument, depth + 1), (type_.result, depth + 1)]
    return False


def free_names(node: Node) -> set[str]:
    """The names in a term that no abstraction binds."""
    found: set[str] = set()
    bound: Counter[str] = Counter()
    stack: list[Node | str] = [node]
    while stack:
        match stack.pop():
            case str(name):
                bound[name] -= 1
            case Abstraction(name, _, body):
                bound[name] += 1
                stack += [name, body]
            case Application(function, args):
                stack += [function, *args]
            case Name(name, args):
                if not bound[name]:
                    found.add(name)
                stack += args
    return found
