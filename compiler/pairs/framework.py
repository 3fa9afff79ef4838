"""What dynamic and static dependency pairs have in common."""

from collections.abc import Container, Iterable
from dataclasses import dataclass

from afsc.compiler.core.printing import rule_key
from afsc.compiler.core.system import Rule
from afsc.compiler.core.terms import Fun, Role, Symbol, Term, Var, head


@dataclass(frozen=True)
class Framework:
    """A system terminates if its `pairs` have no minimal chain that reduces with `rules` in between.

    `local` says that tags and formative rules may be used: the rules are left-linear and fully extended,
    and every arity is 0. `keys` holds the `rule_key` of each pair; no two are the same.
    """

    rules: tuple[Rule, ...]
    pairs: tuple[Rule, ...]
    keys: tuple[str, ...]
    local: bool


def framework(rules: Iterable[Rule], pairs: Iterable[Rule], local: bool) -> Framework:
    distinct: dict[str, Rule] = {}
    for pair in pairs:
        distinct.setdefault(rule_key(pair), pair)
    return Framework(tuple(rules), tuple(distinct.values()), tuple(distinct), local)


def mark(term: Term, defined: Container[Symbol]) -> Term:
    """`f#(s..)` for `f(s..)` with a defined `f`. Applications are not marked."""
    if isinstance(term, Fun) and term.symbol in defined:
        return Fun(term.symbol.with_role(Role.MARKED), term.args)
    return term


def is_collapsing(pair: Rule) -> bool:
    return isinstance(head(pair.right), Var)
