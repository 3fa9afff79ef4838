"""A solver's process: pipes that never block, a memory limit, and an end that leaves nothing behind."""

import os
import resource
import select
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress

#: With the worker's own limit, this keeps a whole run below 2 GB.
MEMORY_BYTES = 1100 * 2**20

_CHUNK = 2**16
_LONGEST_LINE = 2**25

# The guard leads the solver's process group and waits on a pipe that only we hold. However we end, even
# by SIGKILL, the pipe closes and the guard takes down the solver with all that it started.
_GUARD = ("/bin/sh", "-c", "read line; kill -s KILL 0")

# Z3 frees and allocates large tables for each query. If glibc keeps that memory, rather than hand it back
# and fault it in again, a small bit-vector query takes about half the time.
_ALLOCATOR = {"GLIBC_TUNABLES": "glibc.malloc.mmap_threshold=33554432:glibc.malloc.trim_threshold=268435456"}


class Failed(Exception):
    """The process is of no further use. The message completes "the solver ..."."""


class Child:
    def __init__(self, command: Sequence[str]) -> None:
        pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
        self._guard = subprocess.Popen(_GUARD, stdin=pipe, stdout=nowhere, stderr=nowhere, process_group=0)
        try:
            self._process = subprocess.Popen(
                command,
                bufsize=0,
                stdin=pipe,
                stdout=pipe,
                stderr=pipe,
                env={**_ALLOCATOR, **os.environ},
                process_group=self._guard.pid,
            )
        except BaseException:
            self._guard.communicate()
            raise
        if sys.platform == "linux":
            with suppress(OSError, ValueError):
                resource.prlimit(self._process.pid, resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
        assert self._process.stdin and self._process.stdout and self._process.stderr
        self._input, self._output = self._process.stdin, self._process.stdout
        self._errors = self._process.stderr
        os.set_blocking(self._input.fileno(), False)
        self._poll = select.poll()
        self._poll.register(self._output, select.POLLIN)
        self._poll.register(self._errors, select.POLLIN)
        self._unsent = memoryview(b"")
        self._last = False
        self._received = bytearray()
        self._complaint = b""
        self._ended = False

    def send(self, text: str, last: bool = False) -> None:
        """Queue input; what does not fit in the pipe goes out during `read_line`. `last` ends the input."""
        if not self._input.closed:
            self._unsent = memoryview(bytes(self._unsent) + text.encode("utf-8", "replace"))
            self._last = last
            self._poll.register(self._input, select.POLLOUT)
            self._write()

    def read_line(self, deadline: float) -> str:
        """The next line of output. Raises TimeoutError at the deadline, on the monotonic clock."""
        searched = 0
        while (end := self._received.find(b"\n", searched)) < 0:
            searched = len(self._received)
            if searched > _LONGEST_LINE:
                raise Failed("printed a line without end")
            if not self._ended:
                self._exchange(deadline)
            elif self._received:
                self._received += b"\n"
            else:
                raise Failed(self._cause_of_death())
        line = self._received[:end].decode("utf-8", "replace")
        del self._received[: end + 1]
        return line

    def kill(self) -> None:
        with suppress(OSError):
            os.killpg(self._guard.pid, signal.SIGKILL)
        self._process.kill()  # It may have left the group.
        self._process.wait()
        self._guard.wait()
        for pipe in (self._guard.stdin, self._input, self._output, self._errors):
            if pipe is not None:
                pipe.close()

    def _exchange(self, deadline: float) -> None:
        """Reading and writing take turns, since a solver may block on its output before it reads on."""
        seconds = deadline - time.monotonic()
        if seconds <= 0:
            raise TimeoutError
        for descriptor, _ in self._poll.poll(min(seconds, 3600) * 1000):
            if descriptor == self._output.fileno():
                data = os.read(descriptor, _CHUNK)
                self._received += data
                self._ended = not data
            elif descriptor == self._errors.fileno():
                if data := os.read(descriptor, _CHUNK):
                    self._complaint = (self._complaint + data)[-2000:]
                else:
                    self._poll.unregister(descriptor)
            else:
                self._write()

    def _write(self) -> None:
        try:
            self._unsent = self._unsent[os.write(self._input.fileno(), self._unsent) :]
        except BlockingIOError:
            return
        except BrokenPipeError:  # What it printed before it stopped reading says why.
            self._unsent, self._last = memoryview(b""), True
        if not self._unsent:
            self._poll.unregister(self._input)
            if self._last:
                self._input.close()

    def _cause_of_death(self) -> str:
        try:
            status = self._process.wait(0.05)
        except subprocess.TimeoutExpired:
            return "closed its output"
        cause = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        complaint = self._complaint.decode("utf-8", "replace").strip().splitlines()
        return f"{cause}: {complaint[-1].strip()[:200]!r}" if complaint else cause
