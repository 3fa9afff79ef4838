"""The light terms on which narrowing works: integers and nested tuples.

A variable is a number, and its type is known from the node above it. Any other term is a label with
the same immediate subterms as in the term library, so positions carry over unchanged.

The negative number `~n` is a hole: the one occurrence of the variable `n` in a left side, which takes
whatever stands opposite it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeAlias

from afsc.compiler.core.terms import App, Bound, Fun, Lam, Position, Symbol, Term, Var
from afsc.compiler.core.types import Arrow, Type


class Kind(Enum):
    SYMBOL = auto()
    APP = auto()
    LAM = auto()
    BOUND = auto()
    ATOM = auto()  # a bound variable whose binder lies above the term at hand


APP, LAM, BOUND, ATOM = Kind.APP, Kind.LAM, Kind.BOUND, Kind.ATOM


@dataclass(frozen=True, eq=False, slots=True)
class Label:
    """A node without its subterms, compared by identity. `inputs` are the types of the subterms.

    `number` tells the labels of one system apart, except that all atoms have 0.
    """

    kind: Kind
    type: Type
    inputs: tuple[Type, ...] = ()
    symbol: Symbol | None = None
    index: int = 0
    number: int = 0


Node: TypeAlias = tuple[Label, tuple["Light", ...]]
Light: TypeAlias = int | Node
Values: TypeAlias = dict[int, Light]


class Labels:
    """Makes each label once, so that equal terms are equal tuples."""

    def __init__(self) -> None:
        self._known: dict[tuple[object, ...], Label] = {}

    def _label(
        self, kind: Kind, type_: Type, inputs: tuple[Type, ...], symbol: Symbol | None = None, index: int = 0
    ) -> Label:
        fields = kind, type_, inputs, symbol, index
        if fields not in self._known:
            self._known[fields] = Label(*fields, number=len(self._known) + 1)
        return self._known[fields]

    def app(self, type_: Arrow, function: Light, argument: Light) -> Node:
        return self._label(APP, type_.result, (type_, type_.argument)), (function, argument)

    def lam(self, type_: Arrow, body: Light) -> Node:
        return self._label(LAM, type_, (type_.result,)), (body,)

    def bound(self, index: int, type_: Type) -> Node:
        return self._label(BOUND, type_, (), index=index), ()

    def encode(self, term: Term, numbers: dict[str, int]) -> Light:
        """The light form of a term whose variables have arity 0. New variables are added to `numbers`."""
        args = tuple([self.encode(arg, numbers) for arg in term.args])
        inputs = tuple([arg.type for arg in term.args])
        match term:
            case Var(name):
                return numbers.setdefault(name, len(numbers))
            case Bound(index):
                return self.bound(index, term.type)
            case Fun(symbol):
                return self._label(Kind.SYMBOL, term.type, inputs, symbol), args
            case App() | Lam():
                return self._label(APP if isinstance(term, App) else LAM, term.type, inputs), args


def decode(term: Light, type_: Type) -> Term:
    """The term itself, with numbers as the names of its variables. It must have no atom."""
    if isinstance(term, int):
        return Var(str(term), type_)
    label, args = term
    parts = tuple([decode(arg, given) for arg, given in zip(args, label.inputs, strict=True)])
    if label.symbol is not None:
        return Fun(label.symbol, parts)
    if label.kind is APP:
        return App(*parts)
    if label.kind is LAM:
        return Lam(binder_type(label), parts[0])
    return Bound(label.index, type_)


def binder_type(label: Label) -> Type:
    assert isinstance(label.type, Arrow)
    return label.type.argument


class TooLarge(Exception):
    """A substitution made more nodes than it was allowed."""


class Substitution:
    """Applies bindings, also to their own values, and counts the nodes that it makes."""

    __slots__ = ("room", "values")

    def __init__(self, values: Values, room: int) -> None:
        self.values = values
        self.room = room

    def apply(self, term: Light) -> Light:
        self.room -= 1
        if self.room < 0:
            raise TooLarge
        if isinstance(term, int):
            value = self.values.get(term if term >= 0 else ~term)
            return term if value is None else self.apply(value)
        # The usual arities are written out, and unchanged terms are shared: most time is spent here.
        label, args = term
        if not args:
            return term
        if len(args) == 2:
            left, right = self.apply(args[0]), self.apply(args[1])
            return term if left is args[0] and right is args[1] else (label, (left, right))
        if len(args) == 1:
            only = self.apply(args[0])
            return term if only is args[0] else (label, (only,))
        return label, tuple(map(self.apply, args))


def renamed(term: Light, offset: int) -> Light:
    """The term with `offset` added to the number of each variable and hole."""
    if isinstance(term, int):
        return term + offset if term >= 0 else term - offset
    return (term[0], tuple([renamed(arg, offset) for arg in term[1]])) if term[1] else term


def renumbered(term: Light, numbers: dict[int, int], first: int = 0) -> Light:
    """The term with its variables numbered from `first` as they come. They are added to `numbers`."""
    if isinstance(term, int):
        return numbers.setdefault(term, first + len(numbers))
    return (term[0], tuple([renumbered(arg, numbers, first) for arg in term[1]])) if term[1] else term


def without_holes(term: Light) -> Light:
    if isinstance(term, int):
        return term if term >= 0 else ~term
    return (term[0], tuple([without_holes(arg) for arg in term[1]])) if term[1] else term


def occurs(variable: int, term: Light) -> bool:
    pending = [term]
    for part in pending:
        if not isinstance(part, int):
            pending += part[1]
        elif part == variable or part == ~variable:
            return True
    return False


def parts(term: Light) -> list[Light]:
    """All subterms, level by level. Those below a binder may have loose indices."""
    found = [term]
    for part in found:
        if not isinstance(part, int):
            found += part[1]
    return found


def has_kind(term: Light, kind: Kind) -> bool:
    return any(not isinstance(part, int) and part[0].kind is kind for part in parts(term))


def spine(term: Light) -> tuple[Light, list[Node]]:
    """The head of a term, and the applications above the head, innermost first."""
    applications = []
    while not isinstance(term, int) and term[0].kind is APP:
        applications.append(term)
        term = term[1][0]
    return term, applications[::-1]


def instantiate(body: Light, value: Light, depth: int = 0) -> Light:
    """Put `value` for the binder around `body`. Atoms stand for outer binders, so nothing is shifted."""
    if isinstance(body, int):
        return body
    label, args = body
    if label.kind is BOUND and label.index == depth:
        return value
    depth += label.kind is LAM
    return label, tuple([instantiate(arg, value, depth) for arg in args])


def new_atom(binder: Label) -> Node:
    return Label(ATOM, binder_type(binder)), ()


def head_beta(term: Node) -> tuple[Position, Light] | None:
    """The position of the beta-redex at the head of a term, and the term after that step."""
    head, applications = spine(term)
    if isinstance(head, int) or head[0].kind is not LAM or not applications:
        return None
    reduct = instantiate(head[1][0], applications[0][1][1])
    for label, (_, argument) in applications[1:]:
        reduct = label, (reduct, argument)
    return (0,) * (len(applications) - 1), reduct


def nodes(term: Light) -> Iterator[tuple[Position, Node]]:
    """The subterms that are no variables, with atoms for the variables that are bound above them."""
    pending: list[tuple[Position, Light]] = [((), term)]
    for position, part in pending:
        if not isinstance(part, int):
            yield position, part
            label, args = part
            if label.kind is LAM:
                args = (instantiate(args[0], new_atom(label)),)
            pending += [((*position, i), arg) for i, arg in enumerate(args)]


def outline(term: Node, fresh: int) -> tuple[Node, int]:
    """The head of a term over new variables numbered from `fresh`, and the next unused number."""
    label, args = term
    if label.kind is APP and not isinstance(args[0], int):
        function, fresh = outline(args[0], fresh)
        return (label, (function, fresh)), fresh + 1
    return (label, tuple(range(fresh, fresh + len(args)))), fresh + len(args)
