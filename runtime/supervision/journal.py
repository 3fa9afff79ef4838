"""From the events of a search to its result. This works as well for a search that was cut off."""

import time
from collections import Counter
from dataclasses import replace

from afsc.compiler.proof import Loop, Proof
from afsc.runtime.result import Result, Unfinished
from afsc.runtime.search.events import Advanced, Attempt, Event, Phase, Spent, Stopped

INTERNAL_ERROR = "an internal error stopped the search"


class Journal:
    def __init__(self, started: float) -> None:
        self._started = started
        self._events: list[Event] = []
        self.smt2_dir: str | None = None

    def add(self, event: Event) -> None:
        self._events.append(event)

    def decided(self, proof: Proof, certificate: str) -> Result:
        """Only for a proof that the checker has accepted."""
        result = replace(self.undecided(""), proof=proof, certificate=certificate, unfinished=())
        return replace(result, answer="NO" if isinstance(proof, Loop) else "YES")

    def undecided(self, reason: str, bug: str | None = None) -> Result:
        phases: dict[Phase, float] = {}
        for event in self._events:
            if isinstance(event, Spent):
                phases[event.phase] = phases.get(event.phase, 0.0) + event.seconds
        seconds = time.monotonic() - self._started
        attempts = tuple(event for event in self._events if isinstance(event, Attempt))
        reason = reason and reason + _solver_trouble(attempts)
        return Result(
            "MAYBE", None, reason, self._routes(), attempts, seconds, phases, bug, None, self.smt2_dir
        )

    def _routes(self) -> tuple[Unfinished, ...]:
        routes: dict[str, Unfinished] = {}
        for event in self._events:
            if isinstance(event, Spent):
                continue
            route = routes.get(event.route) or Unfinished(event.route, (), (), "it had not finished")
            match event:
                case Advanced(_, steps):
                    route = replace(route, steps=route.steps + steps, failed=())
                case Attempt() if event.status != "sat":
                    route = replace(route, failed=(*route.failed, event))
                case Stopped(_, reason):
                    route = replace(route, reason=reason)
            routes[event.route] = route
        return tuple(routes.values())


def out_of_time(timeout: float) -> str:
    return f"the time limit of {timeout:g} s was reached"


def _solver_trouble(attempts: tuple[Attempt, ...]) -> str:
    """A broken solver must not pass for a hard problem."""
    failures = Counter(
        a.reason for a in attempts if a.status == "unknown" and a.reason.startswith("the solver")
    )
    if not failures:
        return ""
    reason, times = failures.most_common(1)[0]
    return f"; on {times} of {len(attempts)} queries {reason}"
