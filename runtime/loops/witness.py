"""From a candidate to a `Loop`: replay it on the input, cut it short, and name its variables."""

from collections.abc import Generator
from typing import NamedTuple

from afsc.compiler.core.printing import rule_key
from afsc.compiler.core.rewriting import match, positions, rewrite_at
from afsc.compiler.core.substitution import substitute
from afsc.compiler.core.system import Rule, System
from afsc.compiler.core.terms import Position, Term, Var, free_variables, fresh_name
from afsc.compiler.core.types import Arrow
from afsc.compiler.proof import Loop, Rewrite
from afsc.runtime.checker.loop import replay_loop
from afsc.runtime.checker.trace import Rejected

_MAX_REPLAYED_SIZE = 20_000


class Candidate(NamedTuple):
    """A term and steps from it, by a rule or by beta, that may be a loop."""

    start: Term
    steps: tuple[tuple[Position, Rule | None], ...]


def find_instance(start: Term, term: Term) -> Generator[int, None, Position | None]:
    """The first position of an instance of `start` in `term`, yielding the work done."""
    for position, part in positions(term):
        if part.size >= start.size and match(start, part) is not None:
            return position
        yield 6 + len(position) // 16 + (start.size // 2 if part.size >= start.size else 0)
    return None


def confirm(system: System, candidate: Candidate) -> Generator[int, None, Loop | None]:
    """The shortest prefix of the candidate that is a loop by the definition of rewriting."""
    term: Term | None = candidate.start
    for count, (position, rule) in enumerate(candidate.steps, 1):
        assert term is not None
        term = rewrite_at(term, position, rule)
        if term is None or term.size > _MAX_REPLAYED_SIZE:
            break
        yield 100
        found = yield from find_instance(candidate.start, term)
        if found is not None:
            rewrites = [Rewrite(at, by and rule_key(by)) for at, by in candidate.steps[:count]]
            loop = Loop(_with_tidy_names(system, candidate.start), tuple(rewrites), found)
            if _is_accepted(system, loop):
                return loop
            break
    yield 200
    return None


def _is_accepted(system: System, loop: Loop) -> bool:
    """The checker bounds the work that it spends, so it may refuse a true loop. Then the search goes on."""
    try:
        replay_loop(system, loop)
    except Rejected:
        return False
    return True


def _with_tidy_names(system: System, term: Term) -> Term:
    taken = {symbol.name for symbol in system.symbols}
    values: dict[str, Term] = {}
    for name, variable in free_variables(term).items():
        stems = "FGH" if isinstance(variable.type, Arrow) else "XYZ"
        stem = next((stem for stem in stems if stem not in taken), stems[0])
        values[name] = Var(fresh_name(stem, taken), variable.type)
    return substitute(term, values)
