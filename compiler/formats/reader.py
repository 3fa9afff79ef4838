"""Reading a problem in any format. The format is told from the content, never from the file's name.

Every fault of the input is an `InputError`. Only the reader that is needed gets imported.
"""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager

from afsc.compiler.core.limits import MAX_FILE_BYTES, deep_recursion
from afsc.compiler.core.system import System
from afsc.compiler.formats.decoding import as_source, decode
from afsc.compiler.formats.elaboration import elaborate
from afsc.compiler.formats.errors import Source
from afsc.compiler.formats.syntax import Draft, Matching


def read_file(path: str | os.PathLike[str], matching: Matching = "plain") -> System:
    name = os.fspath(path)
    try:
        with open(name, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise Source(name, "").error(0, f"cannot read the file: {cause}") from None
    return read_bytes(data, name, matching)


def read_bytes(data: bytes, name: str, matching: Matching = "plain") -> System:
    _check_size(len(data), name)
    return read_text(decode(data, name), name, matching)


def read_text(text: str, name: str = "<text>", matching: Matching = "plain") -> System:
    """`matching` is for `.afs` and XTC. ARI and Lambdapi's files always match patterns."""
    if matching not in ("plain", "pattern"):
        raise ValueError(f"matching is plain or pattern, not {matching!r}")
    _check_size(len(text), name)
    source = as_source(text, name)
    with deep_recursion(), _without_collection():
        return elaborate(source, _parse(source), matching)


@contextmanager
def _without_collection() -> Iterator[None]:
    """Reading makes many objects and few cycles, so the collector would only rescan a growing tree."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _check_size(size: int, name: str) -> None:
    if size > MAX_FILE_BYTES:
        raise Source(name, "").error(0, f"the file is over {MAX_FILE_BYTES >> 20} MiB, which is the limit")


def _parse(source: Source) -> Draft:
    start = source.text.lstrip()[:1]
    if not start:
        raise source.error(0, "the file is empty")
    if start == "<":
        from afsc.compiler.formats.xtc.reading import parse_xtc

        return parse_xtc(source)
    if start in ";(":
        from afsc.compiler.formats.ari.reading import parse_ari

        return parse_ari(source)
    from afsc.compiler.formats.afs.reading import parse_afs

    return parse_afs(source)
