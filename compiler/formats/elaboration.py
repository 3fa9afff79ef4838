"""From a draft to a well-typed system, under plain or pattern matching."""

from collections.abc import Iterator

from afsc.compiler.core.limits import MAX_TERM_DEPTH
from afsc.compiler.core.patterns import with_arities
from afsc.compiler.core.printing import quote
from afsc.compiler.core.system import System
from afsc.compiler.core.terms import Term, Var, spine, term_depth
from afsc.compiler.core.typecheck import are_distinct_bound_variables
from afsc.compiler.core.wording import counted
from afsc.compiler.formats.errors import Source
from afsc.compiler.formats.inference import typed_rule
from afsc.compiler.formats.syntax import TERM_TOO_DEEP, Abstraction, Application, Draft, Matching, Node


def elaborate(source: Source, draft: Draft, matching: Matching) -> System:
    rules = []
    for written in draft.rules:
        rule = typed_rule(source, draft, written)
        if (draft.matching or matching) == "pattern":
            rule = with_arities(rule, _arities(source, rule.left, written.left))
        for side, node in zip(rule, written, strict=True):
            if side.size > MAX_TERM_DEPTH and term_depth(side) > MAX_TERM_DEPTH:
                raise source.error(node.at, TERM_TOO_DEEP)
        rules.append(rule)
    return System(tuple(draft.symbols.values()), tuple(rules), draft.doubts)


def _arities(source: Source, left: Term, written: Node) -> dict[str, int]:
    """The arity of each free variable. What is not a pattern has no agreed meaning, so it is refused."""
    arities: dict[str, int] = {}
    for name, args, at in _variable_uses(left, written):
        if not are_distinct_bound_variables(args):
            reason = f"on the left, {quote(name)} may only be applied to distinct bound variables"
            raise source.error(at, f"this is not a pattern: {reason}")
        if arities.setdefault(name, len(args)) != len(args):
            reason = f"{quote(name)} has {counted(len(args), 'argument')} here, and {arities[name]} earlier"
            raise source.error(at, f"this is not a pattern: {reason} on the same left side")
    return arities


def _variable_uses(term: Term, node: Node) -> Iterator[tuple[str, tuple[Term, ...], int]]:
    """Each occurrence of a free variable, with its applied arguments and its place."""
    stack = [(term, node)]
    while stack:
        term, node = stack.pop()
        head, applied = spine(term)
        groups = []
        while isinstance(node, Application):
            groups.append(node.args)
            node = node.function
        if isinstance(head, Var):
            yield head.name, applied, node.at
        inner = [node.body] if isinstance(node, Abstraction) else [*node.args]
        inner += [arg for group in reversed(groups) for arg in group]
        stack.extend(reversed(list(zip(head.args + applied, inner, strict=True))))
