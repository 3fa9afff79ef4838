"""A slow rewriter and loop finder that shares no matching or substitution with the prover.

Each binder is opened with a fresh variable before anything looks below it, so no index is ever shifted.
"""

from collections import deque
from itertools import count, islice, product
from typing import NamedTuple

from afsc.compiler.core.terms import App, Bound, Fun, Lam, Var
from afsc.compiler.core.types import Arrow


class Tree(NamedTuple):
    kind: str
    label: object
    type: object
    parts: tuple = ()

    def over(self, parts):
        return Tree(self.kind, self.label, self.type, tuple(parts))


def tree(term):
    match term:
        case Var():
            kind, label = "variable", term.name
        case Bound():
            kind, label = "bound", term.index
        case Fun():
            kind, label = "symbol", term.symbol
        case App():
            kind, label = "application", None
        case Lam():
            kind, label = "abstraction", None
    return Tree(kind, label, term.type, tuple(map(tree, term.args)))


def nodes(term):
    found = [term]
    for node in found:
        found += node.parts
    return found


def variables(term):
    """Each once, without its brackets."""
    return list(dict.fromkeys(node.over(()) for node in nodes(term) if node.kind == "variable"))


def fresh(type_, *terms):
    taken = {node.label for term in terms for node in variables(term)}
    return Tree("variable", next(number for number in count() if number not in taken), type_)


def applied(function, argument):
    return Tree("application", None, function.type.result, (function, argument))


def opened(abstraction, value):
    def fill(term, depth):
        if term.kind == "bound":
            return value if term.label == depth else term
        return term.over(fill(part, depth + (term.kind == "abstraction")) for part in term.parts)

    return fill(abstraction.parts[0], 0)


def closed(old, body):
    """The abstraction of `body` over each occurrence of the term `old`."""

    def bind(term, depth):
        if term == old:
            return Tree("bound", depth, term.type)
        return term.over(bind(part, depth + (term.kind == "abstraction")) for part in term.parts)

    return Tree("abstraction", None, Arrow(old.type, body.type), (bind(body, 0),))


def children(term):
    if term.kind == "abstraction":
        return (opened(term, fresh(term.type.argument, term)),)
    return term.parts


def subterms(term):
    found = [term]
    for part in found:
        found += children(part)
    return found


def match(pattern, term):
    """The value of each variable, as an abstraction over its brackets; or None."""
    values = {}

    def fits(p, t, local):
        if p.type != t.type:
            return False
        if p in local:
            return p == t
        if p.kind == "variable":
            for argument in reversed(p.parts):
                t = closed(argument, t)
            escapes = local and any(variable in local for variable in variables(t))
            return not escapes and values.setdefault(p.label, t) == t
        if (p.kind, p.label) != (t.kind, t.label):
            return False
        if p.kind == "abstraction":
            z = Tree("variable", object(), p.type.argument)
            return fits(opened(p, z), opened(t, z), (*local, z))
        return all(fits(a, b, local) for a, b in zip(p.parts, t.parts, strict=True))

    return values if fits(pattern, term, ()) else None


def instance(term, values):
    if term.kind == "abstraction":
        z = Tree("variable", object(), term.type.argument)
        return closed(z, instance(opened(term, z), values))
    parts = [instance(part, values) for part in term.parts]
    if term.kind != "variable" or term.label not in values:
        return term.over(parts)
    value = values[term.label]
    for part in parts:
        value = opened(value, part)
    return value


def trees(rules):
    return [(tree(left), tree(right)) for left, right in rules]


def reducts(term, rules):
    """All that one step gives, by a rule or by beta, anywhere in the term."""
    if term.kind == "application" and term.parts[0].kind == "abstraction":
        yield opened(*term.parts)
    for left, right in rules:
        if (values := match(left, term)) is not None:
            yield instance(right, values)
    if term.kind == "abstraction":
        z = fresh(term.type.argument, term)
        yield from (closed(z, body) for body in reducts(opened(term, z), rules))
        return
    for place, part in enumerate(term.parts):
        for reduct in reducts(part, rules):
            yield term.over((*term.parts[:place], reduct, *term.parts[place + 1 :]))


def looping_term(system, effort=400):
    """A term that rewrites to one with an instance of it inside, or None if none is found.

    A proper subterm is too small to be an instance, so a path of steps and descents that ends in an
    instance of where it began has a step in it.
    """
    rules = trees(system.rules)
    pending = deque((start, ()) for start in islice(_starts(rules), effort // 4))
    for _ in range(effort):
        if not pending:
            break
        term, earlier = pending.popleft()
        path = (term, *earlier)
        following = [reduct for reduct in reducts(term, rules) if len(nodes(reduct)) < 50]
        for later in dict.fromkeys([*following, *children(term)] if following else []):
            for start in path:
                if match(start, later) is not None:
                    return start
            if any(reducts(later, rules)):
                pending.append((later, path))
    return None


def _starts(rules):
    """Instances of the left sides, taken in turn, and those applied to further arguments."""
    known = list(dict.fromkeys(part for rule in rules for side in rule for part in subterms(side)))
    known = sorted((part for part in known if _is_plain(part)), key=lambda part: len(nodes(part)))
    streams = [_instances(form, known) for left, _ in rules for form in _applied_forms(left)]
    while streams:
        turn = [(stream, next(stream, None)) for stream in streams]
        streams = [stream for stream, start in turn if start]
        yield from (start for _, start in turn if start)


def _applied_forms(term):
    yield term
    while isinstance(term.type, Arrow):
        term = applied(term, Tree("variable", f"extra {len(nodes(term))}", term.type.argument))
        yield term


def _is_plain(term):
    return term.kind != "variable" and not any(n.kind == "variable" and n.parts for n in nodes(term))


def _instances(left, known):
    unknowns = {n.label: n for n in nodes(left) if n.kind == "variable"}
    options = [
        _values(f"some {name}", [part.type for part in node.parts], node.type, known, ())
        for name, node in unknowns.items()
    ]
    choices = islice(product(*(range(len(values)) for values in options)), 2000)
    for choice in sorted(choices, key=sum):
        start = instance(left, {name: o[i] for name, o, i in zip(unknowns, options, choice, strict=True)})
        yield start
        if isinstance(start.type, Arrow):
            yield from (applied(start, part) for part in start.parts if part.type == start.type.argument)


def _values(name, brackets, type_, known, local):
    """A variable, the parts of the rules, and abstractions that pass their argument to one of those."""
    if brackets:
        z = Tree("variable", object(), brackets[0])
        return [closed(z, body) for body in _values(name, brackets[1:], type_, known, (*local, z))]
    found = [Tree("variable", (name, type_), type_), *(z for z in local if z.type == type_)]
    parts = [part for part in known if part.type == type_][:5]
    functions = [applied(part, z) for z in local for part in known if part.type == Arrow(z.type, type_)]
    for z, part in product(local, functions[:3] + parts):
        holes = [inner for inner in dict.fromkeys(subterms(part)[1:]) if inner.type == z.type]
        found += [opened(closed(hole, part), z) for hole in holes[:2]]
    found += [_apart(part) for part in parts]
    if isinstance(type_, Arrow):
        found += _values(name, [type_.argument], type_.result, known, local)
    return [_apart(value) if not local else value for value in dict.fromkeys(found)][:12]


def _apart(term):
    """Rules may use one name at two types, and the variables of one term must not."""
    if term.kind == "variable" and isinstance(term.label, str | int):
        return Tree("variable", (term.label, term.type), term.type)
    return term.over(map(_apart, term.parts))
