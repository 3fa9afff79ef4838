"""Reading a certificate. This settles its form only: whether it holds is for the checker to say."""

from typing import get_args

from afsc.compiler.core.limits import deep_recursion
from afsc.compiler.core.system import System
from afsc.compiler.orderings import (
    ArgumentChoice,
    Collapse,
    Cpo,
    Expression,
    Keep,
    LinearMap,
    Matrices,
    Ordering,
    Polynomials,
    Status,
    Unfold,
    Wpo,
)
from afsc.compiler.proof import (
    DynamicPairs,
    Loop,
    Proof,
    ReductionPair,
    Refinements,
    Rewrite,
    RuleRemoval,
    StaticPairs,
    Step,
    SubtermCriterion,
    Termination,
    Transformation,
    TransformationName,
)
from afsc.runtime.certificate import FORMAT, VERSION
from afsc.runtime.certificate.document import parse_document
from afsc.runtime.certificate.expressions import read_expression
from afsc.runtime.certificate.fields import Field, MalformedCertificate
from afsc.runtime.certificate.terms import read_term, read_type

__all__ = ["MalformedCertificate", "loads"]

_STEP_FIELDS = {
    "transformation": ("name",),
    "rule-removal": ("ordering", "removed"),
    "dynamic-pairs": (),
    "static-pairs": ("ranks",),
    "subterm-criterion": ("projection", "computable", "removed"),
    "reduction-pair": ("tags", "formative", "usable", "ordering", "removed"),
}
_ORDERING_FIELDS = {
    "polynomials": ("interpretations", "zero_sorts"),
    "matrices": ("dimension", "interpretations"),
    "cpo": ("argument_function", "precedence", "status"),
    "wpo": ("weights", "precedence", "status"),
}


def loads(data: bytes | str, system: System) -> Proof:
    """The proof in a certificate, not yet checked.

    Raises `MalformedCertificate`, or `Rejected` if the start of a loop is not a term of the system.
    """
    document = parse_document(data)
    document["format"].one_of([FORMAT])
    if (version := document["version"].natural()) != VERSION:
        document["version"].refuse(f"this afsc reads version {VERSION}, not {version}")
    with deep_recursion():
        if document["answer"].one_of(["YES", "NO"]) == "YES":
            document.allow("format", "version", "answer", "steps")
            return Termination(document["steps"].each(_step))
        document.allow("format", "version", "answer", "loop")
        return _loop(document["loop"], system)


def _loop(loop: Field, system: System) -> Loop:
    loop.allow("variables", "start", "rewrites", "position")
    variables = loop.get("variables", {}).table(lambda entry: entry.parsed(read_type))
    rewrites, position = loop["rewrites"].each(_rewrite), loop["position"].naturals()
    return Loop(
        loop["start"].parsed(lambda text: read_term(text, system.symbols, variables)), rewrites, position
    )


def _rewrite(rewrite: Field) -> Rewrite:
    rewrite.allow("position", "rule")
    rule = rewrite["rule"].text()
    return Rewrite(rewrite["position"].naturals(), None if rule == "beta" else rule)


def _step(step: Field) -> Step:
    kind = step["kind"].one_of(_STEP_FIELDS)
    step.allow("kind", *_STEP_FIELDS[kind])
    match kind:
        case "transformation":
            names: tuple[TransformationName, ...] = get_args(TransformationName)
            return Transformation(step["name"].one_of(names))
        case "dynamic-pairs":
            return DynamicPairs()
        case "static-pairs":
            return StaticPairs(step["ranks"].table(Field.natural) if "ranks" in step else None)
    removed = step["removed"].each(Field.text)
    match kind:
        case "rule-removal":
            return RuleRemoval(_ordering(step["ordering"]), removed)
        case "subterm-criterion":
            computable = step.get("computable", False).flag()
            return SubtermCriterion(step["projection"].table(Field.natural), computable, removed)
        case _:
            flags = (step.get(name, False).flag() for name in ("tags", "formative", "usable"))
            return ReductionPair(_ordering(step["ordering"]), Refinements(*flags), removed)


def _ordering(ordering: Field) -> Ordering:
    kind = ordering["kind"].one_of(_ORDERING_FIELDS)
    ordering.allow("kind", *_ORDERING_FIELDS[kind])
    ranks, status = ordering.get("precedence", {}).table(Field.natural), ordering.get("status", {})
    match kind:
        case "polynomials":
            zero_sorts = ordering.get("zero_sorts", []).each(Field.text)
            return Polynomials(ordering["interpretations"].table(_expression), zero_sorts)
        case "matrices":
            return Matrices(ordering["dimension"].natural(), ordering["interpretations"].table(_linear_map))
        case "cpo":
            words: tuple[Status, ...] = get_args(Status)
            choices = ordering.get("argument_function", {}).table(_argument_choice)
            return Cpo(choices, ranks, status.table(lambda entry: entry.one_of(words)))
        case _:
            return Wpo(ordering.get("weights", {}).table(_expression), ranks, status.table(_keep_or_collapse))


def _expression(entry: Field) -> Expression:
    return entry.natural() if type(entry.value) is int else entry.parsed(read_expression)


def _linear_map(entry: Field) -> LinearMap:
    entry.allow("constant", "matrices")
    matrices = entry["matrices"].each(lambda matrix: matrix.each(Field.naturals))
    return LinearMap(entry["constant"].naturals(), matrices)


def _argument_choice(entry: Field) -> ArgumentChoice:
    if "unfold" in entry:
        entry.allow("unfold")
        return Unfold(entry["unfold"].text())
    return _keep_or_collapse(entry)


def _keep_or_collapse(entry: Field) -> Keep | Collapse:
    if "collapse" in entry:
        entry.allow("collapse")
        return Collapse(entry["collapse"].natural())
    entry.allow("keep")
    return Keep(entry["keep"].naturals())
