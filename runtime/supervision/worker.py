"""A process that runs one task and sends messages back: the side of its parent."""

import os
import pickle
import select
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress

from afsc.compiler.core.limits import deep_recursion
from afsc.runtime.supervision.confinement import LENGTH_BYTES, Task, serve

#: The time that a worker has to stop its solver and remove its drafts, once it is asked to.
_PARTING_SECONDS = 0.1

_BOOTSTRAP = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from afsc.runtime.supervision.confinement import serve_input; serve_input()"
)


class Worker:
    def __init__(self, pid: int, channel: int, wait: Callable[[], int]) -> None:
        self.pid = pid
        self._channel = channel
        self._wait = wait
        self._poll = select.poll()
        self._poll.register(channel, select.POLLIN)
        self._received = bytearray()
        self._status: int | None = None

    def receive(self, deadline: float) -> object:
        """The next message. Raises TimeoutError at the deadline, and EOFError once the worker has ended."""
        while True:
            end = LENGTH_BYTES + int.from_bytes(self._received[:LENGTH_BYTES])
            if len(self._received) >= end:
                data = self._received[LENGTH_BYTES:end]
                del self._received[:end]
                with deep_recursion():
                    return pickle.loads(data)
            self._read(deadline)

    def stop(self, ask_first: bool = True) -> int:
        """End the process. The result is its exit status, or minus the signal that killed it."""
        if self._status is None:
            try:
                if ask_first:
                    self._signal(signal.SIGTERM)
                    deadline = time.monotonic() + _PARTING_SECONDS
                    with suppress(TimeoutError, EOFError):
                        while True:
                            self._read(deadline)
            finally:
                self._signal(signal.SIGKILL)
                self._status = self._wait()
                os.close(self._channel)
        return self._status

    def _read(self, deadline: float) -> None:
        while not self._poll.poll(max(0, min(deadline - time.monotonic(), 3600)) * 1000):
            if time.monotonic() >= deadline:
                raise TimeoutError
        if not (data := os.read(self._channel, 2**20)):
            raise EOFError
        self._received += data

    def _signal(self, number: int) -> None:
        with suppress(ProcessLookupError):
            os.kill(self.pid, number)


def fork(task: Task) -> Worker:
    """The quick way, for a process that is ours and has no threads. The worker shares standard input."""
    ours, theirs = os.pipe()
    parent = os.getpid()
    # Until the worker has its own handlers, a signal would unwind its copy of our stack.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP})
    try:
        if (pid := os.fork()) == 0:
            os.close(ours)
            serve(task, theirs, parent)
    finally:
        os.close(theirs)
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def wait() -> int:
        try:
            return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        except ChildProcessError:  # Whoever started us had SIGCHLD ignored.
            return 0

    return Worker(pid, ours, wait)


def spawn(task: Task) -> Worker:
    """A new interpreter, which is safe from any thread and never runs the caller's main module."""
    import subprocess
    import tempfile

    # A file, since writing to a pipe would make us wait for the worker.
    with tempfile.TemporaryFile() as orders:
        pickle.dump([os.fspath(folder) for folder in sys.path], orders)
        pickle.dump(os.getpid(), orders)
        with deep_recursion():
            pickle.dump(task, orders)
        orders.seek(0)
        ours, theirs = os.pipe()
        try:
            # In its own session, it is spared the Ctrl-C of a terminal or notebook: that is ours to act on.
            process = subprocess.Popen(
                [sys.executable, "-P", "-c", _BOOTSTRAP], stdin=orders, stdout=theirs, start_new_session=True
            )
        except BaseException:
            os.close(ours)
            raise
        finally:
            os.close(theirs)
    return Worker(process.pid, ours, process.wait)
