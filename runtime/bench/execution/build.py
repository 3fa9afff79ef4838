"""Telling one state of afsc's source from another, which its version number does not do in a checkout."""

import hashlib
from contextlib import suppress
from pathlib import Path

import afsc.compiler
import afsc.encodings.smt

_HARNESS = Path(__file__).parents[1]


def build_digest() -> str:
    """Changes with any source file of the prover. The harness itself cannot change an answer."""
    # `afsc.encodings` has no `__init__.py`, and so no file to be located by.
    layers = [Path(afsc.compiler.__path__[0]), Path(afsc.encodings.smt.__path__[0]).parent, _HARNESS.parent]
    digest = hashlib.sha256()
    for layer in layers:
        for file in sorted(layer.rglob("*.py")):
            if not file.is_relative_to(_HARNESS):
                with suppress(OSError):  # It may have been moved since it was listed.
                    digest.update(file.read_bytes())
    return digest.hexdigest()[:8]
