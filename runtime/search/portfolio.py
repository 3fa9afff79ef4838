"""The routes that are open for a system, likeliest first.

Routes overlap: most of a large system is first-order, and the same to all of them. So a route that another
would probably make needless lags behind, with the effort of an earlier round.
"""

from collections.abc import Iterator

from afsc.compiler.core.system import System
from afsc.runtime.search.oracle import Oracle
from afsc.runtime.search.pair_routes import DynamicRoute, StaticRoute
from afsc.runtime.search.readings import Reading, readings, without_patterns
from afsc.runtime.search.routes import RemovalRoute, Route


class Portfolio:
    def __init__(self, system: System, oracle: Oracle) -> None:
        self._oracle = oracle
        self._unread = readings(system)
        self._groups: list[_Group] = []

    def routes(self) -> Iterator[tuple[Route, bool]]:
        """Each open route, and whether it lags. Advance one before taking the next: that may open others."""
        has_leader = False
        for group in self._all_groups():
            for route in group.routes():
                if route.is_open:
                    yield route, has_leader
                    has_leader |= route.is_open and not isinstance(route, RemovalRoute)

    def _all_groups(self) -> Iterator["_Group"]:
        """Most systems are proved in their first reading, so the others are made only when reached."""
        yield from self._groups
        while True:
            with self._oracle.timing("analysis"):
                reading = next(self._unread, None)
            if reading is None:
                return
            self._groups.append(_Group(reading, self._oracle))
            yield self._groups[-1]


class _Group:
    """The routes of one reading. When rule removal gets somewhere, the pairs start anew from what is left."""

    def __init__(self, reading: Reading, oracle: Oracle) -> None:
        self._oracle = oracle
        self._removal = None if "rule-removal" in oracle.options.disable else RemovalRoute(reading, oracle)
        self._start_pairs(reading)

    def routes(self) -> Iterator[Route]:
        yield from self._static
        if self._removal is not None:
            yield self._removal
            remainder = self._removal.remainder()
            if len(remainder.system.rules) < len(self._reading.system.rules):
                for route in self._static + self._dynamic:
                    route.stop("rule removal has left a smaller system")
                self._start_pairs(remainder.after("raise-arities"))
                yield from self._static
        yield from self._dynamic

    def _start_pairs(self, reading: Reading) -> None:
        oracle, disabled = self._oracle, self._oracle.options.disable
        plain = without_patterns(reading)
        self._reading = reading
        self._static: list[Route] = [] if "static" in disabled else [StaticRoute(reading, oracle)]
        self._dynamic: list[Route] = [] if "dynamic" in disabled else [DynamicRoute(plain, oracle)]
