"""The outcome of a run as JSON data."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from afsc.compiler.core.limits import deep_recursion
from afsc.compiler.core.printing import show_rule
from afsc.compiler.core.system import System
from afsc.runtime.certificate.writing import to_json
from afsc.runtime.checker.trace import Stage
from afsc.runtime.report.content.steps import step_title
from afsc.runtime.report.content.unfinished import RouteStages, stages_of_route
from afsc.runtime.result import Result, Unfinished


def result_json(
    system: System,
    result: Result,
    stages: Sequence[Stage] | None = None,
    route_stages: RouteStages | None = None,
) -> dict[str, Any]:
    """Takes the same arguments as `render_result`. A certificate is written without its `stages`."""
    with deep_recursion():
        return {
            "answer": result.answer,
            "certificate": None if result.proof is None else to_json(result.proof),
            "reason": result.reason,
            "seconds": result.seconds,
            "phase_seconds": dict(result.phase_seconds),
            "attempts": [asdict(attempt) for attempt in result.attempts],
            "unfinished": [_route_json(system, route, route_stages) for route in result.unfinished],
            "bug": result.bug,
        }


def _route_json(system: System, route: Unfinished, known: RouteStages | None) -> dict[str, Any]:
    """`rules` and `components` are what is left: null if unknown, or if the route has no pairs yet."""
    rules = components = None
    stages = stages_of_route(system, route, known)
    if not isinstance(stages, str):
        rules = [show_rule(rule) for rule in (stages[-1].system if stages else system).rules]
        if stages and (framework := stages[-1].framework) is not None:
            components = [
                [show_rule(framework.pairs[index], "~>") for index in component]
                for component in stages[-1].components
            ]
    return {
        "route": route.route,
        "reason": route.reason,
        "steps": [step_title(step) for step in route.steps],
        "rules": rules,
        "components": components,
        "failed": [asdict(attempt) for attempt in route.failed],
    }
