"""The small abstractions that are tried as values of a functional variable."""

from collections.abc import Iterator, Sequence

from afsc.compiler.core.types import Arrow, Type, argument_types, arrow
from afsc.runtime.loops.light import (
    ATOM,
    BOUND,
    LAM,
    Labels,
    Light,
    Node,
    Substitution,
    Values,
    has_kind,
    occurs,
    outline,
    parts,
    spine,
    without_holes,
)

_MAX_HOLDERS = 8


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


def pattern_solution(labels: Labels, call: Node, target: Node) -> Light | None:
    """`/\\x1..xn.target` for the head of `F * x1 * .. * xn`, if the `xi` are bound above both terms."""
    function, applications = spine(call)
    assert isinstance(function, int)
    arguments = [args[1] for _, args in applications]
    if any(isinstance(arg, int) or arg[0].kind is not ATOM for arg in arguments) or occurs(function, target):
        return None
    types = _function_types(applications)
    body = _abstracted(labels, without_holes(target), arguments, types, 0)
    return None if has_kind(body, ATOM) else _abstraction(labels, types, body)


def users(
    labels: Labels, outlines: Sequence[Node], term: Light, given: Type, wanted: Type, fresh: int
) -> Iterator[tuple[Node, int]]:
    """Terms of type `wanted` that use `term`, of type `given`, each with the next unused variable.

    They are `term * Z1 * .. * Zk`, and each outline with `term` for one of its variables.
    """
    body, unused = term, fresh
    type_ = given
    while isinstance(type_, Arrow):
        body, type_, unused = labels.app(type_, body, unused), type_.result, unused + 1
        if type_ == wanted:
            yield body, unused
    for shape in outlines:
        slots = _variable_types(shape)
        for chosen in (variable for variable, type_ in slots.items() if type_ == given):
            values: Values = {variable: fresh + variable for variable in slots}
            yield _filled(shape, values | {chosen: term}), fresh + len(slots)


def reactions(
    labels: Labels, outlines: Sequence[Node], call: Node, target: Node, fresh: int
) -> Iterator[tuple[Light, int]]:
    """Values for the head of `F * t1 * .. * tn` whose result depends on the `ti`, and may be `target`.

    They are the head of `target` over terms `Hj * x1 * .. * xn`, and the outlines that use an `xi`.
    """
    types = _function_types(spine(call)[1])
    inputs = [type_.argument for type_ in types]
    bound = [labels.bound(len(inputs) - 1 - i, type_) for i, type_ in enumerate(inputs)]
    shape = outline(target, 0)[0]
    if slots := _variable_types(shape):
        values = {n: _applied(labels, fresh + n, arrow(inputs, type_), bound) for n, type_ in slots.items()}
        yield _abstraction(labels, types, _filled(shape, values)), fresh + len(slots)
    for variable in bound:
        for body, unused in users(labels, outlines, variable, variable[0].type, call[0].type, fresh):
            yield _abstraction(labels, types, body), unused


def _variable_types(term: Node) -> dict[int, Type]:
    inner = (part for part in parts(term) if not isinstance(part, int))
    return {
        arg: label.inputs[i] for label, args in inner for i, arg in enumerate(args) if isinstance(arg, int)
    }


def _filled(shape: Node, values: Values) -> Node:
    return shape[0], tuple(
        [values[arg] if isinstance(arg, int) else _filled(arg, values) for arg in shape[1]]
    )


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
            variable = labels.bound(len(types) - 1 - index, function_type.argument)
            body = _applied(labels, variable, function_type.argument, given)
            assert not isinstance(body, int)
            is_projection = given is variables and body[0].type == call[0].type
            if not is_projection:
                yield _abstraction(labels, types, _in_context(labels, body, call[0].type, unused)), unused + 1


def _applied(labels: Labels, function: Light, type_: Type, arguments: Sequence[Light]) -> Light:
    for argument in arguments:
        assert isinstance(type_, Arrow)
        function, type_ = labels.app(type_, function, argument), type_.result
    return function


def _in_context(labels: Labels, term: Node, type_: Type, fresh: int) -> Node:
    """A term of the given type that holds `term`. Any context will do, and a free variable gives one."""
    return term if term[0].type == type_ else labels.app(Arrow(term[0].type, type_), fresh, term)


def holders(start: Node, function: Light, type_: Type | None = None) -> list[Node]:
    """The innermost proper subterms of `start` that could carry the function; of one type, if given."""
    found: list[Node] = []

    def visit(term: Light) -> tuple[bool, int]:
        """Whether the term holds the function, and how many binders above it are needed to close it."""
        if term == function:
            return True, 0
        if isinstance(term, int):
            return False, 0
        label, args = term
        holds, needed = False, label.index + 1 if label.kind is BOUND else 0
        for arg in args:
            inside, binders = visit(arg)
            holds, needed = holds or inside, max(needed, binders - (label.kind is LAM))
        if holds and not needed and type_ in (None, label.type) and term is not start:
            found.append(term)
        return holds, needed

    visit(start)
    return list(dict.fromkeys(found[:_MAX_HOLDERS]))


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
