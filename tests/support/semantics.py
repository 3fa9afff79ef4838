"""The orderings as their definitions give them: slow, concrete, and sharing no code with the checker."""

from itertools import permutations
from math import prod

from afsc.compiler.core.substitution import instantiate
from afsc.compiler.core.terms import App, Bound, Fun, Lam, Symbol, Var, free_variables, with_args
from afsc.compiler.core.types import Arrow, argument_types
from afsc.compiler.orderings import Collapse, Max, Monus, Parameter, Product, Sum
from afsc.compiler.problems import Purpose


def curry(count, finish, given=()):
    return finish(given) if len(given) == count else lambda value: curry(count, finish, (*given, value))


def constant(number, type_):
    return curry(len(argument_types(type_)), lambda _: number)


def at(value, arguments):
    for argument in arguments:
        value = value(argument)
    return value


def monotonic_value(rng, type_):
    """A random number, or a weakly monotonic functional: flat, with steps, concave or convex."""
    types = argument_types(type_)
    if not types:
        return rng.choice([0, 0, 1, 1, 2, 3, 7, 50])
    probes = [
        [[monotonic_value(rng, inner) for inner in argument_types(own)] for _ in range(2)] for own in types
    ]
    base, edge, weights = (
        rng.randrange(3),
        rng.randrange(5),
        [rng.randrange(3) for _ in range(2 * len(types))],
    )
    bend = rng.choice(
        [lambda n: n, lambda n: min(n, edge), lambda n: 9 * (n > edge), lambda n: min(n, 99) ** 2]
    )
    join = rng.choice([sum, max, min])

    def finish(values):
        seen = [at(value, probe) for value, both in zip(values, probes, strict=True) for probe in both]
        return base + bend(join(weight * number for weight, number in zip(weights, seen, strict=True)))

    return curry(len(types), finish)


def number(expression, values, types):
    def argument(part, wanted):
        if isinstance(part, Parameter) and not part.arguments and types[part.index - 1] == wanted:
            return values[part.index - 1]
        return constant(number(part, values, types), wanted)

    match expression:
        case Sum(parts):
            return sum(number(part, values, types) for part in parts)
        case Product(parts):
            return prod(number(part, values, types) for part in parts)
        case Max(parts):
            return max(number(part, values, types) for part in parts)
        case Monus(part, amount):
            return max(0, number(part, values, types) - amount)
        case Parameter(index, parts):
            return at(values[index - 1], map(argument, parts, argument_types(types[index - 1])))
    return expression


def meaning(term, interpretations, purpose, valuation, bound=()):
    def of(part, bound=bound):
        return meaning(part, interpretations, purpose, valuation, bound)

    match term:
        case Var(name, _, args):
            return at(valuation[name], map(of, args))
        case Bound(index):
            return bound[index]
        case Lam(_, body):
            return lambda value: of(body, (value, *bound))
        case Fun(symbol, args):
            types, expression = argument_types(symbol.curried_type), interpretations.get(symbol.name, 0)
            return curry(len(types), lambda values: number(expression, values, types), tuple(map(of, args)))
    argument = of(term.argument)
    result = of(term.function)(argument)
    least = at(argument, [constant(0, type_) for type_ in argument_types(term.argument.type)])
    join = {Purpose.COLLAPSING: max, Purpose.RULE_REMOVAL: sum}.get(purpose, lambda both: both[0])
    return curry(len(argument_types(term.type)), lambda values: join((at(result, values), least)))


def vector(term, ordering, valuation):
    if isinstance(term, Var):
        return valuation[term.name]
    entry = ordering.interpretations[term.symbol.name]
    arguments = [vector(arg, ordering, valuation) for arg in term.args]
    return [
        start + sum(m[row][i] * v[i] for m, v in zip(entry.matrices, arguments) for i in range(len(v)))  # noqa: B905
        for row, start in enumerate(entry.constant)
    ]


def ground_wpo(ordering, left, right):
    """2 for above, 1 for at least, and 0 otherwise."""

    def collapsed(term):
        entry = ordering.status[term.symbol.name]
        if isinstance(entry, Collapse):
            return collapsed(term.args[entry.argument - 1])
        return with_args(term, [collapsed(arg) for arg in term.args])

    def listed(term):
        return [term.args[index - 1] for index in ordering.status[term.symbol.name].arguments]

    def compare(s, t):
        a, b = (meaning(term, ordering.weights, Purpose.NON_COLLAPSING, {}) for term in (s, t))
        if a != b:
            return 2 * (a > b)
        if any(compare(si, t) for si in listed(s)):
            return 2
        f, g = (ordering.precedence[term.symbol.name] for term in (s, t))
        if f < g or any(compare(s, tj) < 2 for tj in listed(t)):
            return 0
        outcomes = [compare(si, ti) for si, ti in zip(listed(s), listed(t), strict=False)]
        by_length = 1 + (len(listed(s)) > len(listed(t))) - (len(listed(s)) < len(listed(t)))
        return 2 if f > g else next((outcome for outcome in outcomes if outcome != 1), by_length)

    return compare(collapsed(left), collapsed(right))


class TableCpo:
    """Core CPO for terms over one sort and without brackets, one line for each rule."""

    def __init__(self, ordering):
        self.ordering = ordering
        self.fresh = 0

    def mu(self, term):
        args = tuple(self.mu(arg) for arg in term.args)
        if isinstance(term, App):
            return Fun(Symbol("@", (args[0].type, args[1].type), term.type), args)
        if isinstance(term, Lam):
            return Fun(Symbol("Lam", (term.type,), term.type), (with_args(term, args),))
        return with_args(term, args)

    def typed(self, s, v):
        return v.type in _results(s.type) and self.above(s, v, frozenset())

    def above(self, s, v, xs):
        if isinstance(s, Var):
            return False
        self.fresh += 1
        z = Var(f"z{self.fresh}", v.binder) if isinstance(v, Lam) else None
        w = z and instantiate(v.body, [z])
        if isinstance(s, Fun):
            return (
                v in xs
                or any(si == v or self.typed(si, v) for si in s.args)
                or (isinstance(v, Fun) and self.heads(s, v) and all(self.above(s, t, xs) for t in v.args))
                or (isinstance(v, Lam) and self.above(s, w, xs | {z}))
            )
        u = instantiate(s.body, [Var(f"y{self.fresh}", s.binder)])
        return (
            v in xs
            or u == v
            or (v.type in _results(u.type) and self.above(u, v, xs))
            or (isinstance(v, Lam) and v.binder == s.binder and self.above(instantiate(s.body, [z]), w, xs))
            or (isinstance(v, Lam) and v.binder != s.binder and self.above(s, w, xs))
        )

    def heads(self, s, v):
        f, g = s.symbol, v.symbol
        ranks = {"Lam": -2, "@": -1, **self.ordering.precedence}
        if ranks[f.name] != ranks[g.name]:
            return ranks[f.name] > ranks[g.name]
        if ranks[f.name] < 0 and f != g:
            return f.name == "@" and g.inputs[0] in _parts(f.inputs[0])
        if self.ordering.status.get(f.name, "mul") == "lex":
            common = range(min(f.arity, g.arity))
            return any(s.args[:i] == v.args[:i] and self.typed(s.args[i], v.args[i]) for i in common)
        return any(
            ls[:kept] == rs[:kept] and all(any(self.typed(si, t) for si in ls[kept:]) for t in rs[kept:])
            for ls in permutations(s.args)
            for rs in permutations(v.args)
            for kept in range(f.arity)
        )


def _results(type_):
    return [type_, *_results(type_.result)] if isinstance(type_, Arrow) else [type_]


def _parts(type_):
    return [type_, *_parts(type_.argument), *_parts(type_.result)] if isinstance(type_, Arrow) else [type_]


def random_valuation(rng, *terms):
    return {name: monotonic_value(rng, variable.type) for name, variable in free_variables(*terms).items()}
