"""The start term of a loop, read from the notation in which terms are printed.

A name is a bound variable if it can be, else a declared variable, else a symbol of the problem.
"""

from collections.abc import Iterable, Mapping

from afsc.compiler.core.limits import MAX_TERM_DEPTH, MAX_TYPE_DEPTH
from afsc.compiler.core.printing import quote, show_type
from afsc.compiler.core.terms import App, Bound, Fun, Lam, Symbol, Term, Var
from afsc.compiler.core.types import Arrow, Sort, Type
from afsc.runtime.certificate.notation import NotationError, Tokens
from afsc.runtime.checker.names import excerpt
from afsc.runtime.checker.trace import Rejected

_MAX_LENGTH = 2_000_000


def read_type(text: str) -> Type:
    tokens = _tokens(text)
    type_ = _type(tokens, 0)
    tokens.expect("")
    return type_


def read_term(text: str, symbols: Iterable[Symbol], variables: Mapping[str, Type]) -> Term:
    """Raises `NotationError` for bad syntax, and `Rejected` for a term that does not fit the problem."""
    reader = _TermReader(_tokens(text), {symbol.name: symbol for symbol in symbols}, variables)
    term = reader.term(0)
    reader.tokens.expect("")
    return term


def _tokens(text: str) -> Tokens:
    if len(text) > _MAX_LENGTH:
        raise NotationError("the text is too long")
    return Tokens(text)


def _type(tokens: Tokens, depth: int) -> Type:
    if depth > MAX_TYPE_DEPTH:
        raise NotationError("a type is nested too deeply")
    first: Type
    if tokens.accept("("):
        first = _type(tokens, depth + 1)
        tokens.expect(")")
    else:
        first = Sort(tokens.name())
    return Arrow(first, _type(tokens, depth + 1)) if tokens.accept("->") else first


class _TermReader:
    def __init__(self, tokens: Tokens, symbols: Mapping[str, Symbol], variables: Mapping[str, Type]) -> None:
        self.tokens = tokens
        self._symbols = symbols
        self._variables = variables
        self._binders: dict[str, list[tuple[int, Type]]] = {}
        self._binder_count = 0

    def term(self, depth: int) -> Term:
        term = self._operand(depth + 1)
        while self.tokens.accept("*"):
            argument = self._operand(depth + 1)
            if not isinstance(term.type, Arrow) or term.type.argument != argument.type:
                types = (excerpt(show_type(part.type)) for part in (term, argument))
                raise Rejected("the loop: a term of type {} is applied to one of type {}".format(*types))
            term = App(term, argument)
        return term

    def _operand(self, depth: int) -> Term:
        tokens = self.tokens
        if depth > 2 * MAX_TERM_DEPTH or self._binder_count > MAX_TERM_DEPTH:
            raise NotationError("the term is nested too deeply")
        if tokens.accept("("):
            term = self.term(depth)
            tokens.expect(")")
            return term
        if tokens.accept("/\\"):
            return self._abstraction(depth)
        name = tokens.name()
        if self._binders.get(name):
            level, type_ = self._binders[name][-1]
            return Bound(self._binder_count - 1 - level, type_)
        if name in self._variables:
            return Var(name, self._variables[name])
        if name not in self._symbols:
            raise Rejected(f"the loop: {excerpt(quote(name))} is neither a symbol nor a declared variable")
        args: tuple[Term, ...] = ()
        if tokens.accept("("):
            args = tokens.separated(",", lambda: self.term(depth))
            tokens.expect(")")
        if tuple(arg.type for arg in args) != self._symbols[name].inputs:
            raise Rejected(f"the loop: the arguments of {excerpt(quote(name))} do not fit its declaration")
        return Fun(self._symbols[name], args)

    def _abstraction(self, depth: int) -> Term:
        name = self.tokens.name()
        self.tokens.expect(":")
        binder = _type(self.tokens, 0)
        self.tokens.expect(".")
        self._binders.setdefault(name, []).append((self._binder_count, binder))
        self._binder_count += 1
        body = self.term(depth)
        self._binder_count -= 1
        self._binders[name].pop()
        return Lam(binder, body, name)
