"""Plain rewriting from each left side, smallest terms first, until an instance of it comes back.

This works on the term library itself, so it covers what narrowing only approximates or leaves out:
pattern matching, steps below binders, very large rules and a variable as a left side.
"""

import heapq
from collections.abc import Iterator
from itertools import count

from afsc.compiler.core.rewriting import contract, positions, replace_at
from afsc.compiler.core.system import Rule, System
from afsc.compiler.core.terms import Position, Symbol, Term, head_symbol
from afsc.runtime.loops.rules import Rules, plain_instances
from afsc.runtime.loops.witness import Candidate, find_instance

_MAX_RULE_SIZE = 5_000
_MAX_GROWTH = 150
_STEP_COST = 3


def _first_steps(rule: Rule) -> Iterator[tuple[Term, Candidate]]:
    if rule.left.size + rule.right.size <= _MAX_RULE_SIZE:
        for left, right in plain_instances(rule):
            yield right, Candidate(left, (((), rule),))


def one_step_loops(system: System) -> Iterator[int | Candidate]:
    """The rules whose right side holds an instance of their left side, and in between the work done."""
    for rule in system.rules:
        yield 10
        for right, path in _first_steps(rule):
            yield 10 + 3 * path.start.size
            if (yield from find_instance(path.start, right)) is not None:
                yield path


def rewrite_forwards(system: System, rules: Rules) -> Iterator[int | Candidate]:
    """Yield candidate loops, and in between the work done."""
    by_head: dict[Symbol | None, list[Rule]] = {}
    queue: list[tuple[int, int, Term, Candidate]] = []
    order = count()
    largest = 0
    for rule in system.rules:
        by_head.setdefault(head_symbol(rule.left), []).append(rule)
        yield 10
        if rules.may_recur(rule):
            for right, path in _first_steps(rule):
                heapq.heappush(queue, (right.size, next(order), right, path))
                largest = max(largest, right.size)
                yield 10 + 3 * path.start.size
    seen: set[tuple[Term, Term]] = set()
    while queue:
        _, _, term, (start, steps) = heapq.heappop(queue)
        for position, part, by in _redex_candidates(by_head, term):
            contractum = contract(part, by)
            yield 12 + len(position) // 16
            if contractum is None:
                continue
            reduct = replace_at(term, position, contractum)
            yield 40 + 6 * len(position) + len(steps) // 8 + (10 * by.right.size if by else 5 * part.size)
            if reduct.size > largest + _MAX_GROWTH or (start, reduct) in seen:
                continue
            seen.add((start, reduct))
            path = Candidate(start, (*steps, (position, by)))
            if (yield from find_instance(start, reduct)) is not None:
                yield path
            heapq.heappush(queue, (reduct.size + _STEP_COST * len(steps), next(order), reduct, path))


def _redex_candidates(
    by_head: dict[Symbol | None, list[Rule]], term: Term
) -> Iterator[tuple[Position, Term, Rule | None]]:
    for position, part in positions(term):
        yield position, part, None
        for head in dict.fromkeys([head_symbol(part), None]):
            for rule in by_head.get(head, []):
                yield position, part, rule
