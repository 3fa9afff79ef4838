"""Tags (Kop and van Raamsdonk 2012, section 6.3)."""

from afsc.compiler.core.terms import Fun, Role, Term, with_args


def tag(term: Term) -> Term:
    """Tag each symbol that stands between a binder and an occurrence of its variable."""
    args = tuple([tag(arg) for arg in term.args])
    if isinstance(term, Fun) and term.loose:
        return Fun(term.symbol.with_role(Role.TAGGED), args)
    return with_args(term, args)
