"""Writing a proof as a certificate, laid out for a person to read."""

import json
import re
from collections.abc import Mapping
from typing import Any, TypeAlias

from afsc.compiler.core.limits import deep_recursion
from afsc.compiler.core.printing import show_term, show_type
from afsc.compiler.core.substitution import substitute
from afsc.compiler.core.terms import Term, Var, free_variables, fresh_name, symbols_in
from afsc.compiler.orderings import (
    ArgumentChoice,
    Collapse,
    Cpo,
    Expression,
    Keep,
    Matrices,
    Ordering,
    Polynomials,
    Unfold,
    Wpo,
)
from afsc.compiler.proof import (
    DynamicPairs,
    Loop,
    Proof,
    ReductionPair,
    RuleRemoval,
    StaticPairs,
    Step,
    SubtermCriterion,
    Transformation,
)
from afsc.runtime.certificate import FORMAT, VERSION
from afsc.runtime.certificate.expressions import write_expression

Json: TypeAlias = dict[str, Any]

_WIDTH = 100
_SURROGATE = re.compile("[\ud800-\udfff]")


def to_json(proof: Proof) -> Json:
    header = {"format": FORMAT, "version": VERSION}
    if isinstance(proof, Loop):
        with deep_recursion():
            return {**header, "answer": "NO", "loop": _loop(proof)}
    return {**header, "answer": "YES", "steps": [_step(step) for step in proof.steps]}


def dumps(proof: Proof) -> str:
    """The text of the certificate, to be saved as UTF-8."""
    text = _layout(to_json(proof), "", _WIDTH)
    return _SURROGATE.sub(lambda found: f"\\u{ord(found.group()):04x}", text) + "\n"


def _layout(value: object, indent: str, used: int) -> str:
    """On one line if that fits beside what is `used` of it, and otherwise one item to a line."""
    flat = json.dumps(value, ensure_ascii=False)
    if used + len(flat) <= _WIDTH or not isinstance(value, dict | list) or all(type(v) is int for v in value):
        return flat
    inner = indent + "  "
    if isinstance(value, dict):
        items = [(f"{inner}{json.dumps(key, ensure_ascii=False)}: ", item) for key, item in value.items()]
    else:
        items = [(inner, item) for item in value]
    lines = ",\n".join(start + _layout(item, inner, len(start)) for start, item in items)
    return f"{flat[0]}\n{lines}\n{indent}{flat[-1]}"


def _loop(loop: Loop) -> Json:
    start = _apart_from_symbols(loop.start)
    return {
        "variables": {name: show_type(variable.type) for name, variable in free_variables(start).items()},
        "start": show_term(start),
        "rewrites": [
            {"position": list(step.position), "rule": step.rule or "beta"} for step in loop.rewrites
        ],
        "position": list(loop.position),
    }


def _apart_from_symbols(term: Term) -> Term:
    """Rename each variable that would be printed like a symbol of the term."""
    symbols, variables = {symbol.name for symbol in symbols_in([term])}, free_variables(term)
    taken = symbols | set(variables)
    clashing = [variable for name, variable in variables.items() if name in symbols]
    return substitute(term, {x.name: Var(fresh_name(x.name, taken), x.type) for x in clashing})


def _step(step: Step) -> Json:
    match step:
        case Transformation(name):
            return {"kind": "transformation", "name": name}
        case RuleRemoval(ordering, removed):
            return {"kind": "rule-removal", "ordering": _ordering(ordering), "removed": list(removed)}
        case DynamicPairs():
            return {"kind": "dynamic-pairs"}
        case StaticPairs(ranks):
            return (
                {"kind": "static-pairs"} if ranks is None else {"kind": "static-pairs", "ranks": dict(ranks)}
            )
        case SubtermCriterion(projection, computable, removed):
            return {
                "kind": "subterm-criterion",
                "computable": computable,
                "projection": dict(projection),
                "removed": list(removed),
            }
        case ReductionPair(ordering, refinements, removed):
            return {
                "kind": "reduction-pair",
                "tags": refinements.tags,
                "formative": refinements.formative,
                "usable": refinements.usable,
                "ordering": _ordering(ordering),
                "removed": list(removed),
            }


def _ordering(ordering: Ordering) -> Json:
    match ordering:
        case Polynomials(interpretations, zero_sorts):
            zeros = {"zero_sorts": list(zero_sorts)} if zero_sorts else {}
            return {"kind": "polynomials", "interpretations": _expressions(interpretations), **zeros}
        case Matrices(dimension, maps):
            entries = {
                label: {"constant": list(f.constant), "matrices": [list(map(list, m)) for m in f.matrices]}
                for label, f in maps.items()
            }
            return {"kind": "matrices", "dimension": dimension, "interpretations": entries}
        case Cpo(choices, precedence, status):
            return {
                "kind": "cpo",
                "argument_function": {label: _choice(choice) for label, choice in choices.items()},
                "precedence": dict(precedence),
                "status": dict(status),
            }
        case Wpo(weights, precedence, lists):
            return {
                "kind": "wpo",
                "weights": _expressions(weights),
                "precedence": dict(precedence),
                "status": {label: _choice(choice) for label, choice in lists.items()},
            }


def _expressions(table: Mapping[str, Expression]) -> Json:
    return {label: write_expression(expression) for label, expression in table.items()}


def _choice(choice: ArgumentChoice) -> Json:
    match choice:
        case Keep(arguments):
            return {"keep": list(arguments)}
        case Collapse(argument):
            return {"collapse": argument}
        case Unfold(constraint):
            return {"unfold": constraint}
