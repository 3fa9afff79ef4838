"""The small abstractions that are tried as values of a functional variable."""

from collections.abc import Iterator, Sequence

from afsc.compiler.core.types import Arrow, Type, argument_types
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


def probes(labels: Labels, start: Node, call: Node, fresh: int) -> Iterator[tuple[Light, int]]:
    """Values `/\\x1..xn.K * (xi * u1 * .. * uk)` for the head of `F * t1 * .. * tn`, which call `ti`.

    Each `uj` is a new variable, except that one may be a subterm of `start` that holds `ti`, written
    with `x1..xn` for `t1..tn`. That hands `ti` to itself, ready for a self-application.
    """
    applications = spine(call)[1]
    types = _function_types(applications)
    arguments = [args[1] for _, args in applications]
    for index, (argument, function_type) in enumerate(zip(arguments, types, strict=True)):
        inputs = argument_types(function_type.argument)
        unused = fresh + len(inputs)
        variables: list[Light] = list(range(fresh, unused))
        choices = [variables] if inputs else []
        for place, type_ in enumerate(inputs):
            for holder in holders(start, argument, type_):
                abstracted = _abstracted(labels, holder, arguments, types, 0)
                choices.append([*variables[:place], abstracted, *variables[place + 1 :]])
        for given in choices:
            body = _applied(labels, labels.bound(len(types) - 1 - index, function_type.argument), given)
            is_projection = given is variables and body[0].type == call[0].type
            if not is_projection:
                yield _abstraction(labels, types, _in_context(labels, body, call[0].type, unused)), unused + 1


def _applied(labels: Labels, function: Node, arguments: Sequence[Light]) -> Node:
    for argument in arguments:
        type_ = function[0].type
        assert isinstance(type_, Arrow)
        function = labels.app(type_, function, argument)
    return function


def _in_context(labels: Labels, term: Node, type_: Type, fresh: int) -> Node:
    """A term of the given type that holds `term`. Any context will do, and a free variable gives one."""
    return term if term[0].type == type_ else labels.app(Arrow(term[0].type, type_), fresh, term)


def holders(start: Node, function: Light, type_: Type) -> list[Node]:
    """The proper subterms of `start`, of the given type, that could carry the function to itself."""
    found = (part for part in parts(start)[1:] if not isinstance(part, int) and part[0].type == type_)
    return [part for part in dict.fromkeys(found) if function in parts(part)[1:] and _is_closed(part)]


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
