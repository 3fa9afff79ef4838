"""The strategy: rounds of rising effort, in each of which every route and the search for loops get a turn.

A turn is bounded by the round's templates and seconds, so no route can starve another. A query that ran out
of time is asked again in a round with more. After the last round the answer is MAYBE, time left or not.
"""

from collections.abc import Callable, Generator
from itertools import islice

from afsc.compiler.core.limits import deep_recursion
from afsc.compiler.core.system import System
from afsc.compiler.proof import Loop, Proof, Termination
from afsc.runtime.options import Options
from afsc.runtime.search.events import Event, Stopped
from afsc.runtime.search.ladder import TEMPLATES
from afsc.runtime.search.oracle import Oracle, OutOfTime
from afsc.runtime.search.portfolio import Portfolio
from afsc.runtime.search.routes import Effort
from afsc.runtime.solvers.interface import Solver

_ALL = len(TEMPLATES)

#: The effort for the leading route, that for the others, and the slices of loop search.
#: With no template there is still the subterm criterion.
ROUNDS = (
    (Effort(templates=0, seconds=0), None, 2),
    (Effort(templates=1, seconds=1), Effort(0, 0), 25),
    (Effort(templates=8, seconds=1), Effort(1, 1), 50),
    (Effort(templates=13, seconds=1), Effort(8, 1), 100),
    (Effort(_ALL, seconds=2), Effort(_ALL, 1), 300),
    (Effort(_ALL, seconds=8), Effort(_ALL, 4), 2000),
    (Effort(_ALL, seconds=40), Effort(_ALL, 20), 0),
    (Effort(_ALL, seconds=600), Effort(_ALL, 600), 0),
)


def search(
    system: System, options: Options, solver: Solver, seconds: float, notify: Callable[[Event], None]
) -> Proof | None:
    """A proof that is yet to be checked, or None."""
    oracle = Oracle(options, solver, seconds, notify)
    loops = _loop_search(system, oracle)
    try:
        with deep_recursion():
            portfolio = Portfolio(system, oracle)
            for leading, lagging, slices in ROUNDS:
                for route, lags in portfolio.routes():
                    effort = lagging if lags else leading
                    if effort is not None and route.advance(effort):
                        return Termination(tuple(route.steps))
                with oracle.timing("loops"):
                    if loop := next(filter(None, islice(loops, slices)), None):
                        return loop
            for route, _ in portfolio.routes():
                route.stop("every template has been tried")
    except OutOfTime:
        pass
    return None


def _loop_search(system: System, oracle: Oracle) -> Generator[Loop | None, None, None]:
    """One item for each slice of work."""
    if "loops" in oracle.options.disable:
        return
    from afsc.runtime.loops.search import find_loop

    slices = find_loop(system)
    try:
        while oracle.seconds_left():
            yield next(slices)
    except StopIteration as stop:
        if stop.value is None:
            oracle.notify(Stopped("loops", "no loop was found within the bounds of the search"))
        yield stop.value
