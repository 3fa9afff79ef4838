"""Resolving the names of a rule, and checking and inferring its types.

The types of undeclared variables and of bare binders are known only once the whole rule has been seen,
so checking a term gives a function that builds it afterwards.
"""

from collections.abc import Callable
from typing import TypeAlias

from afsc.compiler.core.limits import MAX_TERM_DEPTH
from afsc.compiler.core.printing import quote
from afsc.compiler.core.system import Rule
from afsc.compiler.core.terms import Bound, Fun, Lam, Symbol, Term, Var, apply
from afsc.compiler.core.types import BASE, Arrow, Sort, Type
from afsc.compiler.core.wording import counted
from afsc.compiler.formats.errors import Source
from afsc.compiler.formats.syntax import (
    TERM_TOO_DEEP,
    TYPE_TOO_DEEP,
    Abstraction,
    Application,
    Draft,
    Name,
    Node,
    RuleSyntax,
    is_too_deep,
)
from afsc.compiler.formats.unification import (
    OpenArrow,
    OpenType,
    TypeTooLarge,
    Unknown,
    closed,
    known,
    show_open,
    unify,
)

_Checked: TypeAlias = tuple[OpenType, Callable[[], Term]]


def typed_rule(source: Source, draft: Draft, rule: RuleSyntax) -> Rule:
    """The rule under plain matching."""
    checker = _RuleChecker(source, draft)
    try:
        left_type, left = checker.term(rule.left, 1)
        checker.on_the_left = False
        right_type, right = checker.term(rule.right, 1)
        if not unify(left_type, right_type):
            reason = f"the left side has type {show_open(left_type)}, but the right side has type "
            raise source.error(rule.right.at, reason + show_open(right_type))
        return Rule(left(), right())
    except TypeTooLarge:
        raise source.error(rule.left.at, "a type inferred for this rule is beyond the size limit") from None


class _RuleChecker:
    def __init__(self, source: Source, draft: Draft) -> None:
        self.error = source.error
        self.draft = draft
        self.on_the_left = True
        self.free: dict[str, OpenType] = {}
        self.bound: dict[str, tuple[int, OpenType]] = {}
        self.binders = 0

    def term(self, node: Node, depth: int) -> _Checked:
        if depth > MAX_TERM_DEPTH:
            raise self.error(node.at, TERM_TOO_DEEP)
        if isinstance(node, Application):
            return self.application(node, depth)
        if isinstance(node, Abstraction):
            return self.abstraction(node, depth)
        if node.kind == "symbol" or (
            node.kind is None and node.name in self.draft.symbols and node.name not in self.bound
        ):
            return self.call(node, depth)
        return self.variable(node)

    def call(self, node: Name, depth: int) -> _Checked:
        symbol = self.symbol(node)
        builders = []
        for number, (expected, arg) in enumerate(zip(symbol.inputs, node.args, strict=True), 1):
            found, build = self.term(arg, depth + 1)
            if found != expected:
                self.require(expected, found, arg, f"argument {number} of {quote(node.name)}")
            builders.append(build)
        return symbol.output, lambda: Fun(symbol, tuple([build() for build in builders]))

    def symbol(self, node: Name) -> Symbol:
        symbol = self.draft.symbols.get(node.name)
        if symbol is None:
            raise self.error(node.at, f"the symbol {quote(node.name)} is not declared")
        if len(node.args) != symbol.arity:
            reason = f"{quote(node.name)} takes {counted(symbol.arity, 'argument')}, but has {len(node.args)}"
            if len(node.args) > symbol.arity and isinstance(symbol.output, Arrow):
                reason += ": its arity counts only the types before -->, and other arguments are applied"
            raise self.error(node.at, reason)
        return symbol

    def variable(self, node: Name) -> _Checked:
        name = node.name
        is_declared = name in self.bound or name in self.draft.variables
        if not is_declared and (node.args or self.draft.undeclared == "error"):
            what = "the variable " if node.kind else "the symbol " if node.args else ""
            raise self.error(node.at, f"{what}{quote(name)} is not declared")
        if node.args:
            raise self.error(node.at, f"{quote(name)} is a variable: apply it as {quote(name)} * argument")
        if name in self.bound:
            level, type_ = self.bound[name]
            index = self.binders - level - 1
            return type_, lambda: Bound(index, self.settled(type_, node))
        if name not in self.free:
            if not self.on_the_left:
                hint = "" if is_declared or node.kind else " (an undeclared name is a variable)"
                raise self.error(node.at, f"the variable {quote(name)} occurs only on the right{hint}")
            default = BASE if self.draft.undeclared == "first-order" else Unknown()
            self.free[name] = self.draft.variables.get(name, default)
        return self.free[name], lambda: Var(name, self.settled(self.free[name], node))

    def application(self, node: Application, depth: int) -> _Checked:
        count = len(node.args)
        whole, function = self.term(node.function, depth + count)
        who = quote(node.function.name) if isinstance(node.function, Name) else "the function"
        type_, builders = whole, []
        for number, arg in enumerate(node.args, 1):
            found, build = self.term(arg, depth + count - number + 1)
            type_ = known(type_)
            if isinstance(type_, Unknown):
                type_.value = OpenArrow(Unknown(), Unknown())
                type_ = type_.value
            if isinstance(type_, Sort):
                reason = f"{who} has type {show_open(whole)}, so it cannot take "
                extra = "an argument" if number == 1 else f"argument {number},"
                raise self.error(arg.at, f"{reason}{extra} of type {show_open(found)}")
            if not (isinstance(found, Sort) and found == type_.argument):
                self.require(type_.argument, found, arg, f"argument {number} of {who}")
            type_ = type_.result
            builders.append(build)
        return type_, lambda: apply(function(), [build() for build in builders])

    def abstraction(self, node: Abstraction, depth: int) -> _Checked:
        if node.binder is not None and is_too_deep(node.binder):
            raise self.error(node.at, TYPE_TOO_DEEP)
        binder = node.binder or self.draft.variables.get(node.name) or Unknown()
        shadowed = self.bound.get(node.name)
        self.bound[node.name] = (self.binders, binder)
        self.binders += 1
        result, body = self.term(node.body, depth + 1)
        self.binders -= 1
        if shadowed is None:
            del self.bound[node.name]
        else:
            self.bound[node.name] = shadowed
        return OpenArrow(binder, result), lambda: Lam(self.settled(binder, node), body(), node.name)

    def require(self, expected: OpenType, found: OpenType, node: Node, what: str) -> None:
        if not unify(expected, found):
            reason = f"{what} must have type {show_open(expected)}, but has type {show_open(found)}"
            raise self.error(node.at, reason)

    def settled(self, type_: OpenType, node: Name | Abstraction) -> Type:
        found = closed(type_)
        if found is None:
            raise self.error(node.at, f"the rule does not determine the type of {quote(node.name)}")
        return found
