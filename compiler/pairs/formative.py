"""Formative rules (Kop and van Raamsdonk 2012, section 6.4): those that can help to build a left side.

Side condition: the framework is local.
"""

from collections.abc import Iterable, Iterator
from typing import Literal, TypeAlias

from afsc.compiler.core.system import Rule, applied_forms
from afsc.compiler.core.terms import Fun, Lam, Symbol, Term, Var, all_arguments, spine
from afsc.compiler.core.types import Type

#: A typed symbol. "any" is the form of a right side that can turn into anything of its type.
Form: TypeAlias = tuple[Symbol | Literal["abstraction", "variable", "any"], Type]


def formative_rules(pairs: Iterable[Rule], rules: Iterable[Rule]) -> list[Rule]:
    extended = [
        form
        for rule in rules
        for form in [rule, *([] if isinstance(rule.right, Lam) else applied_forms(rule))]
    ]
    unreached: dict[Form, list[int]] = {}
    for index, rule in enumerate(extended):
        unreached.setdefault(_form(rule.right), []).append(index)

    found: list[int] = []
    pending = [argument for pair in pairs for argument in all_arguments(pair.left)]
    while pending:
        for form in _typed_symbols(pending.pop()):
            reached = unreached.pop(form, []) + unreached.pop(("any", form[1]), [])
            found += reached
            pending += [extended[index].left for index in reached]
    return [extended[index] for index in sorted(found)]


def _form(right: Term) -> Form:
    found, applied = spine(right)
    if isinstance(found, Fun):
        return found.symbol, right.type
    return "abstraction" if isinstance(found, Lam) and not applied else "any", right.type


def _typed_symbols(pattern: Term) -> Iterator[Form]:
    stack = [pattern]
    while stack:
        term = stack.pop()
        found, applied = spine(term)
        if isinstance(found, Fun):
            yield found.symbol, term.type
        elif isinstance(found, Lam):
            yield "abstraction", term.type
        elif not isinstance(found, Var):
            yield "variable", term.type
        stack.extend(found.args + applied)
