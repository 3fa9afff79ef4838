"""Each transformation in words, with the part of the system that it changed."""

from collections.abc import Iterator, Mapping

from afsc.compiler.core.system import System
from afsc.compiler.proof import TransformationName
from afsc.runtime.report.content.listings import Numbering, symbol_listing
from afsc.runtime.report.document import Block, Inline, Math, paragraph

_PATTERNS: tuple[Inline, ...] = (
    "A variable that is always applied to distinct bound variables on the left is read as a pattern: ",
    Math("F * x"),
    " becomes ",
    Math("F[x]"),
)
_APPLICATION_RULE = Math("ap(F, x) => F * x")

_WORDS: Mapping[TransformationName, tuple[str, tuple[Inline, ...]]] = {
    "raise-arities": (
        "Raise arities",
        ("A symbol that has at least k arguments wherever it occurs in the rules gets arity k.",),
    ),
    "read-patterns": ("Read applied variables as patterns", (*_PATTERNS, ".")),
    "read-patterns-and-expand": (
        "Read applied variables as patterns, and eta-expand",
        (*_PATTERNS, ". The rules are then eta-expanded."),
    ),
    "simplify-patterns": (
        "Simplify patterns",
        (
            "A variable that occurs on the left only as ",
            Math("/\\x.Z[x]"),
            " becomes a plain variable, which is applied to its arguments on the right.",
        ),
    ),
    "eta-expand": (
        "Eta-expand",
        ("Every rule is brought to base type, every symbol gets its full arity, and subterms are expanded.",),
    ),
    "explicit-application": (
        "Make application explicit",
        (
            "At each type where a left side applies a variable or an abstraction, application becomes a "
            "symbol with the rule ",
            _APPLICATION_RULE,
            ". If a left side is an abstraction, those of its type are wrapped in a symbol likewise.",
        ),
    ),
    "name-applications": (
        "Name the applications",
        (
            "At each type where a left side has an application, application becomes a symbol with the rule ",
            _APPLICATION_RULE,
            ".",
        ),
    ),
    "generalise-abstractions": (
        "Generalise abstractions",
        (
            "An abstraction on the left whose variables the right side uses only within copies of its body "
            "becomes a pattern ",
            Math("/\\x.Z[x]"),
            ". Each old rule is an instance of the new one.",
        ),
    ),
    "name-redexes": (
        "Name the beta-redexes",
        ("Each beta-redex on the right is written with a new symbol, whose rule is ", _APPLICATION_RULE, "."),
    ),
}


def transformation_title(name: TransformationName) -> str:
    return _WORDS[name][0]


def describe_transformation(
    name: TransformationName, result: System, numbering: Numbering
) -> Iterator[Block]:
    yield paragraph(*_WORDS[name][1], " If the result terminates, so does the system before it.")
    old_symbols = set(numbering.system.symbols)
    symbols = [symbol for symbol in result.symbols if symbol not in old_symbols]
    changed = numbering.transformed(result)
    if symbols:
        yield symbol_listing("New declarations", symbols)
    if not changed:
        yield paragraph("No rule changes.")
    elif len(changed) == len(result.rules):
        yield numbering.listing("The rules are now", changed)
    else:
        yield numbering.listing("New and changed rules (the others stay as they are)", changed)
