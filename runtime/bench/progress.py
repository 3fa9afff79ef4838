"""Progress on standard error: a bar in a terminal, and a line for each run when asked."""

import shutil
import time
from collections import Counter
from collections.abc import Iterable
from datetime import timedelta
from typing import TextIO

from afsc.runtime.bench.results.records import Record
from afsc.runtime.cli.terminal import ERASE_LINE

_BAR_WIDTH = 20


class Progress:
    def __init__(self, stream: TextIO, total: int, earlier: Iterable[Record], bar: bool, lines: bool) -> None:
        self._stream = stream
        self._total = total
        self._bar = bar
        self._lines = lines
        self._outcomes = Counter(record.outcome for record in earlier)
        self._resumed = self._outcomes.total()
        self._started = time.monotonic()
        self._draw()

    def advance(self, record: Record) -> None:
        self._outcomes[record.outcome] += 1
        if self._lines:
            self.clear()
            count = f"{self._outcomes.total():{len(str(self._total))}}/{self._total}"
            line = f"{count} {record.outcome:7} {record.seconds:6.2f} s  {record.tool}  {record.problem}"
            print(line, file=self._stream, flush=True)
        self._draw()

    def clear(self) -> None:
        if self._bar:
            print(ERASE_LINE, end="", file=self._stream, flush=True)

    def _draw(self) -> None:
        if not self._bar:
            return
        done = self._outcomes.total()
        parts = [f"[{'#' * (_BAR_WIDTH * done // self._total):{_BAR_WIDTH}}] {done}/{self._total}"]
        if done > self._resumed:
            left = (time.monotonic() - self._started) / (done - self._resumed) * (self._total - done)
            parts.append(f"{timedelta(seconds=round(left))} left")
        parts += [f"{count} {outcome}" for outcome, count in self._outcomes.most_common()]
        # A line that wraps could not be cleared.
        line = "  ".join(parts)[: shutil.get_terminal_size().columns - 1]
        print(ERASE_LINE + line, end="", file=self._stream, flush=True)
