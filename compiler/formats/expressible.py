"""What each writer must know of a system before it writes anything."""

from afsc.compiler.core.printing import show_rule
from afsc.compiler.core.system import System, sides
from afsc.compiler.core.terms import Fun, Var, head_symbol, is_applied_variable, is_beta_redex, subterms
from afsc.compiler.core.types import BASE
from afsc.compiler.formats.errors import NotExpressible


def is_unsorted_first_order(system: System) -> bool:
    """The system fits the first-order forms of XTC and ARI, which have no place for a sort's name."""
    return all(type_ == BASE for f in system.symbols for type_ in (*f.inputs, f.output)) and all(
        part.type == BASE and (isinstance(part, Fun) or (isinstance(part, Var) and not part.args))
        for side in sides(system.rules)
        for part in subterms(side)
    )


def require_plain_matching(system: System, target: str) -> None:
    for rule in system.rules:
        if any(isinstance(part, Var) and part.args for part in subterms(rule.left)):
            raise NotExpressible(
                f"{target} has plain matching, but the rule {show_rule(rule)} needs pattern matching: "
                "written as an application, its pattern variable would match other terms"
            )


def require_patterns(system: System, target: str) -> None:
    for rule in system.rules:
        if any(map(is_applied_variable, subterms(rule.left))):
            raise NotExpressible(
                f"{target} has pattern matching, but the rule {show_rule(rule)} applies a variable on the "
                "left under plain matching: as a pattern it would match other terms"
            )
        if head_symbol(rule.left) is None or any(map(is_beta_redex, subterms(rule.left))):
            raise NotExpressible(
                f"in {target} a left side is headed by a symbol and has no beta-redex, "
                f"unlike that of {show_rule(rule)}"
            )
