"""Hypothesis strategies for small well-typed systems and terms.

Symbols are of up to third order over up to three sorts, with any split between arity and applied
arguments. Rules may have a functional type, be non-linear, and have beta-redexes on the right. Every sort
has a constant, so that every type has a closed term.
"""

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from afsc.compiler.core.system import Rule, System
from afsc.compiler.core.terms import App, Bound, Fun, Lam, Symbol, Var, apply, free_variables
from afsc.compiler.core.types import BASE, Arrow, Sort, argument_types, arrow, sorts_in

SORTS = (BASE, Sort("n"), Sort("l"))


def seeded(examples):
    """Settings under which a property test draws the same examples on every run."""
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


@st.composite
def types(draw, sorts=SORTS, order=2):
    """A type of at most this order, where a sort has order 0."""
    count = draw(st.sampled_from([0, 0, 0, 1, 1, 2])) if order else 0
    return arrow([draw(types(sorts, order - 1)) for _ in range(count)], draw(st.sampled_from(sorts)))


@st.composite
def signatures(draw, order=3, max_sorts=3, max_symbols=4):
    """With order 1 the signature is first-order, and each symbol has its full arity."""
    sorts = SORTS[: draw(st.integers(1, max_sorts))]
    symbols = [Symbol(name, (), sort) for name, sort in zip("abc", sorts, strict=False)]
    for number in range(draw(st.integers(1, max_symbols))):
        inputs = draw(st.lists(types(sorts, order - 1), min_size=1, max_size=3))
        arity = len(inputs) - (draw(st.integers(0, len(inputs))) if order > 1 else 0)
        output = arrow(inputs[arity:], draw(st.sampled_from(sorts)))
        symbols.append(Symbol(f"f{number}", tuple(inputs[:arity]), output))
    return tuple(symbols)


@st.composite
def terms(draw, symbols, type_, variables=(), depth=3, redexes=True):
    """A term over a generated signature. `variables` has an occurrence of each variable to be used."""
    return _Builder(draw, symbols, variables, redexes=redexes).term(type_, (), depth)


@st.composite
def rules(draw, symbols, *, patterns=False, awkward=False, first_order=False, depth=2):
    builder = _Builder(draw, symbols, (), redexes=awkward, patterns=patterns, awkward=awkward)
    symbol = draw(st.sampled_from(symbols[::-1]))
    applied = argument_types(symbol.output)
    applied = applied[: len(applied) - draw(st.integers(0, len(applied)))]
    left = apply(
        Fun(symbol, tuple(builder.pattern(type_, (), depth - 1) for type_ in symbol.inputs)),
        [builder.pattern(type_, (), depth - 1) for type_ in applied],
    )
    if awkward and draw(st.integers(0, 7)) == 7:
        left = builder.pattern(left.type, (), depth)
    variables = tuple(free_variables(left).values())
    return Rule(left, draw(terms(symbols, left.type, variables, depth + 1, redexes=not first_order)))


@st.composite
def systems(draw, *, patterns=False, awkward=False, order=3, max_sorts=3, max_rules=3, depth=2):
    """By default every variable has arity 0, and each left side is simple and headed by a symbol.

    `patterns` allows variables of higher arity. `awkward` allows what only plain matching has: applied
    variables and beta-redexes on the left, and any head. `order=1` gives first-order systems.
    """
    symbols = draw(signatures(order, max_sorts))
    rule = rules(symbols, patterns=patterns, awkward=awkward, first_order=order == 1, depth=depth)
    return System(symbols, tuple(draw(st.lists(rule, min_size=1, max_size=max_rules))))


def _arguments_to_reach(type_, goal):
    """The types of the arguments that take a term of `type_` to `goal`, or None."""
    found = []
    while type_ != goal:
        if not isinstance(type_, Arrow):
            return None
        found.append(type_.argument)
        type_ = type_.result
    return found


class _Builder:
    """`binders` holds the types of the bound variables, innermost first. Earlier options shrink better."""

    def __init__(self, draw, symbols, variables, *, redexes, patterns=False, awkward=False):
        self.draw = draw
        self.symbols = symbols
        self.variables = list(variables)
        self.redexes = redexes
        self.patterns = patterns
        self.awkward = awkward
        self.sorts = list(dict.fromkeys(sort for f in symbols for sort in sorts_in(f.curried_type)))

    def pick(self, options):
        return options[self.draw(st.integers(0, len(options) - 1))]

    def rigid_terms(self, goal, binders, depth, fill, variables=()):
        """Ways to make a term of type `goal`, each a function that takes its subterms from `fill`."""

        def headed(make, inputs, output):
            applied = _arguments_to_reach(output, goal)
            if applied is None or (depth <= 0 and (inputs or applied)):
                return []

            def build():
                head = make(tuple(fill(type_, binders, depth - 1) for type_ in inputs))
                return apply(head, [fill(type_, binders, depth - 1) for type_ in applied])

            return [build]

        options = []
        for v in variables:
            inputs = [arg.type for arg in v.args]
            options += 2 * headed(lambda args, v=v: Var(v.name, v.type, args), inputs, v.type)
        for index, type_ in enumerate(binders):
            options += headed(lambda _, index=index, type_=type_: Bound(index, type_), (), type_)
        for f in self.symbols:
            options += headed(lambda args, f=f: Fun(f, args), f.inputs, f.output)
        if isinstance(goal, Arrow):
            options += 2 * [lambda: Lam(goal.argument, fill(goal.result, (goal.argument, *binders), depth))]
        if self.redexes and depth > 1:
            options.append(lambda: self.redex(goal, binders, depth, fill))
        return options

    def redex(self, goal, binders, depth, fill):
        type_ = self.draw(types(self.sorts, 1))
        return App(Lam(type_, fill(goal, (type_, *binders), depth - 1)), fill(type_, binders, depth - 1))

    def term(self, goal, binders, depth):
        return self.pick(self.rigid_terms(goal, binders, depth, self.term, self.variables))()

    def pattern(self, goal, binders, depth):
        options = 3 * [lambda: self.variable(goal, binders)]
        options += self.rigid_terms(goal, binders, depth, self.pattern)
        if self.awkward:
            options.append(lambda: self.applied_variable(goal, binders, depth))
        return self.pick(options)()

    def applied_variable(self, goal, binders, depth):
        type_ = self.pick([*binders, *self.sorts])
        argument = self.pattern(type_, binders, depth - 1) if depth > 0 else self.variable(type_, binders)
        return App(self.variable(Arrow(type_, goal), binders), argument)

    def variable(self, type_, binders):
        args = ()
        if self.patterns and binders:
            indices = self.draw(st.permutations(range(len(binders))[::-1]))
            kept = len(indices) - self.draw(st.integers(0, len(indices)))
            args = tuple(Bound(index, binders[index]) for index in indices[:kept])
        shape = [arg.type for arg in args]
        twins = [v for v in self.variables if v.type == type_ and [arg.type for arg in v.args] == shape]
        if twins and self.draw(st.integers(0, 3)) == 3:
            return Var(self.pick(twins).name, type_, args)
        self.variables.append(Var(f"X{len(self.variables)}", type_, args))
        return self.variables[-1]
