"""Routes to a termination proof. Each goes as far as it can in a round, and resumes there in the next.

Rule removal is here, and the routes with pairs are in `pair_routes.py`.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple

from afsc.compiler.core.wording import counted
from afsc.compiler.proof import (
    RuleRemoval,
    Step,
)
from afsc.runtime.search.archive import Origin
from afsc.runtime.search.events import Advanced, Stopped
from afsc.runtime.search.goals import Goal, removal_goal
from afsc.runtime.search.oracle import Oracle
from afsc.runtime.search.readings import Reading

#: Projections and ranks are easy formulas, and a route cannot go on without its answer.
_SECONDS_FOR_SMALL_GOALS = 10.0


class Effort(NamedTuple):
    """How many templates of the ladder to try, and about how many seconds to give each query."""

    templates: int
    seconds: float


class Route(ABC):
    def __init__(self, kind: str, reading: Reading, oracle: Oracle) -> None:
        self.name = kind + reading.note
        self.steps: list[Step] = []
        self.is_open = True
        self._reading = reading
        self._oracle = oracle

    @abstractmethod
    def advance(self, effort: Effort) -> bool:
        """Take steps until none is found. The result says whether the proof is complete."""

    def stop(self, reason: str) -> None:
        if self.is_open:
            self.is_open = False
            self._oracle.notify(Stopped(self.name, reason))

    def _take(self, *steps: Step) -> None:
        self.steps += steps
        self._oracle.notify(Advanced(self.name, steps))

    def _ask(self, goal: Goal, effort: Effort | None = None) -> Step | None:
        effort = effort or Effort(1, _SECONDS_FOR_SMALL_GOALS)
        return self._oracle.ask(Origin(self.name, self.steps), goal, *effort)


class RemovalRoute(Route):
    def __init__(self, reading: Reading, oracle: Oracle) -> None:
        super().__init__("rule removal", reading, oracle)
        self._system = reading.system

    def advance(self, effort: Effort) -> bool:
        if not effort.templates and self._system.rules:
            return False
        if not self.steps:
            self._take(*self._reading.steps)
        while self._system.rules:
            goal = removal_goal(self._system)
            step = self._ask(goal, effort)
            if not isinstance(step, RuleRemoval):
                return False
            self._take(step)
            removed, rules = set(step.removed), zip(goal.keys, self._system.rules, strict=True)
            self._system = self._system.with_rules(rule for key, rule in rules if key not in removed)
        return True

    def remainder(self) -> Reading:
        """The rules that are left, for the other routes to go on with."""
        count = len(self._reading.system.rules) - len(self._system.rules)
        note = f" after removing {counted(count, 'rule')}" if count else ""
        return Reading(self._system, tuple(self.steps) or self._reading.steps, note + self._reading.note)
