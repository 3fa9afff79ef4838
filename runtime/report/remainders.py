"""What the steps of an unfinished route leave. A MAYBE claims nothing, so their orderings are not checked.

That is what makes this quick enough to do at the deadline, and why no answer may rest on it.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from afsc.compiler.core.printing import rule_key
from afsc.compiler.core.system import System
from afsc.compiler.pairs.dynamic import dynamic_framework
from afsc.compiler.pairs.framework import Framework
from afsc.compiler.pairs.graph import DependencyGraph
from afsc.compiler.pairs.static import static_framework
from afsc.compiler.proof import DynamicPairs, RuleRemoval, StaticPairs, Step, Transformation
from afsc.compiler.transform import transform
from afsc.runtime.result import Unfinished


class OpenPairs(NamedTuple):
    framework: Framework
    graph: DependencyGraph
    components: Sequence[tuple[int, ...]]


class Remainder(NamedTuple):
    """What is left after `step`. There are no `pairs` until a step has computed them."""

    step: Step
    system: System
    pairs: OpenPairs | None = None


#: By the name of a route, a remainder for each of its steps, or for the first few if time ran out.
Remainders: TypeAlias = Mapping[str, Sequence[Remainder]]


def follow(system: System, steps: Sequence[Step], done: list[Remainder]) -> None:
    """Extend `done` to all the steps. If this is interrupted, another call goes on from there."""
    for step in steps[len(done) :]:
        done.append(_after(step, done[-1].system, done[-1].pairs) if done else _after(step, system, None))


def remainders_of(system: System, route: Unfinished, known: Remainders | None) -> Sequence[Remainder] | None:
    """One for each step. They are computed unless `known` is given, and None if it lacks some."""
    if known is not None:
        found = known.get(route.route, ())
        return found if len(found) == len(route.steps) else None
    done: list[Remainder] = []
    follow(system, route.steps, done)
    return done


def _after(step: Step, system: System, pairs: OpenPairs | None) -> Remainder:
    match step:
        case Transformation(name):
            return Remainder(step, transform(system, name))
        case RuleRemoval():
            gone = set(step.removed)
            return Remainder(step, system.with_rules(r for r in system.rules if rule_key(r) not in gone))
        case DynamicPairs() | StaticPairs():
            framework = (dynamic_framework if isinstance(step, DynamicPairs) else static_framework)(system)
            graph = DependencyGraph(framework)
            return Remainder(step, system, OpenPairs(framework, graph, graph.components()))
        case _:
            assert pairs is not None
            return Remainder(step, system, _without(pairs, set(step.removed)))


def _without(pairs: OpenPairs, removed: set[str]) -> OpenPairs:
    components = []
    for component in pairs.components:
        kept = [index for index in component if pairs.framework.keys[index] not in removed]
        components += [component] if len(kept) == len(component) else pairs.graph.components(kept)
    return pairs._replace(components=sorted(components))
