"""Writing ARI files.

The higher-order form has no arities, so symbols are curried. That adds partial applications to the terms,
which does not change termination when no left side applies a variable.
"""

import re

from afsc.compiler.core.printing import quote
from afsc.compiler.core.system import System, sides
from afsc.compiler.core.terms import Bound, Fun, Lam, Term, Var, spine, subterms
from afsc.compiler.core.types import Sort, Type, argument_types, output_sort, sorts_in
from afsc.compiler.formats.errors import NotExpressible
from afsc.compiler.formats.expressible import is_unsorted_first_order, require_patterns
from afsc.compiler.formats.naming import with_safe_names

_BARE = re.compile(r"(?![0-9])[A-Za-z0-9~!@$%^&*_+=<>.?/-]+")
_KEYWORDS = frozenset({"format", "sort", "fun", "rule", "lambda", "->", "theory", "define-fun", "_", "!"})
_UNWRITABLE = re.compile("[|\0-\x08\n-\x1f]")


def write_ari(system: System) -> str:
    require_patterns(system, "ARI")
    system = with_safe_names(system, one_type_per_name=False)
    if is_unsorted_first_order(system):
        lines = ["(format TRS)", *(f"(fun {_name(f.name)} {f.arity})" for f in system.symbols)]
    else:
        lines = ["(format higher-order)", *(f"(sort {_name(sort.name)})" for sort in _sorts(system))]
        lines += [f"(fun {_name(f.name)} {_type(f.curried_type)})" for f in system.symbols]
    lines += [f"(rule {_term(left, [])} {_term(right, [])})" for left, right in system.rules]
    return "".join(f"{line}\n" for line in lines)


def _sorts(system: System) -> list[Sort]:
    binders = (
        part.binder for side in sides(system.rules) for part in subterms(side) if isinstance(part, Lam)
    )
    return list(dict.fromkeys([*system.sorts(), *(sort for type_ in binders for sort in sorts_in(type_))]))


def _name(name: str) -> str:
    if _UNWRITABLE.search(name):
        raise NotExpressible(f"a name in ARI cannot hold | or a control character, as {quote(name)} does")
    return name if _BARE.fullmatch(name) and name not in _KEYWORDS else f"|{name}|"


def _type(type_: Type) -> str:
    if isinstance(type_, Sort):
        return _name(type_.name)
    return f"(-> {' '.join([_type(part) for part in (*argument_types(type_), output_sort(type_))])})"


def _term(term: Term, binders: list[str]) -> str:
    head, args = spine(term)
    if isinstance(head, Lam):
        text = _abstraction(head, binders)
    elif isinstance(head, Bound):
        text = binders[-1 - head.index]
    else:
        assert isinstance(head, Fun | Var)
        text, args = _name(head.symbol.name if isinstance(head, Fun) else head.name), head.args + args
    return f"({text} {' '.join([_term(arg, binders) for arg in args])})" if args else text


def _abstraction(term: Term, binders: list[str]) -> str:
    declared = []
    while isinstance(term, Lam):
        binders.append(_name(term.hint))
        declared.append(f"({binders[-1]} {_type(term.binder)})")
        term = term.body
    body = _term(term, binders)
    del binders[-len(declared) :]
    return f"(lambda ({' '.join(declared)}) {body})"
