"""Checking a proof: each step is recomputed from the input and the choices that the step records.

A termination proof transforms the system and removes rules until none is left, or turns to dependency
pairs once and removes pairs until none lies on a cycle of the estimated graph.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property

from afsc.compiler.core.limits import deep_recursion
from afsc.compiler.core.printing import rule_key
from afsc.compiler.core.system import System
from afsc.compiler.core.typecheck import IllFormed, check_system
from afsc.compiler.pairs.dynamic import dynamic_framework
from afsc.compiler.pairs.framework import Framework
from afsc.compiler.pairs.graph import DependencyGraph
from afsc.compiler.pairs.static import static_framework
from afsc.compiler.problems import pair_problem, removal_problem
from afsc.compiler.proof import (
    DynamicPairs,
    Loop,
    Proof,
    ReductionPair,
    RuleRemoval,
    StaticPairs,
    Step,
    SubtermCriterion,
    Termination,
    Transformation,
)
from afsc.compiler.properties import NotApplicable, is_plain_function_passing
from afsc.compiler.transform import transform
from afsc.runtime.checker.accessibility import require_accessible_function_passing
from afsc.runtime.checker.loop import replay_loop
from afsc.runtime.checker.names import Labels, by_symbol, excerpt, label_table
from afsc.runtime.checker.orderings import orient
from afsc.runtime.checker.subterm import check_projection
from afsc.runtime.checker.trace import Rejected, Stage
from afsc.runtime.checker.wellformed import require_step

#: Every other step removes something, so this bounds the length of a proof by the size of the problem.
MAX_TRANSFORMATIONS_IN_A_ROW = 16

_KINDS: Mapping[type, str] = {
    Transformation: "transformation",
    RuleRemoval: "rule removal",
    DynamicPairs: "dynamic pairs",
    StaticPairs: "static pairs",
    SubtermCriterion: "subterm criterion",
    ReductionPair: "reduction pair",
}


def check_proof(system: System, proof: Proof) -> list[Stage]:
    """Raise `Rejected` unless the proof shows that the system terminates, or that it loops.

    The result has a stage for each step of a termination proof, and is empty for a loop.
    """
    if system.doubts:
        raise Rejected(f"the problem: its rules may have been misread: {system.doubts[0]}")
    with deep_recursion():
        try:
            check_system(system)
        except IllFormed as error:
            raise Rejected(f"the problem: {error}") from None
        if isinstance(proof, Loop):
            replay_loop(system, proof)
            return []
        if not isinstance(proof, Termination):
            raise Rejected("the proof: expected a termination proof or a loop")
        stages = replay(system, proof.steps)
        _require_finished(stages[-1] if stages else None, system)
        return stages


def replay(system: System, steps: Sequence[Step]) -> list[Stage]:
    """Check the steps of a proof that need not be finished."""
    if not isinstance(steps, tuple | list):
        raise Rejected("the proof: expected a sequence of steps")
    state: _Rules | _Pairs = _Rules(system)
    stages = []
    with deep_recursion():
        for number, step in enumerate(steps, 1):
            place = f"step {number} ({_KINDS.get(type(step), 'unknown')})"
            try:
                require_step(step)
                stage, state = state.after(step)
            except (Rejected, NotApplicable, IllFormed) as error:
                raise Rejected(f"{place}: {error}") from None
            except RecursionError:
                raise Rejected(f"{place}: checking it needs too deep a recursion") from None
            stages.append(stage)
    return stages


def _require_finished(last: Stage | None, system: System) -> None:
    if last is not None and last.framework is not None:
        left = [last.framework.keys[index] for component in last.components for index in component]
        what = "pair(s) still lie on a cycle"
    else:
        left = [rule_key(rule) for rule in (system if last is None else last.system).rules]
        what = "rule(s) are left"
    if left:
        raise Rejected(f"the end of the proof: {len(left)} {what}, such as {excerpt(left[0])}")


class _Rules:
    """The state before dependency pairs."""

    def __init__(self, system: System, transformations: int = 0) -> None:
        self.system = system
        self.transformations = transformations

    @cached_property
    def keys(self) -> list[str]:
        return [rule_key(rule) for rule in self.system.rules]

    @cached_property
    def labels(self) -> Labels:
        return label_table(self.system.symbols)

    def after(self, step: Step) -> "tuple[Stage, _Rules | _Pairs]":
        match step:
            case Transformation(name):
                if self.transformations == MAX_TRANSFORMATIONS_IN_A_ROW:
                    raise Rejected(f"more than {MAX_TRANSFORMATIONS_IN_A_ROW} transformations in a row")
                system = transform(self.system, name)
                check_system(system)
                return Stage(step, system), _Rules(system, self.transformations + 1)
            case RuleRemoval():
                return self._remove_rules(step)
            case DynamicPairs():
                pairs = _Pairs(self, dynamic_framework(self.system), None)
            case StaticPairs(ranks):
                framework = static_framework(self.system)
                if ranks is not None:
                    require_accessible_function_passing(self.system, ranks)
                elif not is_plain_function_passing(self.system):
                    raise Rejected("the system is not plain function passing")
                pairs = _Pairs(self, framework, ranks)
            case _:
                raise Rejected("no dependency pairs have been computed yet")
        return Stage(step, self.system, pairs.framework, components=pairs.components), pairs

    def _remove_rules(self, step: RuleRemoval) -> "tuple[Stage, _Rules]":
        rules = self.system.rules
        strict = _indices(step.removed, self.keys, "rule of the system")
        oriented = orient(removal_problem(rules), strict, step.ordering, self.labels)
        kept = [index for index in range(len(rules)) if index not in strict]
        state = _Rules(self.system.with_rules(rules[index] for index in kept))
        state.keys, state.labels = [self.keys[index] for index in kept], self.labels
        return Stage(step, state.system, oriented=oriented), state


class _Pairs:
    """The state after dependency pairs. `ranks` are those of accessible function passing, if it was used."""

    def __init__(self, origin: _Rules, framework: Framework, ranks: Mapping[str, int] | None) -> None:
        self.system = origin.system
        self.labels = origin.labels
        self.framework = framework
        self.ranks = ranks
        self.graph = DependencyGraph(framework)
        self.components = tuple(self.graph.components())

    def after(self, step: Step) -> "tuple[Stage, _Pairs]":
        if not isinstance(step, SubtermCriterion | ReductionPair):
            raise Rejected("only the subterm criterion and reduction pairs can follow dependency pairs")
        live = [index for component in self.components for index in component]
        found = _indices(step.removed, [self.framework.keys[index] for index in live], "pair on a cycle")
        removed = {live[index] for index in found}
        untouched = [component for component in self.components if removed.isdisjoint(component)]
        treated = tuple(sorted(set(live).difference(*untouched)))
        strict = {place for place, index in enumerate(treated) if index in removed}

        oriented = None
        if isinstance(step, ReductionPair):
            problem = pair_problem(self.framework, treated, step.refinements)
            oriented = orient(problem, strict, step.ordering, self.labels)
        elif step.computable and self.ranks is None:
            raise Rejected("the computable subterm criterion needs static pairs with sort ranks")
        else:
            pairs = [self.framework.pairs[index] for index in treated]
            projection = by_symbol(step.projection, self.labels)
            check_projection(pairs, strict, projection, self.ranks if step.computable else None)

        self.components = tuple(sorted(untouched + self.graph.components(set(treated) - removed)))
        gone = tuple(sorted(removed))
        return Stage(step, self.system, self.framework, treated, gone, self.components, oriented), self


def _indices(removed: Sequence[str], keys: Sequence[str], what: str) -> set[int]:
    if not removed:
        raise Rejected("it removes nothing")
    known, wanted = set(keys), set(removed)
    for key in removed:
        if key not in known:
            hint = f"; one is {excerpt(keys[0])}" if keys else ""
            raise Rejected(f"{excerpt(key)} is not a {what}{hint}")
    return {index for index, key in enumerate(keys) if key in wanted}
