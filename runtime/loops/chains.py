"""Best-first search through chains of calls, each of which may be closed into a loop.

A chain starts at a left side and follows one call of each right side, as a chain of dependency pairs
does, within one component of the call graph. Goals make the arguments of a call fit the next left side.
"""

from collections.abc import Iterator

from afsc.compiler.core.terms import Position
from afsc.runtime.loops.agenda import Agenda, Family
from afsc.runtime.loops.attempts import Attempt, Goal, Step, goals_below, simplify
from afsc.runtime.loops.functions import functional_choices, preparations
from afsc.runtime.loops.goals import STEP_COST, Choice, narrowings
from afsc.runtime.loops.light import (
    ATOM,
    Light,
    decode,
    has_kind,
    renamed,
    renumbered,
    spine,
)
from afsc.runtime.loops.rules import Rules
from afsc.runtime.loops.witness import Candidate

_SHORT_CHAIN = 2
_MAX_PREPARED_SIZE = 100


def narrow(rules: Rules) -> Iterator[int | Candidate]:
    """Yield candidate loops, and in between the work done."""
    agenda = Agenda()
    seen: set[int] = set()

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
        yield 2 * attempt.size
        for choice in narrowings(rules, attempt) if attempt.goals else _continuations(rules, attempt):
            yield from consider(family, choice)
        if not attempt.goals and attempt.size <= _MAX_PREPARED_SIZE:
            for choice in preparations(rules, attempt):
                # These are large but promising. Short chains are few, so each can afford a family.
                yield from consider(Family() if len(attempt.steps) <= _SHORT_CHAIN else family, choice)


def _variant(attempt: Attempt) -> int:
    """A hash that two attempts share when they differ only in their past and their variables' names."""
    pending = [attempt.start, attempt.end]
    for goal in attempt.goals:
        pending += goal[:2]
    found = [attempt.closed, len(pending)]
    numbers: dict[int, int] = {}
    for part in pending:
        if isinstance(part, int):
            found.append(2 * numbers.setdefault(part if part >= 0 else ~part, len(numbers)) + 1)
        else:
            found.append(2 * part[0].number)
            pending += part[1]
    return hash(tuple(found))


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
        yield from functional_choices(rules, attempt, start, call)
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
