"""A loop: its start term, its steps, and the substitution under which the start term recurs."""

from collections.abc import Iterator, Sequence

from afsc.compiler.core.printing import quote, rule_key, show_term, show_type
from afsc.compiler.core.rewriting import match, replace_at, subterm_at
from afsc.compiler.core.substitution import instantiate
from afsc.compiler.core.system import System
from afsc.compiler.core.terms import App, Fun, Lam, Position, Symbol, Term, Var, free_variables, fresh_name
from afsc.compiler.proof import Loop
from afsc.runtime.report.document import Block, Inline, Listing, Math, Row, formula, paragraph


def describe_loop(system: System, loop: Loop, terms: Sequence[Term]) -> Iterator[Block]:
    """`terms` holds the start term and each reduct."""
    variables = free_variables(loop.start)
    if variables:
        rows = (
            formula(f"{show_term(variable)} : {show_type(variable.type)}") for variable in variables.values()
        )
        yield Listing("Variables of the start term", tuple(rows))

    labels = {rule_key(rule): f"R{number}" for number, rule in reversed(list(enumerate(system.rules, 1)))}
    steps = []
    for number, (term, rewrite) in enumerate(zip(terms, loop.rewrites, strict=False)):
        steps.append(Row(f"t{number}", _with_stress(term, rewrite.position)))
        by = "beta" if rewrite.rule is None else labels[rewrite.rule]
        steps.append(Row("", ("  reduces by ", by, f" at {_place(rewrite.position)} to")))
    last = f"t{len(terms) - 1}"
    yield Listing("Reduction", (*steps, Row(last, _with_stress(terms[-1], loop.position))))

    where = f"The subterm of {last} at {_place(loop.position)}" if loop.position else last
    values = match(loop.start, _opened(terms[-1], loop.position)) or {}
    changed = {name: value for name, value in values.items() if value != variables[name]}
    yield paragraph(
        f"{where} is {'an instance of t0' if changed else 't0 again'}, so the same steps apply to it, "
        "and so on for ever."
    )
    if changed:
        rows = (
            formula(f"{quote(name)} := {show_term(changed[name])}") for name in variables if name in changed
        )
        yield Listing("Substitution", tuple(rows))
    if loop.position or any(rewrite.position for rewrite in loop.rewrites):
        yield paragraph(
            "A position is a path of arguments, counted from 1. In ",
            Math("s * t"),
            ", s is 1 and t is 2; the body of an abstraction is 1.",
        )


def _place(position: Position) -> str:
    return "position " + ".".join(str(index + 1) for index in position) if position else "the root"


def _opened(term: Term, position: Position) -> Term:
    """The subterm at a position, with names for the variables that are bound above it."""
    taken = set(free_variables(term))
    for index in position:
        if isinstance(term, Lam):
            term = instantiate(term.body, [Var(fresh_name(term.hint, taken), term.binder)])
        else:
            term = term.args[index]
    return term


def _with_stress(term: Term, position: Position) -> tuple[Inline, ...]:
    """The printed term, with one subterm stressed. Markers around that subterm tell where it is printed."""
    part, parent = subterm_at(term, position), subterm_at(term, position[:-1])
    if part is None or not position:
        return (Math(show_term(term), stressed=True),)
    marker = Symbol("\0", (part.type, part.type), part.type)
    marked = show_term(replace_at(term, position, Fun(marker, (part, Var("\0", part.type)))))
    opening, closing = quote("\0") + "(", ", " + quote("\0") + ")"
    if marked.count(quote("\0")) != 2:
        return (Math(show_term(term)),)
    before, _, rest = marked.partition(opening)
    inside, _, after = rest.partition(closing)
    if isinstance(parent, App) and isinstance(part, (Lam, App) if position[-1] else Lam):
        before, after = before + "(", ")" + after
    return Math(before), Math(inside, stressed=True), Math(after)
