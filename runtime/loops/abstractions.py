"""The small abstractions that are tried as values of a functional variable."""

from collections.abc import Iterator, Sequence

from afsc.compiler.core.types import Arrow, Type
from afsc.runtime.loops.light import (
    BOUND,
    LAM,
    Labels,
    Light,
    Node,
    Substitution,
    Values,
    occurs,
    parts,
    spine,
)


def _function_types(applications: Sequence[Node]) -> list[Arrow]:
    """The types of `F`, `F * t1`, .. in `F * t1 * .. * tn`."""
    return [type_ for label, _ in applications if isinstance(type_ := label.inputs[0], Arrow)]


def _abstraction(labels: Labels, types: Sequence[Arrow], body: Light) -> Light:
    for type_ in reversed(types):
        body = labels.lam(type_, body)
    return body


def small_abstractions(labels: Labels, term: Node, fresh: int) -> Iterator[tuple[Light, int]]:
    """Values for the head of `F * t1 * .. * tn`, each with the next unused variable.

    They are the constant `/\\x1..xn.Z` and the projections `/\\x1..xn.xi * Z1 * .. * Zk`.
    """
    types = _function_types(spine(term)[1])
    yield _abstraction(labels, types, fresh), fresh + 1
    for index, function_type in enumerate(reversed(types)):
        type_: Type = function_type.argument
        body, unused = labels.bound(index, type_), fresh
        while type_ != term[0].type and isinstance(type_, Arrow):
            body, type_, unused = labels.app(type_, body, unused), type_.result, unused + 1
        if type_ == term[0].type:
            yield _abstraction(labels, types, body), unused


def probes(labels: Labels, call: Node, fresh: int) -> Iterator[tuple[Light, int]]:
    """Values `/\\x1..xn.K * (xi * Z1 * .. * Zk)` that call a functional argument of another result type."""
    types = _function_types(spine(call)[1])
    for index, function_type in enumerate(reversed(types)):
        type_: Type = function_type.argument
        body, unused = labels.bound(index, type_), fresh
        while isinstance(type_, Arrow):
            body, type_, unused = labels.app(type_, body, unused), type_.result, unused + 1
        if unused > fresh and type_ != call[0].type:
            yield _abstraction(labels, types, _in_context(labels, body, call[0].type, unused)), unused + 1


def _in_context(labels: Labels, term: Node, type_: Type, fresh: int) -> Node:
    """A term of the given type that holds `term`. Any context will do, and a free variable gives one."""
    return term if term[0].type == type_ else labels.app(Arrow(term[0].type, type_), fresh, term)


def holders(start: Node, function: int, type_: Type) -> list[Node]:
    """The proper subterms of `start`, of the given type, that could carry the variable to itself."""
    found = (part for part in parts(start)[1:] if not isinstance(part, int) and part[0].type == type_)
    return [part for part in dict.fromkeys(found) if occurs(function, part) and _is_closed(part)]


def self_applications(labels: Labels, start: Node, call: Node, fresh: int, room: int) -> Iterator[Values]:
    """Substitutions under which the call `F * t1 * .. * tn` beta-reduces to a term that holds `start`.

    `F` becomes `/\\x1..xn.start` with `xi` in place of `ti`. That is a finite term only if every `F` in
    `start` lies within some `ti`, so a `ti` that is a variable may first become a subterm that holds `F`.
    """
    function, applications = spine(call)
    assert isinstance(function, int)
    types = _function_types(applications)
    arguments = [args[1] for _, args in applications]
    choices: list[Values] = [{}]
    for argument, type_ in zip(arguments, types, strict=True):
        if isinstance(argument, int):
            found = holders(start, function, type_.argument)
            choices += [{argument: holder} for holder in found if not occurs(argument, holder)]
    for values in choices:
        substitution = Substitution(values, room)
        instances = [substitution.apply(argument) for argument in arguments]
        body = _abstracted(labels, substitution.apply(start), instances, types, 0)
        if not isinstance(body, int) and not occurs(function, body):
            body = _in_context(labels, body, call[0].type, fresh)
            yield values | {function: _abstraction(labels, types, body)}


def _is_closed(term: Light, depth: int = 0) -> bool:
    if isinstance(term, int):
        return True
    label, args = term
    if label.kind is BOUND:
        return label.index < depth
    return all(_is_closed(arg, depth + (label.kind is LAM)) for arg in args)


def _abstracted(
    labels: Labels, term: Light, arguments: Sequence[Light], types: Sequence[Arrow], depth: int
) -> Light:
    if term in arguments:
        index = arguments.index(term)
        return labels.bound(depth + len(arguments) - 1 - index, types[index].argument)
    if isinstance(term, int):
        return term
    depth += term[0].kind is LAM
    return term[0], tuple([_abstracted(labels, arg, arguments, types, depth) for arg in term[1]])
