"""The attempts that wait for their turn.

Attempts that began with the same call form a family. The families take turns, and each offers its
cheapest attempt, so that a wealth of small hopeless attempts in one cannot hide the loop of another.
"""

import heapq
from collections import deque
from itertools import count
from typing import TypeAlias

from afsc.runtime.loops.attempts import Attempt

_Queue: TypeAlias = list[tuple[int, int, Attempt]]

# Few of these ever get a turn, and more would lengthen the pauses of the garbage collector.
_CAPACITY = 1_000
_MIN_QUEUE = 20


class Family:
    """Open and closed attempts alternate: a closed one is always the larger, but also nearer to a loop."""

    def __init__(self) -> None:
        self.queues: tuple[_Queue, _Queue] = [], []
        self._closed_next = False

    def is_empty(self) -> bool:
        return not any(self.queues)

    def pop(self) -> Attempt:
        queue = self.queues[self._closed_next] or self.queues[not self._closed_next]
        attempt = heapq.heappop(queue)[2]
        self._closed_next = not attempt.closed
        return attempt


class Agenda:
    def __init__(self) -> None:
        self._families: deque[Family] = deque()
        self._order = count()
        self._size_taken = 0

    def add(self, family: Family, attempt: Attempt) -> None:
        """Add an attempt to a new, empty family or to the one that `take` gave."""
        if family.is_empty() and attempt.size <= self._size_taken:
            # A family that neither branches nor grows keeps its turn, and so gets round a long cycle.
            self._families.appendleft(family)
        elif family.is_empty():
            self._families.append(family)
        queue = family.queues[attempt.closed]
        heapq.heappush(queue, (attempt.cost + attempt.size, next(self._order), attempt))
        share = max(_MIN_QUEUE, _CAPACITY // len(self._families))
        if len(queue) > share + share // 2:
            queue.sort()
            del queue[share:]

    def take(self) -> tuple[Family, Attempt] | None:
        if not self._families:
            return None
        family = self._families.popleft()
        attempt = family.pop()
        self._size_taken = attempt.size
        if not family.is_empty():
            self._families.append(family)
        return family, attempt
