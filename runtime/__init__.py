"""Solvers, the proof strategy, the checker, reports and the interfaces.

The names of the Python API are imported on first use, so that the checker loads no solver or encoder.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from afsc.compiler.core.system import System
    from afsc.compiler.formats.errors import InputError
    from afsc.runtime.api import check, explain, load, parse, queries, solve
    from afsc.runtime.certificate.reading import MalformedCertificate
    from afsc.runtime.options import BadOption
    from afsc.runtime.result import Result, Verdict
    from afsc.runtime.search.queries import Query

__all__ = [
    "BadOption",
    "InputError",
    "MalformedCertificate",
    "Query",
    "Result",
    "System",
    "Verdict",
    "check",
    "explain",
    "load",
    "parse",
    "queries",
    "solve",
]

_HOMES = {
    "BadOption": "runtime.options",
    "InputError": "compiler.formats.errors",
    "MalformedCertificate": "runtime.certificate.reading",
    "Query": "runtime.search.queries",
    "Result": "runtime.result",
    "System": "compiler.core.system",
    "Verdict": "runtime.result",
}

if not TYPE_CHECKING:  # A type checker would take any misspelt name for one that this provides.

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("afsc." + _HOMES.get(name, "runtime.api")), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
