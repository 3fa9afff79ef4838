"""The folder for emitted queries: one run's at a time, and free of what earlier runs left in it."""

import fcntl
import itertools
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager

from afsc.runtime.files import describe, why_unwritable
from afsc.runtime.options import BadOption

_QUERY = re.compile(r"[0-9]{3,}\.smt2")
_INDEX = "index.tsv"


@contextmanager
def claim(wanted: str) -> Iterator[str]:
    """The folder itself or, while another run has it, `run-2`, `run-3` and so on inside it."""
    for number in itertools.count(1):
        folder = wanted if number == 1 else os.path.join(wanted, f"run-{number}")
        with _explained(folder):
            os.makedirs(folder, exist_ok=True)
            lock = os.open(folder, os.O_RDONLY)
        try:
            if _take(lock):
                with _explained(folder):
                    _clear(folder)
                yield folder
                return
        finally:
            os.close(lock)


@contextmanager
def _explained(folder: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = "it is not a folder" if isinstance(error, FileExistsError) else describe(error)
        raise BadOption(f"cannot write queries to {folder}: {cause}") from None


def _take(lock: int) -> bool:
    """The lock is on the folder itself, and ends with this process: no lock file can be left behind."""
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    except OSError:  # Some network file systems have no such locks.
        pass
    return True


def _clear(folder: str) -> None:
    if (cause := why_unwritable(os.path.join(folder, _INDEX))) is not None:
        raise OSError(cause)
    names = sorted(name for name in os.listdir(folder) if name == _INDEX or _QUERY.fullmatch(name))
    for name in names:
        if not _is_ours(os.path.join(folder, name)):
            raise OSError(f"it holds a file {name} that afsc did not write; choose another folder")
    for name in names:
        os.unlink(os.path.join(folder, name))


def _is_ours(path: str) -> bool:
    if not os.path.isfile(path):
        return False
    with open(path, "rb") as file:
        start = file.read(4096)
    if os.path.basename(path) == _INDEX:
        return {b"route", b"template"} <= set(start.partition(b"\n")[0].split(b"\t"))
    return b"afsc" in start
