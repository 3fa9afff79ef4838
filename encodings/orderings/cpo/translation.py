"""Terms as CPO sees them: with one sort, application as a symbol `@`, and each abstraction below a `Lam`.

This is the translation mu of Kop and van Raamsdonk (2012, section 7.2). No node has a loose variable.
"""

from __future__ import annotations

from enum import IntEnum

from afsc.compiler.core.substitution import instantiate
from afsc.compiler.core.terms import App, Bound, Fun, Lam, Role, Term, Var, filler, fresh_name
from afsc.compiler.core.types import shape


class Kind(IntEnum):
    """The four kinds of symbol are in the order of the precedence."""

    VARIABLE = 0
    ABSTRACTION = 1
    FILLER = 2
    LAM = 3
    APPLY = 4
    REAL = 5


class Mu:
    """One object for each term. `variables` holds the names of its free variables."""

    __slots__ = ("args", "kind", "term", "type", "variables")

    def __init__(self, kind: Kind, term: Term, args: tuple[Mu, ...], variables: frozenset[str]) -> None:
        self.kind = kind
        self.term = term
        self.type = shape(term.type)
        self.args = args
        self.variables = variables


class Translation:
    def __init__(self) -> None:
        self._nodes: dict[Term, Mu] = {}
        self._bodies: dict[tuple[Mu, Mu], Mu] = {}
        self._variables: dict[Term, frozenset[str]] = {}

    def of(self, term: Term) -> Mu:
        if term not in self._nodes:
            self._nodes[term] = self._translate(term)
        return self._nodes[term]

    def fresh(self, abstraction: Mu, other: Mu) -> Mu:
        """A variable to open the abstraction with, which is in neither term."""
        assert isinstance(abstraction.term, Lam)
        name = fresh_name(" z", set(abstraction.variables | other.variables))
        return self.of(Var(name, shape(abstraction.term.binder)))

    def body(self, abstraction: Mu, variable: Mu) -> Mu:
        if (abstraction, variable) not in self._bodies:
            assert isinstance(abstraction.term, Lam)
            self._bodies[abstraction, variable] = self.of(instantiate(abstraction.term.body, [variable.term]))
        return self._bodies[abstraction, variable]

    def whole_pattern(self, variable: Mu) -> Mu:
        """`/\\y1..yn.Z[y1..yn]` for `Z[u1..un]`."""
        assert isinstance(variable.term, Var)
        types = [arg.type for arg in variable.term.args]
        bound = tuple(Bound(len(types) - place, type_) for place, type_ in enumerate(types, 1))
        term: Term = Var(variable.term.name, variable.term.type, bound)
        for type_ in reversed(types):
            term = Lam(type_, term)
        return self.of(term)

    def _translate(self, term: Term) -> Mu:
        variables = self._free(term)
        if isinstance(term, Lam):
            return Mu(Kind.LAM, term, (Mu(Kind.ABSTRACTION, term, (), variables),), variables)
        if isinstance(term, Fun) and term.symbol.role is Role.FILLER:
            same = filler(shape(term.type))
            return Mu(Kind.FILLER, term, (), variables) if term == same else self.of(same)
        kind = Kind.REAL if isinstance(term, Fun) else Kind.APPLY if isinstance(term, App) else Kind.VARIABLE
        return Mu(kind, term, tuple([self.of(arg) for arg in term.args]), variables)

    def _free(self, term: Term) -> frozenset[str]:
        if term not in self._variables:
            own = frozenset([term.name] if isinstance(term, Var) else [])
            self._variables[term] = own.union(*[self._free(arg) for arg in term.args])
        return self._variables[term]
