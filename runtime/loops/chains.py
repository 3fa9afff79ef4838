"""Best-first search through chains of calls, each of which may be closed into a loop.

A chain starts at a left side and follows one call of each right side, as a chain of dependency pairs
does, within one component of the call graph. Goals make the arguments of a call fit the next left side.
"""

from collections.abc import Iterator
from itertools import chain

from afsc.compiler.core.terms import Position
from afsc.runtime.loops.abstractions import holders, probes, self_applications, small_abstractions
from afsc.runtime.loops.agenda import Agenda, Family
from afsc.runtime.loops.attempts import MAX_SIZE, Attempt, Goal, Step, goals_below, simplify
from afsc.runtime.loops.goals import GUESS_COST, STEP_COST, Choice, narrowings
from afsc.runtime.loops.light import (
    ATOM,
    Light,
    Node,
    TooLarge,
    decode,
    has_kind,
    occurs,
    renamed,
    renumbered,
    spine,
)
from afsc.runtime.loops.rules import Rules
from afsc.runtime.loops.witness import Candidate


def narrow(rules: Rules) -> Iterator[int | Candidate]:
    """Yield candidate loops, and in between the work done."""
    agenda = Agenda()
    seen: set[tuple[int, ...]] = set()

    def consider(family: Family, choice: Choice) -> Iterator[int | Candidate]:
        attempt, work = (None, 0) if choice is None else simplify(rules, *choice)
        yield 10 + work
        if attempt is None:
            return
        yield attempt.size
        if attempt.closed and not attempt.goals:
            if not has_kind(attempt.start, ATOM):
                yield _candidate(attempt)
        elif (variant := _variant(attempt)) not in seen:
            seen.add(variant)
            agenda.add(family, attempt)
            if not attempt.goals and rules.may_reach(attempt.end, attempt.start):
                # The call may fit the start term as it stands, and then the loop need not wait for a turn.
                yield from consider(family, (attempt._replace(closed=True), {}))

    for choice in _first_calls(rules):
        yield from consider(Family(), choice)
    while turn := agenda.take():
        family, attempt = turn
        for choice in narrowings(rules, attempt) if attempt.goals else _continuations(rules, attempt):
            yield from consider(family, choice)


def _variant(attempt: Attempt) -> tuple[int, ...]:
    """Numbers that two attempts share when they differ only in their past and their variables' names."""
    pending = [attempt.start, attempt.end]
    for goal in attempt.goals:
        pending += goal[:2]
    found = [attempt.closed, len(pending)]
    numbers: dict[int, int] = {}
    for part in pending:
        if isinstance(part, int):
            found.append(~numbers.setdefault(part if part >= 0 else ~part, len(numbers)))
        else:
            found.append(part[0].number)
            pending += part[1]
    return tuple(found)


def _candidate(attempt: Attempt) -> Candidate:
    assert not isinstance(attempt.start, int)
    steps = sorted(attempt.steps, key=lambda step: step.time)
    start = decode(attempt.start, attempt.start[0].type)
    return Candidate(start, tuple((step.position, step.rule) for step in steps))


def _first_calls(rules: Rules) -> Iterator[Choice]:
    for rule in rules.all:
        yield None
        step = Step((0, 1), rule.position, rule.origin)
        for position, call in rules.pairs[rule]:
            yield Attempt(rule.left, call, position, False, (), (step,), rule.variables, 0), {}


def _continuations(rules: Rules, attempt: Attempt) -> Iterator[Choice]:
    """Close a chain that has no goals left, or extend it by one step at the head of its last call."""
    start, call, position, _, _, steps, fresh, cost, _ = attempt
    assert not isinstance(start, int)
    assert not isinstance(call, int)
    now = len(steps)

    def extended(below: Position, end: Light, goals: list[Goal], step: Step, unused: int) -> Choice:
        later = (*steps, step)
        return Attempt(start, end, position + below, False, tuple(goals), later, unused, cost + STEP_COST), {}

    if rules.may_reach_below(call, start):
        numbers: dict[int, int] = {}
        image = renumbered(start, numbers, fresh)
        assert not isinstance(image, int)
        goals = tuple(goals_below(call, image, position, (now, 0)))
        yield Attempt(start, image, position, True, goals, steps, fresh + len(numbers), cost), {}
    if isinstance(spine(call)[0], int):
        yield from _functional_values(rules, attempt, start, call)
    for at, by, reduct in rules.direct_steps(call):
        for below, end in rules.recursive_calls(start, reduct):
            yield extended(below, end, [], Step((now, 1), position + at, by), fresh)
    for rule in rules.at_root(call):
        yield None
        if (pairs := rules.pairs[rule]) and rules.may_reach_below(call, rule.left):
            pattern = renamed(rule.pattern, fresh)
            assert not isinstance(pattern, int)
            fitting = goals_below(call, pattern, position, (now, 0))
            step = Step((now, 1), position + rule.position, rule.origin)
            for below, end in pairs:
                yield extended(below, renamed(end, fresh), fitting, step, fresh + rule.variables)


def _functional_values(rules: Rules, attempt: Attempt, start: Node, call: Node) -> Iterator[Choice]:
    """Values for the variable at the head of the last call."""
    function = spine(call)[0]
    assert isinstance(function, int)
    # After a self-application only beta steps are missing, so the attempt is closed at once.
    now, arity = len(attempt.steps), len(spine(call)[1])
    betas = [Step((now, i), attempt.position + (0,) * (arity - 1 - i), None) for i in range(arity)]
    closed = attempt._replace(end=start, closed=True, steps=(*attempt.steps, *betas))
    try:
        for values in self_applications(rules.labels, start, call, attempt.fresh, MAX_SIZE):
            yield closed, values
    except TooLarge:
        yield None
    labels, fresh, cost = rules.labels, attempt.fresh, attempt.cost + GUESS_COST
    for value, unused in chain(small_abstractions(labels, call, fresh), probes(labels, start, call, fresh)):
        if not occurs(function, value):
            yield attempt._replace(fresh=unused, cost=cost), {function: value}
    for below, argument, holder, end in _with_a_holder(start, call, function):
        goal = Goal(argument, holder, attempt.position + below, (now, 0))
        yield attempt._replace(end=end, goals=(goal,), cost=cost), {}


def _with_a_holder(start: Node, call: Light, function: int) -> Iterator[tuple[Position, Node, Node, Node]]:
    """Ways to prepare a self-application: a position, the argument there, its new value, and the new call."""
    if isinstance(call, int):
        return
    label, (rest, argument) = call
    if not isinstance(argument, int):
        for holder in holders(start, function, label.inputs[1]):
            if holder != argument:
                yield (1,), argument, holder, (label, (rest, holder))
    for below, old, new, end in _with_a_holder(start, rest, function):
        yield (0, *below), old, new, (label, (end, argument))
