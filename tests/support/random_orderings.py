"""Random terms and orderings, small enough that a fair share of the comparisons between them hold."""

from afsc.compiler.core.printing import symbol_label
from afsc.compiler.core.rewriting import positions, replace_at
from afsc.compiler.core.terms import Bound, Fun, Lam, Var, apply
from afsc.compiler.core.types import BASE, Arrow, argument_types, arrow
from afsc.compiler.orderings import (
    Collapse,
    Cpo,
    Keep,
    LinearMap,
    Matrices,
    Max,
    Monus,
    Parameter,
    Product,
    Sum,
    Wpo,
)

UNARY = Arrow(BASE, BASE)
FIRST_ORDER = (Var("x", BASE), Var("y", BASE))
HIGHER_ORDER = (*FIRST_ORDER, Var("F", UNARY), Var("H", Arrow(UNARY, BASE)), Var("K", Arrow(BASE, UNARY)))


def random_term(rng, type_, depth, symbols, variables, binders=()):
    def inner(wanted):
        return random_term(rng, wanted, depth - 1, symbols, variables, binders)

    options = []
    for head in (*symbols, *variables, *(Bound(index, own) for index, own in enumerate(binders))):
        inputs, own = ((), head.type) if isinstance(head, Var | Bound) else (head.inputs, head.output)
        more = argument_types(own)
        for count in range(len(more) + 1):
            if arrow(more[count:], BASE) == type_ and (depth > 0 or not (inputs or count)):
                options.append((head, inputs, more[:count]))
    if isinstance(type_, Arrow) and (not options or rng.random() < 0.6):
        body = random_term(rng, type_.result, depth, symbols, variables, (type_.argument, *binders))
        return Lam(type_.argument, body)
    head, inputs, more = rng.choice(options)
    term = head if isinstance(head, Var | Bound) else Fun(head, tuple(map(inner, inputs)))
    return apply(term, map(inner, more))


def random_sides(rng, type_, symbols, variables):
    """Two terms, of which the second is often the first with a part or two replaced."""
    left = right = random_term(rng, type_, rng.randint(1, 3), symbols, variables)
    for _ in range(rng.randint(1, 2)):
        place, old = rng.choice(list(positions(right)))
        parts = [part for _, part in positions(left) if part.type == old.type and not part.loose]
        parts += [random_term(rng, old.type, 1, symbols, variables) for _ in range(2)]
        right = replace_at(right, place, rng.choice(parts))
    return left, right


def random_expression(rng, types, depth, monus=False):
    def inner():
        return random_expression(rng, types, depth - 1, monus)

    def argument(wanted):
        bare = [Parameter(index) for index, own in enumerate(types, 1) if own == wanted]
        return rng.choice(bare) if isinstance(wanted, Arrow) and bare and rng.random() < 0.7 else inner()

    roll = rng.random()
    if depth > 0 and roll < 0.7:
        kind = rng.choice([Sum, Sum, Sum, Max, Max, Product, *[Monus, Monus] * monus])
        return Monus(inner(), rng.randint(1, 2)) if kind is Monus else kind((inner(), inner()))
    if not types or depth < -1 or rng.random() < 0.25:
        return rng.randrange(3)
    index = rng.randrange(len(types))
    return Parameter(index + 1, tuple(map(argument, argument_types(types[index]))))


def random_interpretations(rng, symbols, monus=False):
    return {
        symbol_label(f): random_expression(rng, argument_types(f.curried_type), rng.randrange(3), monus)
        for f in symbols
    }


def random_matrices(rng, symbols):
    def row():
        return rng.choice([0, 0, 1, 1, 2]), rng.choice([0, 0, 1])

    maps = {symbol_label(f): LinearMap(row(), tuple((row(), row()) for _ in f.inputs)) for f in symbols}
    return Matrices(2, maps)


def random_arguments(rng, symbol):
    base = [index for index, type_ in enumerate(symbol.inputs, 1) if type_ == symbol.output]
    if base and rng.random() < 0.15:
        return Collapse(rng.choice(base))
    count = rng.choice([symbol.arity, rng.randint(0, symbol.arity)])
    return Keep(tuple(rng.sample(range(1, symbol.arity + 1), count)))


def random_wpo(rng, symbols):
    weights, status = {}, {symbol_label(f): random_arguments(rng, f) for f in symbols}
    for f in symbols:
        parameters = [Parameter(i) for i, type_ in enumerate(f.inputs, 1) if not isinstance(type_, Arrow)]
        kept = [parameter for parameter in parameters if rng.random() < 0.95]
        weights[symbol_label(f)] = rng.choice([Sum, Max, Max])((rng.choice([0, 0, 0, 1]), *kept))
    return Wpo(weights, {label: rng.randrange(3) for label in status}, status)


def random_cpo(rng, symbols, filtering=False):
    ranks = {symbol_label(f): rng.randrange(4) for f in symbols}
    by_rank = [rng.choice(["lex", "mul"]) for _ in range(4)]
    choices = {symbol_label(f): random_arguments(rng, f) for f in symbols if filtering}
    return Cpo(choices, ranks, {label: by_rank[rank] for label, rank in ranks.items()})
