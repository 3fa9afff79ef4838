"""Running a command under a warden, with limits on its time and memory."""

import json
import os
import selectors
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

_WARDEN = Path(__file__).with_name("warden.py")
_MAX_OUTPUT_BYTES = 256 * 2**20
_MAX_ERROR_BYTES = 2**16


class Cancelled(Exception):
    """The run was called off, and has no result."""


@dataclass(frozen=True)
class Measurement:
    """Of the whole process tree. `status` is the command's own, and 0 unless it ended by "exit"."""

    ended_by: Literal["exit", "time", "memory", "cancelled"]
    status: int
    seconds: float
    cpu_seconds: float
    peak_bytes: int
    stdout: str
    stderr: str


def measure(
    command: Sequence[str], seconds: float, memory_bytes: int, scratch: Path, cancelled: Callable[[], bool]
) -> Measurement:
    """Run the command to its end or to a limit. However this ends, all of its processes are gone."""
    stdout, stderr = scratch / "stdout", scratch / "stderr"
    stdout.touch()
    stderr.touch()
    limits = [str(seconds), str(memory_bytes), str(stdout), str(stderr)]
    # In a session of its own the warden gets no Ctrl-C from the terminal. Leaving this block closes
    # its standard input, which tells it to stop, and waits for it.
    with (
        subprocess.Popen(
            [sys.executable, "-I", "-S", str(_WARDEN), *limits, *command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        ) as warden,
        selectors.DefaultSelector() as selector,
    ):
        assert warden.stdout is not None
        selector.register(warden.stdout, selectors.EVENT_READ)
        while not selector.select(0.1):
            if cancelled():
                raise Cancelled
        report = warden.stdout.read()
    if not report:
        raise OSError(f"the process that watches a run ended with status {warden.returncode}")
    with stdout.open("rb") as output, stderr.open("rb") as errors:
        errors.seek(max(0, errors.seek(0, os.SEEK_END) - _MAX_ERROR_BYTES))
        measurement = Measurement(
            **json.loads(report),
            stdout=output.read(min(stdout.stat().st_size, _MAX_OUTPUT_BYTES)).decode("utf-8-sig", "replace"),
            stderr=errors.read().decode(errors="replace"),
        )
    if measurement.ended_by == "cancelled":
        raise Cancelled
    return measurement
