"""What the property tests share: how long they run, and the kinds of system that they draw.

With `AFSC_LONG=20`, each draws twenty times as many examples, and different ones on every run. `pytest -s`
then shows what was tried.
"""

import os
from collections import Counter
from contextlib import ExitStack, closing

import pytest
from hypothesis import Phase, settings

from afsc.compiler.core.printing import show_rule, show_type
from afsc.runtime.options import Options
from afsc.runtime.solvers.select import open_solver
from support.generators import seeded, systems
from support.mutants import mutants
from support.problems import LOGICS

LONG = int(os.environ.get("AFSC_LONG", "0"))

KINDS = {
    "plain": systems(),
    "one-sort": systems(max_sorts=1),
    "patterns": systems(patterns=True, max_sorts=2),
    "awkward": systems(awkward=True, max_sorts=2),
    "first-order": systems(order=1, max_sorts=1, depth=3),
    "mutants": mutants(),
    "mutants-of-loops": mutants(("loops",)),
}


def explored(examples):
    """Nothing is shrunk: the examples are small already, and each may cost a solver's time."""
    quick = settings(seeded(examples), phases=[Phase.explicit, Phase.generate])
    return settings(quick, max_examples=examples * LONG, derandomize=False) if LONG else quick


def described(system):
    lines = [f"{f.name} : {show_type(f.curried_type)}, arity {f.arity}" for f in system.symbols]
    return "\n".join([*lines, *map(show_rule, system.rules)])


@pytest.fixture(scope="module")
def solvers():
    """One z3 for each logic, which serves all the queries of a module."""
    with ExitStack() as stack:
        yield {logic: stack.enter_context(closing(open_solver(Options(logic=logic)))) for logic in LOGICS}


@pytest.fixture
def tally(request):
    counts = Counter()
    yield counts
    print(f"\n{request.node.name}: {dict(sorted(counts.items()))}")
