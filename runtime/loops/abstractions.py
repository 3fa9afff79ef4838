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


def self_applications(labels: Labels, start: Node, call: Node, fresh: int, room: int) -> Iterator[Values]:
    """Substitutions under which the call `F * t1 * .. * tn` beta-reduces to a term that holds `start`.

    `F` becomes `/\\x1..xn.start` with `xi` in place of `ti`. That is a finite term only if every `F` in
    `start` lies within some `ti`, so a `ti` that is a variable may first become a subterm that holds `F`.
    """
    function, applications = spine(call)
    assert isinstance(function, int)
    types = _function_types(applications)
    arguments = [args[1] for _, args in applications]
    holders = [
        part
        for part in parts(start)[1:]
        if not isinstance(part, int) and occurs(function, part) and _is_closed(part)
    ]
    choices: list[Values] = [{}]
    for argument, type_ in zip(arguments, types, strict=True):
        if isinstance(argument, int):
            choices += [
                {argument: holder}
                for holder in holders
                if holder[0].type == type_.argument and not occurs(argument, holder)
            ]
    for values in choices:
        substitution = Substitution(values, room)
        instances = [substitution.apply(argument) for argument in arguments]
        body = _abstracted(labels, substitution.apply(start), instances, types, 0)
        if occurs(function, body):
            continue
        if start[0].type != call[0].type:
            # Any context will do around the start term, and a free variable gives one of every type.
            body = labels.app(Arrow(start[0].type, call[0].type), fresh, body)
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
