"""Replaying a loop: `t ->+ C[u]`, where `u` is an instance of `t`.

The steps are those of the input as given. `u` may lie below binders of `C` and use their variables; they
then count as free variables of `u`. That is sound because rewriting is closed under substitution and under
all contexts, abstractions included. Any instance of `t` therefore takes the same steps, to a term that,
once its binders are opened, again holds an instance of `t`, and so on for ever. The variables bound inside
`t` itself are another matter: `match` never lets one escape into the substitution.
"""

from collections.abc import Mapping

from afsc.compiler.core.limits import deep_recursion
from afsc.compiler.core.printing import rule_key, show_term
from afsc.compiler.core.rewriting import contract, match, replace_at, subterm_at
from afsc.compiler.core.system import Rule, System, sides
from afsc.compiler.core.terms import App, Lam, Term, Var, subterms
from afsc.compiler.core.typecheck import IllFormed, check_terms
from afsc.compiler.proof import Loop, Rewrite
from afsc.runtime.checker.budget import Budget, applied_size, require_shallow
from afsc.runtime.checker.names import excerpt
from afsc.runtime.checker.trace import Rejected
from afsc.runtime.checker.wellformed import require_loop


def replay_loop(system: System, loop: Loop) -> list[Term]:
    """The start term and each reduct, if the loop holds."""
    place = "the loop"
    try:
        with deep_recursion():
            require_loop(loop)
            if not loop.rewrites:
                raise Rejected("it has no step")
            budget = Budget(500 * sum(side.size for side in sides(system.rules)) + 100 * len(loop.rewrites))
            _check_start(system, loop.start, budget)
            rules = {rule_key(rule): rule for rule in system.rules}
            terms = [loop.start]
            for number, rewrite in enumerate(loop.rewrites, 1):
                place = f"step {number} of the loop"
                terms.append(_rewrite(terms[-1], rewrite, rules, budget))
            place = "the end of the loop"
            instance = subterm_at(terms[-1], loop.position)
            if instance is None:
                raise Rejected("the last term has no such position")
            if match(loop.start, instance) is None:
                raise Rejected(f"{_shown(instance)} is not an instance of the start term")
            return terms
    except (Rejected, IllFormed) as error:
        raise Rejected(f"{place}: {error}") from None
    except RecursionError:
        raise Rejected(f"{place}: a term is nested too deeply") from None


def _check_start(system: System, start: Term, budget: Budget) -> None:
    budget.spend(4 * start.size)
    require_shallow(start)
    check_terms(set(system.symbols), start)
    if any(isinstance(part, Var) and part.args for part in subterms(start)):
        raise Rejected("a variable with brackets belongs in a rule, not in the start term")


def _rewrite(term: Term, rewrite: Rewrite, rules: Mapping[str, Rule], budget: Budget) -> Term:
    if rewrite.rule is not None and rewrite.rule not in rules:
        raise Rejected(f"the system has no rule {excerpt(rewrite.rule)}")
    rule = None if rewrite.rule is None else rules[rewrite.rule]
    redex = subterm_at(term, rewrite.position)
    if redex is None:
        raise Rejected("the term has no such position")
    budget.spend(len(rewrite.position) + redex.size)
    budget.spend(_reduct_size(redex, rule, budget))
    reduct = contract(redex, rule)
    if reduct is None:
        raise Rejected(f"{_shown(redex)} is not a {'beta-redex' if rule is None else 'redex of that rule'}")
    require_shallow(reduct, len(rewrite.position))
    return replace_at(term, rewrite.position, reduct)


def _reduct_size(redex: Term, rule: Rule | None, budget: Budget) -> int:
    """A bound that is known before the reduct is built, since one step can square the size of a term."""

    def size(term: Term, values: Mapping[str, Term]) -> int:
        sizes = [size(arg, values) for arg in term.args]
        if isinstance(term, Var):
            budget.spend(values[term.name].size if sizes else 1)
            return applied_size(values[term.name], sizes)
        return 1 + sum(sizes)

    if rule is not None:
        values = match(rule.left, redex)
        return 0 if values is None else size(rule.right, values)
    if isinstance(redex, App) and isinstance(redex.function, Lam):
        return applied_size(redex.function, [redex.argument.size])
    return 0


def _shown(term: Term) -> str:
    return excerpt(show_term(term)) if term.size < 1000 else "the subterm"
