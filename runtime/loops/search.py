"""The search for a loop, as a coroutine that shares the processor with the search for a proof.

Two methods take turns. Each reports its work in units of about one term node visited, so the search is
the same on every machine. What they propose is replayed on the input before it is returned.
"""

from collections.abc import Generator, Iterator
from itertools import count
from typing import TypeAlias

from afsc.compiler.core.limits import deep_recursion
from afsc.compiler.core.system import System
from afsc.compiler.proof import Loop
from afsc.runtime.loops.chains import narrow
from afsc.runtime.loops.forward import one_step_loops, rewrite_forwards
from afsc.runtime.loops.rules import Rules
from afsc.runtime.loops.witness import Candidate, confirm

_SLICE = 6_000
_MAX_SLICES = 1_000
_TURN = 1_500
_NARROWING_SHARE = 6
_REWRITING_TURNS = 400

_Method: TypeAlias = Iterator[int | Candidate]


def find_loop(system: System) -> Generator[None, None, Loop | None]:
    """Yield after each slice of work. Return a loop, or `None` when the bounded search is exhausted."""
    search = _search(system)
    for _ in range(_MAX_SLICES):
        try:
            with deep_recursion():
                work = 0
                while work < _SLICE:
                    work += next(search)
        except StopIteration as stop:
            loop: Loop | None = stop.value
            return loop
        yield
    return None


def _search(system: System) -> Generator[int, None, Loop | None]:
    for event in _events(system):
        if isinstance(event, int):
            yield event
        elif loop := (yield from confirm(system, event)):
            return loop
    return None


def _events(system: System) -> _Method:
    yield from one_step_loops(system)
    rules = Rules()
    yield from rules.load(system)
    narrowing, rewriting = narrow(rules), rewrite_forwards(system, rules)
    for turn in count():
        running = yield from _run(narrowing, _NARROWING_SHARE * _TURN)
        if turn < _REWRITING_TURNS:
            running |= yield from _run(rewriting, _TURN)
        if not running:
            return


def _run(method: _Method, work: int) -> Generator[int | Candidate, None, bool]:
    """Pass on the events of a method for so much work. The result says whether it has more to do."""
    for event in method:
        yield event
        work -= event if isinstance(event, int) else 0
        if work <= 0:
            return True
    return False
