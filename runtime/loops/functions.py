"""The ways to go on when the last call of a chain is `F * t1 * .. * tn`, for a variable `F`.

The aim is a self-application, which needs every `F` of the start term to lie within some `ti`. Where
that is not so, either a `ti` is rewritten forwards to the subterm that holds `F`, or that subterm is
rewritten backwards to a term that gets it out of a `ti`.
"""

from collections.abc import Iterator, Sequence
from itertools import chain

from afsc.compiler.core.terms import Position
from afsc.runtime.loops.abstractions import holders, probes, self_applications, small_abstractions, users
from afsc.runtime.loops.attempts import MAX_SIZE, Attempt, Goal, Step
from afsc.runtime.loops.goals import GUESS_COST, Choice
from afsc.runtime.loops.light import Light, Node, TooLarge, occurs, spine
from afsc.runtime.loops.rules import Rules


def functional_choices(rules: Rules, attempt: Attempt, start: Node, call: Node) -> Iterator[Choice]:
    """The continuations of an open attempt without goals."""
    function, applications = spine(call)
    assert isinstance(function, int)
    # After a self-application only beta steps are missing, so the attempt is closed at once.
    now, arity = len(attempt.steps), len(applications)
    betas = [Step((now, i), attempt.position + (0,) * (arity - 1 - i), None) for i in range(arity)]
    closed = attempt._replace(end=start, closed=True, steps=(*attempt.steps, *betas))
    try:
        for values in self_applications(rules.labels, start, call, attempt.fresh, MAX_SIZE):
            yield closed, values
    except TooLarge:
        yield None
    labels, fresh = rules.labels, attempt.fresh
    guess = attempt._replace(cost=attempt.cost + GUESS_COST)
    for value, unused in chain(small_abstractions(labels, call, fresh), probes(labels, start, call, fresh)):
        if not occurs(function, value):
            yield guess._replace(fresh=unused), {function: value}


def preparations(rules: Rules, attempt: Attempt) -> Iterator[Choice]:
    """For an open attempt without goals: the attempts whose goals would make a self-application possible."""
    start, call = attempt.start, attempt.end
    function, applications = spine(call)
    if isinstance(start, int) or not isinstance(function, int):
        return
    guess = attempt._replace(cost=attempt.cost + GUESS_COST)
    for below, argument, holder, end in _with_a_holder(start, call, function):
        goal = Goal(argument, holder, attempt.position + below, (len(attempt.steps), 0))
        yield guess._replace(end=end, goals=(goal,)), {}
    yield from _with_a_decoder(rules, guess, start, function, applications)


def _with_a_holder(start: Node, call: Light, function: int) -> Iterator[tuple[Position, Node, Node, Node]]:
    """A position in the call, the argument there, its new value, and the new call."""
    if isinstance(call, int):
        return
    label, (rest, argument) = call
    if not isinstance(argument, int):
        for holder in holders(start, function, label.inputs[1]):
            if holder != argument:
                yield (1,), argument, holder, (label, (rest, holder))
    for below, old, new, end in _with_a_holder(start, rest, function):
        yield (0, *below), old, new, (label, (end, argument))


def _with_a_decoder(
    rules: Rules, attempt: Attempt, start: Node, function: int, applications: Sequence[Node]
) -> Iterator[Choice]:
    """Start earlier, from a term in which the holder of the function is yet to be computed from a `ti`."""
    arguments = [args[1] for _, args in applications]
    before = (-len(attempt.steps),)
    for holder in holders(start, function):
        places = list(_occurrences(start, holder, arguments, ()))
        yield None
        if not places:
            continue
        lefts = rules.producers(holder)
        for label, (_, argument) in applications:
            for decoder, unused in users(
                rules.labels, lefts, argument, label.inputs[1], holder[0].type, attempt.fresh
            ):
                earlier: Light = start
                for place in places:
                    earlier = _replaced(earlier, place, decoder)
                goals = tuple(Goal(decoder, holder, place, before) for place in places)
                yield attempt._replace(start=earlier, goals=goals, fresh=unused), {}


def _occurrences(term: Light, part: Node, outside: Sequence[Light], at: Position) -> Iterator[Position]:
    if isinstance(term, int) or term in outside:
        return
    if term == part:
        yield at
    for index, arg in enumerate(term[1]):
        yield from _occurrences(arg, part, outside, (*at, index))


def _replaced(term: Light, position: Position, new: Light) -> Light:
    if not position:
        return new
    assert not isinstance(term, int)
    label, args = term
    index = position[0]
    return label, (*args[:index], _replaced(args[index], position[1:], new), *args[index + 1 :])
