"""The dialect of XTC that Lambdapi sends to a termination checker.

It declares `$2_0` and uses `2_0`, declares symbols curried and gives them any number of arguments, and
writes a pattern variable with its arguments as a plain application.

Its exporter also writes `F a b`, where `F` is not a symbol, as `F (a b)`. Every name has a declared type,
so this shows: in `F a b` the argument type of `F` is that of `a`, in `F (a b)` it is that of `a b`, and
no simple type is its own result. A rule that is well typed as written was therefore not changed. One
that was changed is put back so that it can be shown, and the system gets a doubt.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeAlias

from afsc.compiler.core.types import Arrow, Type
from afsc.compiler.formats.errors import Source
from afsc.compiler.formats.syntax import Abstraction, Application, Draft, Name, Node, RuleSyntax

# No type stands for a fault that type checking will report.
_Typed: TypeAlias = tuple[Node, Type | None]

_MAX_DOUBTS = 10


def is_lambdapi(draft: Draft, original_file: str) -> bool:
    if original_file.endswith(".lp"):
        return True
    if draft.variables:
        aliases = {name[1:] for name in draft.variables if name.startswith("$")} - draft.variables.keys()
        return bool(aliases) and any(n.kind == "variable" and n.name in aliases for n in _names(draft))
    is_curried = not any(symbol.arity for symbol in draft.symbols.values())
    return is_curried and any(name.args for name in _names(draft))


def _names(draft: Draft) -> Iterator[Name]:
    stack = [side for rule in draft.rules for side in rule]
    while stack:
        match node := stack.pop():
            case Abstraction():
                stack.append(node.body)
            case Application():
                stack += [node.function, *node.args]
            case Name():
                yield node
                stack += node.args


def from_lambdapi(source: Source, draft: Draft) -> Draft:
    variables = {name[1:]: type_ for name, type_ in draft.variables.items() if name.startswith("$")}
    draft = replace(draft, variables=variables | dict(draft.variables))
    rules = []
    doubts: list[str] = []
    for number, (left, right) in enumerate(draft.rules, 1):
        translator = _Translator(draft)
        rules.append(RuleSyntax(translator.term(left)[0], translator.term(right)[0]))
        if translator.regrouped_at is not None and len(doubts) < _MAX_DOUBTS:
            doubts.append(
                f"rule {number}, on line {source.line_of(translator.regrouped_at)}, is ill typed as written: "
                "Lambdapi's exporter nests an application F a b as F (a b), which seems to have changed it"
            )
    return replace(draft, rules=rules, matching="pattern", doubts=tuple(doubts))


class _Translator:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.bound: dict[str, Type | None] = {}
        self.regrouped_at: int | None = None

    def term(self, node: Node) -> _Typed:
        if isinstance(node, Application):
            return self.applied(self.term(node.function), node.args[0], node.at)
        if isinstance(node, Abstraction):
            shadowed = self.bound.get(node.name)
            self.bound[node.name] = node.binder
            body, result = self.term(node.body)
            self.bound[node.name] = shadowed
            return node._replace(body=body), Arrow(node.binder, result) if node.binder and result else None
        if node.kind == "variable":
            return node, self.bound.get(node.name) or self.draft.variables.get(node.name)
        symbol = self.draft.symbols.get(node.name)
        if symbol is None:
            return node, None
        args = tuple([self.term(arg)[0] for arg in node.args])
        call, rest = node._replace(args=args[: symbol.arity]), args[symbol.arity :]
        type_: Type | None = symbol.output
        for _ in rest:
            type_ = _result(type_)
        return Application(call, rest, node.at) if rest else call, type_

    def applied(self, function: _Typed, argument: Node, at: int) -> _Typed:
        node, type_ = function
        if not isinstance(argument, Application):
            return Application(node, (self.term(argument)[0],), at), _result(type_)
        first, first_type = inner = self.term(argument.function)
        if isinstance(type_, Arrow) and type_.argument == first_type:
            self.regrouped_at = at
            return self.applied((Application(node, (first,), at), type_.result), argument.args[0], at)
        return Application(node, (self.applied(inner, argument.args[0], argument.at)[0],), at), _result(type_)


def _result(type_: Type | None) -> Type | None:
    return type_.result if isinstance(type_, Arrow) else None
