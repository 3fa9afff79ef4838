"""The rules as narrowing uses them, with estimates of what a term can become and what it can call."""

from collections import Counter
from collections.abc import Container, Generator, Iterator
from dataclasses import dataclass
from itertools import islice, product
from typing import TypeAlias

from afsc.compiler.core.rewriting import rewrite_at
from afsc.compiler.core.substitution import substitute
from afsc.compiler.core.system import Rule, System, applied_forms
from afsc.compiler.core.terms import Bound, Lam, Position, Term, Var, apply, free_variables
from afsc.compiler.core.types import Type, arrow
from afsc.runtime.loops.components import components
from afsc.runtime.loops.light import (
    APP,
    ATOM,
    LAM,
    Label,
    Labels,
    Light,
    Node,
    decode,
    has_kind,
    head_beta,
    nodes,
    outline,
    parts,
)

MAX_RULE_SIZE = 200
_MAX_INSTANCES = 9
_MAX_REACHED = 100
_MAX_PATTERN_RULES = 50
_MAX_PRODUCERS = 200

#: A head with the number of arguments applied to it. `None` is flexible: the head may become anything.
Head: TypeAlias = Label | tuple[Label, int] | None


@dataclass(frozen=True, eq=False, slots=True)
class LightRule:
    """An instance of `origin`, applied to extra arguments so that the redex lies at `position`.

    `pattern` is `left` with holes, and the variables are the numbers below `variables`. One instance
    of each rule with pattern variables is `approximate`: where it is tried, the rule itself is too.
    """

    origin: Rule
    position: Position
    left: Node
    pattern: Node
    right: Light
    variables: int
    approximate: bool


def plain_instances(rule: Rule) -> Iterator[Rule]:
    """Instances in which every variable has arity 0: `Z[x1..xn]` becomes `Z * x1 .. xn`, `Z` or `xi`."""
    variables = [variable for variable in free_variables(rule.left).values() if variable.args]
    if not variables:
        yield rule
        return
    for choice in islice(product(*map(_plain_values, variables)), _MAX_INSTANCES):
        values = {variable.name: value for variable, value in zip(variables, choice, strict=True)}
        yield Rule(substitute(rule.left, values), substitute(rule.right, values))


def _plain_values(variable: Var) -> Iterator[Term]:
    types = [arg.type for arg in variable.args]
    bound = [Bound(len(types) - 1 - i, type_) for i, type_ in enumerate(types)]
    applied = apply(Var(variable.name, arrow(types, variable.type)), bound)
    for body in (applied, Var(variable.name, variable.type), *(x for x in bound if x.type == variable.type)):
        for type_ in reversed(types):
            body = Lam(type_, body)
        yield body


def _with_holes(term: Light, linear: Container[Light]) -> Light:
    if isinstance(term, int):
        return ~term if term in linear else term
    if term[0].kind is LAM:
        # What stands opposite a variable below a binder may first have to lose the bound variable.
        return term
    return term[0], tuple([_with_holes(arg, linear) for arg in term[1]])


class Rules:
    """The rules of a system, indexed. `load` fills the index."""

    def __init__(self) -> None:
        self.labels = Labels()
        self.all: list[LightRule] = []
        self.by_type: dict[Type, list[LightRule]] = {}
        self._by_label: dict[Label, list[LightRule]] = {}
        self._by_head: dict[Head, list[LightRule]] = {}
        self._wild: set[Label] = set()
        self._reached: dict[Head, set[Head] | None] = {}
        self._approximate: dict[Head, list[LightRule]] = {}
        self._component: dict[Head, int] = {}
        self._recursive: set[Rule] = set()
        self._incomplete = False
        self.pairs: dict[LightRule, list[tuple[Position, Node]]] = {}

    def load(self, system: System) -> Generator[int, None, None]:
        """Index the rules, yielding the work done."""
        for origin in system.rules:
            yield 1
            if origin.left.size + origin.right.size > MAX_RULE_SIZE:
                self._incomplete = True
                continue
            for index, instance in enumerate(plain_instances(origin)):
                for extra, form in enumerate([instance, *applied_forms(instance)]):
                    self._add(origin, form, (0,) * extra, index == 0 and instance != origin)
                    yield 20 + 10 * (form.left.size + form.right.size)
        for rule in self.all:
            self._by_head.setdefault(self.head(rule.left), []).append(rule)
            if rule.approximate:
                self._approximate.setdefault(self.head(rule.left), []).append(rule)
            yield 5
        callees: dict[Head, list[Head]] = {head: [] for head in self._by_head}
        callees[None] = list(self._by_head)
        for rule in self.all:
            calls = [self.head(call) for _, call in self._calls(rule.right)]
            callees[self.head(rule.left)] += calls
            yield 10 + 4 * len(parts(rule.right))
        self._component = yield from components(callees)
        for rule in self.all:
            # A shortest loop needs no call that the left side already holds.
            held = parts(rule.left)[1:]
            calls_on_cycles = self.recursive_calls(rule.left, rule.right)
            self.pairs[rule] = [(at, call) for at, call in calls_on_cycles if call not in held]
            if self.pairs[rule]:
                self._recursive.add(rule.origin)
            yield 10 + len(held) + 4 * len(parts(rule.right))

    def _add(self, origin: Rule, form: Rule, position: Position, approximate: bool) -> None:
        numbers: dict[str, int] = {}
        left = self.labels.encode(form.left, numbers)
        right = self.labels.encode(form.right, numbers)
        counts = Counter(part for part in parts(left) if isinstance(part, int))
        pattern = _with_holes(left, {variable for variable, count in counts.items() if count == 1})
        if isinstance(left, int) or isinstance(pattern, int):
            return
        rule = LightRule(origin, position, left, pattern, right, len(numbers), approximate)
        self.all.append(rule)
        self.by_type.setdefault(left[0].type, []).append(rule)
        self._by_label.setdefault(left[0], []).append(rule)
        if self.head(left) is None:
            self._wild.add(left[0])

    def may_recur(self, rule: Rule) -> bool:
        """Whether a loop might begin with the rule. It may if rules too large to index take part."""
        return self._incomplete or rule in self._recursive

    def head(self, term: Node) -> Head:
        label = term[0]
        if label.kind is not APP:
            return label
        if label in self._wild:
            return None
        count = 0
        while label.kind is APP:
            function = term[1][0]
            if isinstance(function, int):
                return None
            term, label, count = function, function[0], count + 1
        return None if label.kind is LAM else (label, count)

    def is_stable(self, term: Node) -> bool:
        """Whether no instance of the term ever takes a step at its head."""
        head = self.head(term)
        return head is not None and head not in self._by_head

    def at_root(self, term: Node) -> list[LightRule]:
        """The rules that might take the first step at the head of an instance of the term."""
        head = self.head(term)
        return self._by_label.get(term[0], []) if head is None else self._by_head.get(head, [])

    def producers(self, target: Node) -> list[Node]:
        """The outlines of the left sides that may rewrite to `target`, over variables numbered from 0."""
        rules = self.by_type.get(target[0].type, [])[:_MAX_PRODUCERS]
        fitting = (rule for rule in rules if self.may_reach(rule.right, target))
        return list(dict.fromkeys(outline(rule.left, 0)[0] for rule in fitting))

    def direct_steps(self, term: Node) -> Iterator[tuple[Position, Rule | None, Light]]:
        """The steps at the head that the term takes as it stands, by beta or by pattern matching."""
        if beta := head_beta(term):
            yield beta[0], None, beta[1]
        approximate = self._approximate.get(self.head(term), [])[:_MAX_PATTERN_RULES]
        if approximate and not has_kind(term, ATOM):
            redex = decode(term, term[0].type)
            numbers = {name: int(name) for name in free_variables(redex)}
            for rule in approximate:
                reduct = rewrite_at(redex, rule.position, rule.origin)
                if reduct is not None and reduct.size <= MAX_RULE_SIZE:
                    yield rule.position, rule.origin, self.labels.encode(reduct, numbers)

    def _calls(self, term: Light) -> Iterator[tuple[Position, Node]]:
        return ((position, part) for position, part in nodes(term) if not self.is_stable(part))

    def recursive_calls(self, caller: Node, reduct: Light) -> Iterator[tuple[Position, Node]]:
        """The subterms of `reduct` from which the call graph leads back to the head of `caller`."""
        component = self._component.get(self.head(caller))
        return (
            (at, call) for at, call in self._calls(reduct) if self._component[self.head(call)] == component
        )

    def may_reach(self, source: Light, target: Light) -> bool:
        """False only if no instance of `source` rewrites to an instance of `target`."""
        if isinstance(source, int) or isinstance(target, int):
            return True
        head = self.head(source)
        if head is None:
            return True
        if head not in self._by_head:
            return self.may_reach_below(source, target)
        reached = self._heads_reached(head)
        if reached is None:
            return True
        wanted = self.head(target)
        return wanted is None or wanted in reached or self.may_reach_below(source, target)

    def may_reach_below(self, source: Node, target: Node) -> bool:
        """As `may_reach`, without a step at the root."""
        return source[0] is target[0] and all(map(self.may_reach, source[1], target[1]))

    def _heads_reached(self, head: Head) -> set[Head] | None:
        """The heads after one or more steps at the head, or `None` if they could be any."""
        if head not in self._reached:
            self._reached[head] = self._explore(head)
        return self._reached[head]

    def _explore(self, head: Head) -> set[Head] | None:
        reached: set[Head] = set()
        pending = self._by_head[head][: _MAX_REACHED + 1]
        for rule in pending:
            after = None if isinstance(rule.right, int) else self.head(rule.right)
            if after is None or len(pending) > _MAX_REACHED:
                return None
            if after not in reached:
                reached.add(after)
                pending += self._by_head.get(after, [])[:_MAX_REACHED]
        return reached
