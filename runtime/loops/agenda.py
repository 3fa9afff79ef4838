"""The attempts that wait for their turn.

Attempts that began with the same call form a family. The families take turns, and each offers its
cheapest attempt, so that a wealth of small hopeless attempts in one cannot hide the loop of another.
"""

import heapq
from collections import deque
from itertools import count
from typing import TypeAlias

from afsc.runtime.loops.attempts import Attempt

Family: TypeAlias = list[tuple[int, int, Attempt]]

# Few of these ever get a turn, and more would lengthen the pauses of the garbage collector.
_CAPACITY = 2_000
_MIN_FAMILY = 20


class Agenda:
    def __init__(self) -> None:
        self._families: deque[Family] = deque()
        self._order = count()
        self._size_taken = 0

    def add(self, family: Family, attempt: Attempt) -> None:
        """Add an attempt to a new, empty family or to the one that `take` gave."""
        if not family and attempt.size <= self._size_taken:
            # A family that neither branches nor grows keeps its turn, and so gets round a long cycle.
            self._families.appendleft(family)
        elif not family:
            self._families.append(family)
        heapq.heappush(family, (attempt.cost + attempt.size, next(self._order), attempt))
        share = max(_MIN_FAMILY, _CAPACITY // len(self._families))
        if len(family) > share + share // 2:
            family.sort()
            del family[share:]

    def take(self) -> tuple[Family, Attempt] | None:
        if not self._families:
            return None
        family = self._families.popleft()
        attempt = heapq.heappop(family)[2]
        self._size_taken = attempt.size
        if family:
            self._families.append(family)
        return family, attempt
