"""What a MAYBE leaves open: for each route, how far it came, what is left and what was tried."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import TypeAlias

from afsc.compiler.core.system import Rule, System
from afsc.compiler.proof import ReductionPair, RuleRemoval, Step, SubtermCriterion, Transformation
from afsc.runtime.checker.proof import replay
from afsc.runtime.checker.trace import Rejected, Stage
from afsc.runtime.report.content.listings import Numbering, count, pair_listing, references
from afsc.runtime.report.content.steps import step_title
from afsc.runtime.report.document import Block, Graph, Listing, Row, Section, paragraph
from afsc.runtime.result import Unfinished

RouteStages: TypeAlias = Mapping[str, Sequence[Stage]]


def stages_of_route(system: System, route: Unfinished, known: RouteStages | None) -> Sequence[Stage] | str:
    """The stages of a route, or why there are none."""
    if not route.steps:
        return ()
    if known is not None:
        return known.get(route.route, "These steps were not checked, so what they leave is not shown.")
    try:
        return replay(system, route.steps)
    except Rejected as error:
        return f"The checker rejects these steps, which is a bug in afsc: {error}"


def describe_routes(
    system: System, routes: Sequence[Unfinished], known: RouteStages | None
) -> Iterator[Block]:
    shown: dict[tuple[tuple[int, Rule], ...], str] = {}
    for route in routes:
        blocks: list[Block] = [paragraph(sentence(route.reason))] if route.reason else []
        if route.steps:
            blocks.append(Listing("Steps so far", tuple(_summary(route.steps))))
        stages = stages_of_route(system, route, known)
        if isinstance(stages, str):
            blocks.append(paragraph(stages))
        elif stages or route.failed:
            blocks += _rules_left(system, stages, route.route, shown)
            blocks += _pairs_left(stages[-1]) if stages else ()
        if route.failed:
            blocks.append(Listing("Tried without success", tuple(_tried(route))))
        yield Section(f"Route: {route.route}", tuple(blocks))


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith(".") else ".")


def _summary(steps: Sequence[Step]) -> Iterator[Row]:
    for title, group in groupby(enumerate(steps, 1), lambda entry: step_title(entry[1])):
        numbers, run = zip(*group, strict=True)
        removed = sum(
            len(s.removed) for s in run if isinstance(s, RuleRemoval | SubtermCriterion | ReductionPair)
        )
        noun = "rule" if isinstance(run[0], RuleRemoval) else "pair"
        label = f"{numbers[0]}-{numbers[-1]}" if len(run) > 1 else str(numbers[0])
        yield Row(label, (f"{title} ({count(removed, noun)} removed)" if removed else title,))


def _rules_left(
    system: System, stages: Sequence[Stage], route: str, shown: dict[tuple[tuple[int, Rule], ...], str]
) -> Iterator[Block]:
    """Only rules that differ from the input are printed, and only if no earlier route has the same."""
    numbering = Numbering(system)
    given = numbering.rules
    for stage in stages:
        if isinstance(stage.step, Transformation):
            numbering.transformed(stage.system)
        elif isinstance(stage.step, RuleRemoval):
            numbering.reduced(stage.system)
    changed = [number for number, rule in numbering.rules.items() if given.get(number) != rule]
    first = shown.setdefault(tuple(numbering.rules.items()), route)
    same = f", as on the route {first}" if changed and first != route else ""
    yield paragraph(f"Rules left: {references('R', numbering.rules) or 'none'}{same}.")
    if changed and not same:
        yield numbering.listing("As transformed", changed)


def _pairs_left(stage: Stage) -> Iterator[Block]:
    if stage.framework is not None and stage.components:
        yield Graph(stage.framework, frozenset(index for pairs in stage.components for index in pairs))
        for number, pairs in enumerate(stage.components, 1):
            yield pair_listing(
                f"Pairs left in SCC {number} of {len(stage.components)}", stage.framework, pairs
            )


def _tried(route: Unfinished) -> Iterator[Row]:
    tries: dict[tuple[str, str, str], Counter[str]] = {}
    for attempt in route.failed:
        tries.setdefault((attempt.status, attempt.goal, attempt.reason), Counter())[attempt.template] += 1
    for (status, goal, reason), templates in tries.items():
        names = (name + (f" ({times} times)" if times > 1 else "") for name, times in templates.items())
        label = f"{status} ({reason})" if reason else status
        yield Row("", (f"{goal}: {label} with the template{'s' * (len(templates) > 1)} {', '.join(names)}",))
