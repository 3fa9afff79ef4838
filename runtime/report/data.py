"""The outcome of a run as JSON data."""

from dataclasses import asdict
from typing import Any

from afsc.compiler.core.limits import deep_recursion
from afsc.compiler.core.printing import show_rule
from afsc.compiler.core.system import System
from afsc.runtime.report.brief import brief_json
from afsc.runtime.report.content.steps import step_title
from afsc.runtime.report.remainders import Remainders, remainders_of
from afsc.runtime.result import Result, Unfinished


def result_json(system: System, result: Result, remainders: Remainders | None = None) -> dict[str, Any]:
    """`remainders` is as for `render_result`."""
    with deep_recursion():
        routes = [_route_json(system, route, remainders) for route in result.unfinished]
        return {**brief_json(result), "unfinished": routes}


def _route_json(system: System, route: Unfinished, known: Remainders | None) -> dict[str, Any]:
    """`rules` and `components` are what is left: null if unknown, or if the route has no pairs yet."""
    rules = components = None
    if (left := remainders_of(system, route, known)) is not None:
        rules = [show_rule(rule) for rule in (left[-1].system if left else system).rules]
        if left and (pairs := left[-1].pairs) is not None:
            components = [
                [show_rule(pairs.framework.pairs[index], "~>") for index in component]
                for component in pairs.components
            ]
    return {
        "route": route.route,
        "reason": route.reason,
        "steps": [step_title(step) for step in route.steps],
        "rules": rules,
        "components": components,
        "failed": [asdict(attempt) for attempt in route.failed],
    }
