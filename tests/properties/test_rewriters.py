"""The prover's rewriting and its loops, against the naive rewriter."""

import csv
from itertools import pairwise

import pytest
from hypothesis import given, note
from hypothesis import strategies as st

from afsc.compiler.core.rewriting import positions, rewrite_at
from afsc.compiler.core.substitution import abstract, substitute
from afsc.compiler.core.terms import Var, free_variables
from afsc.compiler.formats.reader import read_file
from afsc.runtime.checker.loop import replay_loop
from afsc.runtime.loops.search import find_loop
from support import CASES, generators, naive
from support.exploring import KINDS, described, explored

any_system = st.one_of(*KINDS.values())


def test_the_naive_search_finds_most_of_the_known_loops():
    with (CASES / "loops" / "index.tsv").open() as table:
        names = [row["file"] for row in csv.DictReader(table, delimiter="\t")]
    missed = [name for name in names if naive.looping_term(read_file(CASES / "loops" / name)) is None]
    # These start from terms that no part of a rule suggests.
    assert set(missed) <= {"choice-duplicates.afs", "functional-rule-formative.afs", "max-under-binder.afs"}


@pytest.mark.parametrize(
    "path", sorted([*CASES.glob("paper/*.a*"), *CASES.glob("terminating/*.a*")]), ids=lambda path: path.stem
)
def test_the_naive_search_finds_no_loop_where_there_is_none(path):
    assert naive.looping_term(read_file(path)) is None


@st.composite
def redexes(draw, system):
    """A term that holds an instance of a left side, often below a binder whose variable it uses."""
    left = draw(st.sampled_from(system.rules)).left
    outer = Var("outer", system.symbols[0].curried_type)
    values = {}
    for name, variable in free_variables(left).items():
        inner = [Var(f"inner {number}", arg.type) for number, arg in enumerate(variable.args)]
        values[name] = draw(generators.terms(system.symbols, variable.type, [outer, *inner], depth=2))
        for bound in reversed(inner):
            values[name] = abstract(bound, values[name])
    return abstract(outer, substitute(left, values))


@explored(60)
@given(st.data())
def test_both_rewriters_take_the_same_steps(data):
    system = data.draw(any_system)
    note(described(system))
    term = data.draw(redexes(system))
    for _ in range(3):
        steps = [
            rewrite_at(term, place, rule) for place, _ in positions(term) for rule in (None, *system.rules)
        ]
        steps = [step for step in steps if step is not None]
        assert set(map(naive.tree, steps)) == set(naive.reducts(naive.tree(term), naive.trees(system.rules)))
        if not (small := [step for step in steps if step.size < 80]):
            break
        term = small[data.draw(st.integers(0, len(small) - 1))]


def test_each_loop_that_is_found_replays_with_the_naive_rewriter(tally):
    @explored(40)
    @given(any_system)
    def run(system):
        note(described(system))
        tally["systems"] += 1
        if (loop := _loop_within(system, 3)) is None:
            return
        tally["loops"] += 1
        terms, rules = list(map(naive.tree, replay_loop(system, loop))), naive.trees(system.rules)
        assert len(terms) > 1
        assert all(later in naive.reducts(earlier, rules) for earlier, later in pairwise(terms))
        assert any(naive.match(terms[0], part) is not None for part in naive.subterms(terms[-1]))

    run()
    assert tally["loops"]


def _loop_within(system, slices):
    search = find_loop(system)
    try:
        for _ in range(slices):
            next(search)
    except StopIteration as stop:
        return stop.value
    return None
