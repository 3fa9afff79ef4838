"""The routes through static and dynamic dependency pairs."""

from abc import abstractmethod
from collections.abc import Sequence

from afsc.compiler.core.system import System
from afsc.compiler.pairs.dynamic import dynamic_framework
from afsc.compiler.pairs.framework import Framework, is_collapsing
from afsc.compiler.pairs.graph import DependencyGraph
from afsc.compiler.pairs.static import static_framework
from afsc.compiler.problems import best_refinements
from afsc.compiler.proof import (
    DynamicPairs,
    ReductionPair,
    Refinements,
    StaticPairs,
    Step,
    SubtermCriterion,
)
from afsc.compiler.properties import NotApplicable, is_plain_function_passing
from afsc.runtime.options import Options
from afsc.runtime.search.goals import Goal, RanksGoal, pair_goal, projection_goal
from afsc.runtime.search.oracle import Oracle
from afsc.runtime.search.readings import Reading
from afsc.runtime.search.routes import Effort, Route

#: Checking a step looks at every open component, so beyond this many, one step has to serve several.
_MANY_COMPONENTS = 200


class PairRoute(Route):
    """Every component must go, so the route waits at the first one that it cannot shrink."""

    def __init__(self, kind: str, reading: Reading, oracle: Oracle) -> None:
        super().__init__(kind, reading, oracle)
        self._graph: DependencyGraph | None = None
        self._components: list[tuple[int, ...]] = []
        self._ordering_goals: dict[tuple[int, ...], Goal] = {}

    @abstractmethod
    def _make_pairs(self) -> Framework:
        """Take the steps that lead to the pairs. Raises NotApplicable."""

    def advance(self, effort: Effort) -> bool:
        if self._graph is None and not self._start():
            return False
        while len(self._components) > _MANY_COMPONENTS and self._sweep() > _MANY_COMPONENTS:
            pass
        while self._components:
            step = self._step_for(self._components[-1], effort)
            if not isinstance(step, SubtermCriterion | ReductionPair):
                return False
            self._apply(step, [self._components.pop()])
        return True

    def _sweep(self) -> int:
        """Take one step for all components whose projections agree. The result is how many those are."""
        projection: dict[str, int] = {}
        removed: list[str] = []
        treated, others = [], []
        for component in self._components:
            step = self._projection_for(component)
            if (
                step
                and not step.computable
                and all(projection.get(f, i) == i for f, i in step.projection.items())
            ):
                projection.update(step.projection)
                removed += step.removed
                treated.append(component)
            else:
                others.append(component)
        if treated:
            self._components = others
            self._apply(SubtermCriterion(projection, False, tuple(removed)), treated)
        return len(treated)

    def _apply(self, step: SubtermCriterion | ReductionPair, treated: Sequence[tuple[int, ...]]) -> None:
        self._take(step)
        removed, keys = set(step.removed), self._framework.keys
        self._split([index for component in treated for index in component if keys[index] not in removed])

    def _start(self) -> bool:
        try:
            self._framework = self._make_pairs()
        except NotApplicable as error:
            self.stop(str(error))
            return False
        self._origin = self.steps[-1]
        with self._oracle.timing("analysis"):
            self._graph = DependencyGraph(self._framework)
        self._split(range(len(self._framework.pairs)))
        return True

    def _split(self, pairs: Sequence[int]) -> None:
        assert self._graph is not None
        if pairs:
            with self._oracle.timing("analysis"):
                self._components += reversed(self._graph.components(pairs))

    def _projection_for(self, component: tuple[int, ...]) -> SubtermCriterion | None:
        framework = self._framework
        if "subterm" in self._oracle.options.disable or any(
            is_collapsing(framework.pairs[i]) for i in component
        ):
            return None
        step = self._ask(projection_goal(framework, component, self._origin))
        return step if isinstance(step, SubtermCriterion) else None

    def _step_for(self, component: tuple[int, ...], effort: Effort) -> Step | None:
        framework, step = self._framework, self._projection_for(component)
        if step is not None or not effort.templates:
            return step
        if component not in self._ordering_goals:
            with self._oracle.timing("analysis"):
                refinements = enabled_refinements(framework, component, self._oracle.options)
                self._ordering_goals[component] = pair_goal(framework, component, refinements)
        return self._ask(self._ordering_goals[component], effort)


class StaticRoute(PairRoute):
    def __init__(self, reading: Reading, oracle: Oracle) -> None:
        super().__init__("static pairs", reading, oracle)

    def _make_pairs(self) -> Framework:
        with self._oracle.timing("analysis"):
            system, steps, _ = self._reading.after("eta-expand")
        self._take(*steps)
        self._take(self._passing(system))
        with self._oracle.timing("analysis"):
            return static_framework(system)

    def _passing(self, system: System) -> Step:
        """Ranks come first, because they also allow the computable subterm criterion."""
        step = self._ask(RanksGoal(system))
        if step is None and not is_plain_function_passing(system):
            raise NotApplicable("the system is neither plain nor accessible function passing")
        return step or StaticPairs(None)


class DynamicRoute(PairRoute):
    def __init__(self, reading: Reading, oracle: Oracle) -> None:
        super().__init__("dynamic pairs", reading, oracle)

    def _make_pairs(self) -> Framework:
        with self._oracle.timing("analysis"):
            system, steps, _ = self._reading.after("name-redexes")
            framework = dynamic_framework(system)
        self._take(*steps, DynamicPairs())
        return framework


def enabled_refinements(framework: Framework, component: Sequence[int], options: Options) -> Refinements:
    best, disabled = best_refinements(framework, component), options.disable
    local = "local" not in disabled
    return Refinements(
        tags=best.tags and local,
        formative=best.formative and local and "formative" not in disabled,
        usable=best.usable and "usable" not in disabled,
    )
