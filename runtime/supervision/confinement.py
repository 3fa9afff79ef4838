"""Inside a worker: its limits, its alarm, and its end when the parent has gone."""

import gc
import os
import pickle
import resource
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from types import FrameType
from typing import NoReturn, TypeAlias, TypeVar

from afsc.compiler.core.limits import deep_recursion

_T = TypeVar("_T")

Send: TypeAlias = Callable[[object], None]
Task: TypeAlias = Callable[[Send], None]

#: Each message is a pickle, after its length in this many bytes.
LENGTH_BYTES = 8

#: With the solver's own limit, this keeps a whole run below 2 GB.
MEMORY_BYTES = 800 * 2**20
_STACK_BYTES = 64 * 2**20

_INTERRUPTIONS = {signal.SIGALRM, signal.SIGTERM}


class Alarm(BaseException):
    """The time is up. Not an `Exception`, so that no handler on its way takes it for an error of its own."""


def serve(task: Task, channel: int, parent: int) -> NoReturn:
    """Turn this process into a worker, run the task, and exit."""
    status = 1
    try:
        _confine(parent)
        with deep_recursion():
            task(lambda message: _send(channel, message))
        status = 0
    except SystemExit:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.raise_signal(signal.SIGTERM)  # So that the exit status tells what happened.
    except BrokenPipeError:  # The parent has gone.
        pass
    except Exception:
        sys.excepthook(*sys.exc_info())
    finally:
        os._exit(status)


def serve_input() -> NoReturn:
    """For a new interpreter: the task is on standard input, and messages go to standard output."""
    enlarge_stack()
    with deep_recursion():
        parent, task = pickle.load(sys.stdin.buffer), pickle.load(sys.stdin.buffer)
    serve(task, os.dup(1), parent)


def until(deadline: float, action: Callable[[], _T]) -> _T:
    """Run the action, and raise `Alarm` in it once the monotonic clock has passed the deadline."""
    signal.signal(signal.SIGALRM, _ring)
    # It rings again and again: a destructor, for one, swallows what is raised in it.
    signal.setitimer(signal.ITIMER_REAL, min(max(deadline - time.monotonic(), 1e-4), 1e8), 0.05)
    try:
        return _interruptible(action)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def enlarge_stack() -> None:
    """Comparing and pickling deep terms recurses in C, which Python's recursion limit does not protect."""
    soft, hard = resource.getrlimit(resource.RLIMIT_STACK)
    if 0 <= soft < _STACK_BYTES:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_STACK, (min(_STACK_BYTES, hard % 2**63), hard))


def _confine(parent: int) -> None:
    # The watchdog inherits a mask that leaves all signals to this thread.
    signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    threading.stack_size(2**18)
    threading.Thread(target=_watch, args=(parent,), daemon=True).start()
    threading.stack_size(0)
    for number in (signal.SIGINT, signal.SIGHUP):  # These reach the parent too, which then stops us.
        signal.signal(number, lambda *_: None)
    signal.signal(signal.SIGTERM, _leave)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_SETMASK, ())

    # Whoever reads the parent's output must get neither a stray line nor a pipe that we hold open.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    enlarge_stack()
    soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
    if not 0 <= soft < MEMORY_BYTES:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, hard))
    # Terms and formulas hold no cycles, so most collections would find nothing.
    gc.freeze()
    gc.set_threshold(100_000, 20, 20)


def _leave(number: int, _frame: FrameType | None) -> NoReturn:
    signal.signal(number, lambda *_: None)
    raise SystemExit


def _watch(parent: int) -> NoReturn:
    """A parent that was killed outright cannot stop us."""
    while os.getppid() == parent:
        time.sleep(0.1)
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(0.3)
    os._exit(1)


def _send(channel: int, message: object) -> None:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    unsent = memoryview(len(data).to_bytes(LENGTH_BYTES) + data)
    try:
        # Half a message would garble all that follow it.
        signal.pthread_sigmask(signal.SIG_BLOCK, _INTERRUPTIONS)
        while unsent:
            unsent = unsent[os.write(channel, unsent) :]
    finally:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _INTERRUPTIONS)


def _interruptible(action: Callable[[], _T]) -> _T:
    """Its frame marks the part of the stack in which the alarm may raise."""
    return action()


def _ring(_number: int, frame: FrameType | None) -> None:
    # A package whose import was cut off can be broken for good, and the report may need it.
    while frame is not None and not frame.f_code.co_filename.startswith("<frozen importlib"):
        if frame.f_code is _interruptible.__code__:
            raise Alarm
        frame = frame.f_back
