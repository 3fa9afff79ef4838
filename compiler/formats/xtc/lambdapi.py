"""The dialect of XTC that Lambdapi sends to a termination checker."""

from afsc.compiler.formats.errors import Source
from afsc.compiler.formats.syntax import Draft


def is_lambdapi(draft: Draft) -> bool:
    return any(name.startswith("$") for name in draft.variables)


def from_lambdapi(source: Source, draft: Draft) -> Draft:
    raise source.error(0, "afsc does not support the dialect of Lambdapi")
