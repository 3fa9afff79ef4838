"""The parameters of each ordering, for the symbols of the constraints that it orients."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from afsc.compiler.core.printing import quote, rule_key, show_rule, symbol_label
from afsc.compiler.core.system import Rule, sides
from afsc.compiler.core.terms import Role, Symbol, symbols_in
from afsc.compiler.orderings import (
    ArgumentChoice,
    Collapse,
    Cpo,
    Expression,
    Keep,
    Matrices,
    Ordering,
    Polynomials,
    Unfold,
    Wpo,
)
from afsc.compiler.problems import Purpose
from afsc.runtime.report.content.expressions import interpreted, show_expression, show_linear_map
from afsc.runtime.report.document import Block, Inline, Listing, Math, Paragraph, formula, paragraph

_APPLICATION = {
    Purpose.COLLAPSING: "[s * t] = max([s]([t]), [t](0, .., 0))",
    Purpose.NON_COLLAPSING: "[s * t] = [s]([t])",
    Purpose.RULE_REMOVAL: "[s * t] = [s]([t]) + [t](0, .., 0)",
}


def ordering_name(ordering: Ordering) -> str:
    match ordering:
        case Polynomials():
            return "polynomial interpretation"
        case Matrices():
            return "matrix interpretation"
        case Cpo():
            return "computability path ordering"
        case Wpo():
            return "weighted path order"


def describe_ordering(ordering: Ordering, purpose: Purpose, constraints: Sequence[Rule]) -> Iterator[Block]:
    # A matrix interpretation or a weighted path order treats `c` as any constant; otherwise it is minimal.
    shows_fillers = isinstance(ordering, Matrices | Wpo)
    found = sorted(symbols_in(sides(constraints)), key=lambda symbol: (symbol.name, symbol_label(symbol)))
    symbols = {symbol_label(f): f for f in found if shows_fillers or f.role is not Role.FILLER}
    match ordering:
        case Polynomials(interpretations, zero_sorts):
            yield paragraph(
                "Terms are interpreted as natural numbers and weakly monotonic functions, with ",
                Math(_APPLICATION[purpose]),
                ".",
            )
            if zero_sorts:
                yield paragraph("Every term of sort ", Math(", ".join(map(quote, zero_sorts))), " is 0.")
            yield from _algebra("Interpretation", symbols, _shown_by(interpretations))
        case Matrices(dimension, maps):
            yield paragraph(
                f"Terms are interpreted as vectors of {dimension} natural numbers. A strict decrease is in "
                "the first component. Matrices are written row by row."
            )
            yield from _algebra(
                "Interpretation",
                symbols,
                lambda label, _: show_linear_map(maps[label]) if label in maps else "0",
            )
        case Cpo():
            yield from _cpo(ordering, symbols, constraints)
        case Wpo():
            yield from _wpo(ordering, symbols)


def _shown_by(expressions: Mapping[str, Expression]) -> Callable[[str, Symbol], str]:
    return lambda label, symbol: show_expression(expressions.get(label, 0), symbol)


def _algebra(
    caption: str, symbols: Mapping[str, Symbol], show: Callable[[str, Symbol], str]
) -> Iterator[Block]:
    values = [(symbol, show(label, symbol)) for label, symbol in symbols.items()]
    rows = tuple(formula(f"{interpreted(symbol)} = {value}") for symbol, value in values if value != "0")
    if rows:
        yield Listing(caption + (" (every other symbol is 0)" if len(rows) < len(values) else ""), rows)
    else:
        yield paragraph(f"{caption}: 0 for every symbol.")


def _cpo(cpo: Cpo, symbols: Mapping[str, Symbol], constraints: Sequence[Rule]) -> Iterator[Block]:
    unfolds = any(isinstance(choice, Unfold) for choice in cpo.argument_function.values())
    by_key = {rule_key(constraint): constraint for constraint in constraints} if unfolds else {}
    choices = {label: cpo.argument_function.get(label, _all_of(f)) for label, f in symbols.items()}
    changed = tuple(
        formula(_choice(symbols[label], choice, by_key))
        for label, choice in choices.items()
        if choice != _all_of(symbols[label])
    )
    yield paragraph("Terms are compared in CPO" + (", after an argument function." if changed else "."))
    if changed:
        yield Listing("Argument function (every other symbol keeps its arguments)", changed)
    kept = {label: len(choice.arguments) for label, choice in choices.items() if isinstance(choice, Keep)}
    yield from _precedence(list(kept), cpo.precedence)
    multiset = [label for label, arity in kept.items() if arity and cpo.status.get(label) == "mul"]
    if multiset:
        yield paragraph("Status: multiset for ", *_joined(multiset, ", "), "; otherwise lexicographic.")
    else:
        yield paragraph("Status: lexicographic for every symbol.")


def _wpo(wpo: Wpo, symbols: Mapping[str, Symbol]) -> Iterator[Block]:
    yield paragraph("Terms are compared by weight, then by precedence, then lexicographically by status.")
    yield from _algebra("Weights", symbols, _shown_by(wpo.weights))
    status = {label: wpo.status.get(label, Keep(())) for label in symbols}
    yield from _precedence([label for label in symbols if isinstance(status[label], Keep)], wpo.precedence)
    rows = tuple(
        formula(_choice(symbols[f], choice, {})) for f, choice in status.items() if choice != Keep(())
    )
    if rows:
        yield Listing("Status (no argument of any other symbol is compared)", rows)
    else:
        yield paragraph("Status: no arguments are compared.")


def _all_of(symbol: Symbol) -> Keep:
    return Keep(tuple(range(1, symbol.arity + 1)))


def _choice(symbol: Symbol, choice: ArgumentChoice, by_key: Mapping[str, Rule]) -> str:
    def call(kept: Keep) -> str:
        arguments = ", ".join(f"x{index}" for index in kept.arguments)
        return symbol_label(symbol) + (f"({arguments})" if arguments else "")

    match choice:
        case Keep():
            return f"{call(_all_of(symbol))} := {call(choice)}"
        case Collapse(argument):
            return f"{call(_all_of(symbol))} := x{argument}"
        case Unfold(key):
            return show_rule(by_key[key], ":=") if key in by_key else key


def _precedence(labels: Sequence[str], ranks: Mapping[str, int]) -> Iterator[Block]:
    classes: dict[int, list[str]] = {}
    for label in labels:
        classes.setdefault(ranks.get(label, 0), []).append(label)
    parts: list[Inline] = []
    for rank in sorted(classes, reverse=True):
        parts += [" > " if parts else "Precedence: ", *_joined(classes[rank], " = ")]
    if parts:
        yield Paragraph(tuple(parts))


def _joined(formulas: Sequence[str], separator: str) -> list[Inline]:
    parts: list[Inline] = []
    for text in formulas:
        parts += [separator, Math(text)]
    return parts[1:]
