"""Lazy narrowing: the ways to make progress on one goal `source ->* target` of an attempt.

The first step at the root of the source is guessed, and the steps before and after it become goals.
So a subterm is rewritten only when a left side needs that, and a variable is instantiated only as far
as a goal asks. A variable that must reach several targets may become a redex, which finds choice terms.
"""

from collections.abc import Iterator
from typing import TypeAlias

from afsc.runtime.loops.abstractions import pattern_solution, reactions, small_abstractions
from afsc.runtime.loops.attempts import Attempt, Goal, Step, goals_below
from afsc.runtime.loops.light import (
    ATOM,
    Light,
    Node,
    Values,
    has_kind,
    occurs,
    outline,
    renamed,
    spine,
    without_holes,
)
from afsc.runtime.loops.rules import LightRule, Rules

#: An attempt and the bindings still to be applied to it. `None` accounts for a rule that did not fit.
Choice: TypeAlias = tuple[Attempt, Values] | None

STEP_COST = 3
GUESS_COST = 6


def _freedom(goal: Goal) -> int:
    """Goals are solved in the order of their steps, but a variable target waits to be instantiated."""
    if isinstance(goal.target, int):
        return 2 if isinstance(goal.source, int) else 1
    return 0


class _Selected:
    """One goal of an attempt, and the attempts in which it is replaced."""

    def __init__(self, attempt: Attempt) -> None:
        index = min(range(len(attempt.goals)), key=lambda i: _freedom(attempt.goals[i]))
        self.attempt = attempt
        self.goal = attempt.goals[index]
        self.before = attempt.goals[:index]
        self.after = attempt.goals[index + 1 :]

    def replaced(self, goals: list[Goal], cost: int, fresh: int, *steps: Step) -> Attempt:
        old = self.attempt
        new = (*self.before, *goals, *self.after)
        return Attempt(
            old.start, old.end, old.position, old.closed, new, old.steps + steps, fresh, old.cost + cost
        )

    def bound(self, variable: int, value: Light) -> Choice:
        if occurs(variable, value):
            return None
        return self.replaced([], 0, self.attempt.fresh), {variable: without_holes(value)}

    def split(self, source: Node, target: Node, cost: int, fresh: int) -> Attempt:
        return self.replaced(goals_below(source, target, self.goal.position, self.goal.time), cost, fresh)

    def rewritten(self, source: Node, rule: LightRule, cost: int, fresh: int) -> Attempt:
        _, target, position, time = self.goal
        pattern = renamed(rule.pattern, fresh)
        assert not isinstance(pattern, int)
        goals = goals_below(source, pattern, position, (*time, 0))
        goals.append(Goal(renamed(rule.right, fresh), target, position, (*time, 2)))
        step = Step((*time, 1), position + rule.position, rule.origin)
        return self.replaced(goals, cost, fresh + rule.variables, step)

    def is_shared(self, variable: int) -> bool:
        others = (side for goal in self.before + self.after for side in goal[:2])
        return any(occurs(variable, term) for term in (self.attempt.end, self.goal.target, *others))


def narrowings(rules: Rules, attempt: Attempt) -> Iterator[Choice]:
    """The choices for the next goal of an attempt."""
    selected = _Selected(attempt)
    source, target = selected.goal.source, selected.goal.target
    if not isinstance(source, int):
        yield from _from_node(rules, selected, source)
        return
    yield selected.bound(source, target)
    if not isinstance(target, int) and selected.is_shared(source):
        yield from _into_variable(rules, selected, source, target)


def _from_node(rules: Rules, selected: _Selected, source: Node) -> Iterator[Choice]:
    _, target, position, time = selected.goal
    fresh = selected.attempt.fresh
    if isinstance(target, int):
        yield selected.bound(target, source)
        if source[1]:
            shape, unused = outline(source, fresh)
            yield selected.split(source, shape, GUESS_COST, unused), {target: shape}
    elif rules.may_reach_below(source, target):
        yield selected.split(source, target, 0, fresh), {}
    head = spine(source)[0]
    if isinstance(head, int):
        for value, unused, cost in _functions(rules, selected, source, head):
            yield selected.replaced([selected.goal], cost, unused), {head: value}
    for below, by, reduct in rules.direct_steps(source):
        step = Step((*time, 1), position + below, by)
        rest = Goal(reduct, target, position, (*time, 2))
        yield selected.replaced([rest], STEP_COST if by else 1, fresh, step), {}
    for rule in rules.at_root(source):
        fits = rules.may_reach_below(source, rule.left) and rules.may_reach(rule.right, target)
        yield (selected.rewritten(source, rule, STEP_COST, fresh), {}) if fits else None


def _functions(
    rules: Rules, selected: _Selected, source: Node, head: int
) -> Iterator[tuple[Light, int, int]]:
    """Values for the variable at the head of the source, with the next unused variable and their cost."""
    target, fresh = selected.goal.target, selected.attempt.fresh
    for value, unused in small_abstractions(rules.labels, source, fresh):
        yield value, unused, 1
    if isinstance(target, int):
        return
    if has_kind(target, ATOM):
        if solution := pattern_solution(rules.labels, source, target):
            yield solution, fresh, 1
    elif selected.is_shared(head):
        # A constant function does for one goal, so more is needed only if the variable has other uses.
        for value, unused in reactions(rules.labels, rules.producers(target), source, target, fresh):
            yield value, unused, 2 * GUESS_COST


def _into_variable(rules: Rules, selected: _Selected, source: int, target: Node) -> Iterator[Choice]:
    fresh = selected.attempt.fresh
    if target[1]:
        shape, unused = outline(target, fresh)
        yield selected.split(shape, target, GUESS_COST, unused), {source: shape}
    for rule in rules.by_type.get(target[0].type, []):
        if rules.may_reach(rule.right, target):
            shape, unused = outline(rule.left, fresh)
            yield selected.rewritten(shape, rule, STEP_COST + GUESS_COST, unused), {source: shape}
        else:
            yield None
