"""A loop under construction, and the simplifications of it that need no choice.

An attempt claims: if each goal's source rewrites to its target, then `start` rewrites to a term with
`end` at `position`. Once the attempt is closed, `end` must also be an instance of `start`.
"""

from typing import NamedTuple, TypeAlias

from afsc.compiler.core.system import Rule
from afsc.compiler.core.terms import Position
from afsc.runtime.loops.light import (
    LAM,
    Light,
    Node,
    Substitution,
    TooLarge,
    Values,
    instantiate,
    new_atom,
    occurs,
    renumbered,
)
from afsc.runtime.loops.rules import Rules

MAX_SIZE = 400
_MAX_ROUNDS = 24

#: Steps are chosen in any order, and take place in the lexicographic order of their times.
Time: TypeAlias = tuple[int, ...]


class Goal(NamedTuple):
    source: Light
    target: Light
    position: Position
    time: Time


class Step(NamedTuple):
    time: Time
    position: Position
    rule: Rule | None


class Attempt(NamedTuple):
    """`fresh` is the first unused variable, `cost` the price of the choices made, `size` a count of nodes."""

    start: Light
    end: Light
    position: Position
    closed: bool
    goals: tuple[Goal, ...]
    steps: tuple[Step, ...]
    fresh: int
    cost: int
    size: int = 0


def goals_below(source: Node, target: Node, position: Position, time: Time) -> list[Goal]:
    """The goals for the immediate subterms of two terms with one label."""
    label, sources = source
    targets = target[1]
    if label.kind is LAM:
        atom = new_atom(label)
        sources, targets = (instantiate(sources[0], atom),), (instantiate(targets[0], atom),)
    return [Goal(arg, targets[i], (*position, i), time) for i, arg in enumerate(sources)]


def simplify(rules: Rules, attempt: Attempt, values: Values) -> tuple[Attempt | None, int]:
    """The attempt under `values` with all that follows from them, unless it fails; and the work done."""
    start, end, goals, fresh = attempt.start, attempt.end, list(attempt.goals), attempt.fresh
    work = 0
    for _ in range(_MAX_ROUNDS):
        work += 10 + 4 * len(goals)
        remaining = _decompose(rules, goals, values)
        if remaining is None:
            break
        substitution = Substitution(values, MAX_SIZE)
        apply = substitution.apply
        try:
            start, end = apply(start), apply(end)
            goals = [Goal(apply(source), apply(target), at, time) for source, target, at, time in remaining]
        except TooLarge:
            return None, work + MAX_SIZE
        size = MAX_SIZE - substitution.room
        work += size
        changed, values = bool(values), {}
        if attempt.closed:
            unused = _semi_unify(start, end, values, fresh)
            if unused is None:
                break
            fresh = unused
        if not changed and not values:
            return Attempt(
                start,
                end,
                attempt.position,
                attempt.closed,
                tuple(goals),
                attempt.steps,
                fresh,
                attempt.cost,
                size,
            ), work
    return None, work


def _decompose(rules: Rules, goals: list[Goal], values: Values) -> list[Goal] | None:
    """Split the goals whose source keeps its root, and fill holes by adding to `values`."""
    remaining = []
    pending = goals[::-1]
    while pending:
        goal = pending.pop()
        source, target, position, time = goal
        if isinstance(target, int):
            if target < 0 and ~target not in values:
                # No step is lost: what could be done here can be done later to each copy.
                values[~target] = source
                continue
        elif not isinstance(source, int):
            if rules.is_stable(source):
                if source[0] is not target[0]:
                    return None
                pending += goals_below(source, target, position, time)[::-1]
                continue
            if not rules.may_reach(source, target):
                return None
        if source != target:
            remaining.append(goal)
    return remaining


def _semi_unify(start: Light, end: Light, values: Values, fresh: int) -> int | None:
    """Add some bindings without which `end` is no instance of `start`; none if it already is one.

    The result is the next unused variable, or `None` if no bindings can help.
    """
    images: Values = {}
    pending = [(start, end)]
    for general, special in pending:
        if isinstance(general, int):
            image = images.setdefault(general, special)
            if not values and image != special:
                return fresh if _bind_first_difference(image, special, values) else None
        elif isinstance(special, int):
            if occurs(special, general):
                return None
            if special not in values:
                numbers: dict[int, int] = {}
                values[special] = renumbered(general, numbers, fresh)
                fresh += len(numbers)
        elif general[0] is special[0]:
            pending += zip(general[1], special[1], strict=True)
        else:
            return None
    return fresh


def _bind_first_difference(left: Light, right: Light, values: Values) -> bool:
    """One step towards unifying two different terms."""
    while not isinstance(left, int) and not isinstance(right, int):
        if left[0] is not right[0]:
            return False
        left, right = next((a, b) for a, b in zip(left[1], right[1], strict=True) if a != b)
    variable, value = (right, left) if isinstance(right, int) else (left, right)
    assert isinstance(variable, int)
    values[variable] = value
    return not occurs(variable, value)
