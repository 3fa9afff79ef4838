"""The loop search, on systems with known answers. Every loop is replayed here by the definition."""

import csv

import pytest

from afsc.compiler.core.limits import deep_recursion
from afsc.compiler.core.printing import rule_key, show_term
from afsc.compiler.core.rewriting import match, rewrite_at, subterm_at
from afsc.compiler.core.system import Rule, System
from afsc.compiler.core.terms import Fun, Symbol, Var, free_variables
from afsc.compiler.core.typecheck import check_terms
from afsc.compiler.core.types import BASE
from afsc.compiler.formats.reader import read_file
from afsc.runtime.loops.search import find_loop
from support import CASES, CORPUS, needs_corpus

STILL_SEARCHING = object()


def search(system, slices=300):
    coroutine = find_loop(system)
    try:
        for _ in range(slices):
            next(coroutine)
    except StopIteration as stop:
        return stop.value
    return STILL_SEARCHING


def assert_loops(system, slices=300):
    loop = search(system, slices)
    assert loop not in (None, STILL_SEARCHING)
    assert loop.rewrites
    with deep_recursion():
        check_terms(system.symbols, loop.start)
        variables = free_variables(loop.start)
        assert not any(variable.args for variable in variables.values())
        assert not {symbol.name for symbol in system.symbols} & set(variables)
        rules = {rule_key(rule): rule for rule in system.rules} | {None: None}
        term = loop.start
        for rewrite in loop.rewrites:
            term = rewrite_at(term, rewrite.position, rules[rewrite.rule])
            assert term is not None
        assert match(loop.start, subterm_at(term, loop.position)) is not None
    return loop


@pytest.fixture
def read(tmp_path):
    def from_text(text):
        path = tmp_path / "system.ari"
        path.write_text(text, encoding="utf-8")
        return read_file(path)

    return from_text


def first_order(arities, *rules):
    declarations = [f"(fun {name} {arity})" for name, arity in arities.items()]
    return "\n".join(["(format TRS)", *declarations, *(f"(rule {rule})" for rule in rules)])


def higher_order(types, *rules):
    declarations = [f"(fun {name} {type_})" for name, type_ in types.items()]
    sorts = ["(format higher-order)", "(sort o)", "(sort p)"]
    return "\n".join([*sorts, *declarations, *(f"(rule {rule})" for rule in rules)])


LOOPING = {
    "semi-unification": first_order({"f": 2, "s": 1}, "(f x (s y)) (f (s x) x)"),
    "two rules": first_order({"f": 1, "g": 1, "s": 1}, "(f (s x)) (g x)", "(g x) (s (f (s (s x))))"),
    "a stream": first_order(
        {"len": 1, "cons": 2, "run": 1, "later": 0, "z": 0},
        "(len (cons x y)) (len (run y))",
        "(run later) (cons z later)",
    ),
    "a non-linear choice": first_order(
        {"f": 3, "g": 3, "a": 0, "b": 0, "c": 0},
        "(f a b x) (f x x x)",
        "(g x x y) y",
        "(g x y y) x",
        "a c",
        "b c",
    ),
    "arguments that must be joined": first_order(
        {"f": 2, "s": 1, "a": 0, "b": 0, "c": 0}, "(f x x) (f (s a) (s b))", "a c", "b c"
    ),
    "a constant function": higher_order(
        {"f": "(-> (-> o o o) o o)", "s": "(-> p o)", "z": "o"}, "(f F (s X)) (f F (F z z))"
    ),
    "a projection": higher_order(
        {"f": "(-> (-> o o) o o p)", "a": "o", "b": "o"}, "(f F a b) (f F (F a) (F b))"
    ),
    "a functional choice": higher_order(
        {"f": "(-> o o o p)", "h": "(-> (-> o o) o)", "a": "o", "b": "o"},
        "(f a b X) (f X X X)",
        "(h F) (F a)",
        "(h F) (F b)",
    ),
    "self-application": higher_order(
        {"app": "(-> o o o)", "lam": "(-> (-> o o) o)"}, "(app (lam F) X) (F X)"
    ),
    "self-application after two rules": higher_order(
        {"f": "(-> o o o)", "g": "(-> (-> o o) o o)", "lam": "(-> (-> o o) o)"},
        "(f X (lam F)) (g F X)",
        "(g F X) (F X)",
    ),
    "self-application at another type": higher_order(
        {"app": "(-> o o o)", "lam": "(-> (-> o p) o)", "k": "(-> p o)"}, "(app (lam F) X) (k (F X))"
    ),
    "self-application through a pattern": higher_order(
        {"app": "(-> o o o)", "lam": "(-> (-> o o) o)"}, "(app (lam (lambda ((x o)) (Z x))) X) (Z X)"
    ),
    "pattern matching and narrowing together": higher_order(
        {"f": "(-> o o p)", "let": "(-> (-> o o) o o)", "s": "(-> o o)", "a": "o"},
        "(f (s (s a)) X) (f (let (lambda ((x o)) (s (s x))) X) X)",
        "(let (lambda ((x o)) (Z x)) Y) (Z Y)",
    ),
    "below a binder": higher_order(
        {"f": "(-> o o)", "g": "(-> o o)", "h": "(-> (-> o o) o)"},
        "(f X) (h (lambda ((y o)) (g y)))",
        "(g X) (f X)",
    ),
    "an extra argument": higher_order({"fix": "(-> (-> (-> o o) o o) o o)"}, "(fix F X) (F (fix F) X)"),
}

TERMINATING = {
    "a shrinking argument": first_order({"f": 1, "s": 1}, "(f (s x)) (f x)"),
    "no common ancestor": first_order({"f": 3, "a": 0, "b": 0}, "(f a b x) (f x x x)"),
    "a choice of another sort": higher_order(
        {"f": "(-> o o o o)", "g": "(-> p p p)", "a": "o", "b": "o"},
        "(f a b X) (f X X X)",
        "(g X Y) X",
        "(g X Y) Y",
    ),
    "a bound variable that cannot escape": higher_order(
        {"f": "(-> (-> o o) o)"}, "(f (lambda ((x o)) X)) (f (lambda ((x o)) x))"
    ),
    "a pattern that erases": higher_order(
        {"h": "(-> (-> o o) o)", "k": "(-> o o)", "a": "o"}, "(h (lambda ((x o)) (k (Z x)))) (Z a)"
    ),
}


@pytest.mark.parametrize("name", LOOPING)
def test_finds_a_loop(read, name):
    assert_loops(read(LOOPING[name]))


@pytest.mark.parametrize("name", TERMINATING)
def test_finds_no_loop(read, name):
    assert search(read(TERMINATING[name]), 30) in (None, STILL_SEARCHING)


@pytest.mark.parametrize("path", sorted(CASES.glob("loops/*.afs")), ids=lambda path: path.stem)
def test_looping_cases_take_few_slices(path):
    assert_loops(read_file(path), 20)


@pytest.mark.parametrize(
    "path", sorted([*CASES.glob("terminating/*.afs"), *CASES.glob("paper/*.afs")]), ids=lambda path: path.stem
)
def test_terminating_cases(path):
    assert search(read_file(path), 20) in (None, STILL_SEARCHING)


@needs_corpus
@pytest.mark.parametrize("folder", ["xtc", "ari"])
def test_published_loops(folder):
    with (CORPUS / folder / "reference.tsv").open(encoding="utf-8") as table:
        names = [row["problem"] for row in csv.DictReader(table, delimiter="\t") if row["expected"] == "NO"]
    assert names
    for name in names:
        assert_loops(read_file(CORPUS / folder / name))


def test_the_witness_is_small_and_always_the_same(read):
    text = first_order({"f": 3, "g": 2, "a": 0, "b": 0}, "(f a b x) (f x x x)", "(g x y) x", "(g x y) y")
    loop = assert_loops(read(text))
    assert show_term(loop.start) == "f(a, b, g(a, b))"
    assert len(loop.rewrites) == 3
    assert search(read(text)) == loop


def test_variable_names_avoid_the_symbols(read):
    loop = assert_loops(read(first_order({"X": 2, "Y": 0, "Z": 0}, "(X u v) (X v u)")))
    assert show_term(loop.start) == "X(X1, X2)"


def calls(count, last):
    """`f0(X) => f1(X)`, `f1(X) => f2(X)` and so on, until the last symbol calls number `last`."""
    symbols = tuple(Symbol(f"f{i}", (BASE,), BASE) for i in range(count))
    terms = [Fun(symbol, (Var("X", BASE),)) for symbol in symbols]
    rights = [*terms[1:], Var("X", BASE) if last is None else terms[last]]
    return System(symbols, tuple(map(Rule, terms, rights)))


def test_ends_at_once_without_recursion():
    assert search(System((), ()), 1) is None
    assert search(calls(20, None), 1) is None


def test_gets_round_a_long_cycle():
    assert len(assert_loops(calls(300, 0)).rewrites) == 300


def test_yields_during_set_up():
    system = calls(3_000, 2_998)
    assert search(system, 20) is STILL_SEARCHING
    assert len(assert_loops(system).rewrites) == 2


def test_deep_rules():
    f, g, s = (Symbol(name, (BASE,), BASE) for name in "fgs")
    tower = variable = Var("X", BASE)
    for _ in range(1_500):
        tower = Fun(s, (tower,))
    rules = Rule(Fun(f, (variable,)), Fun(g, (tower,))), Rule(Fun(g, (variable,)), Fun(f, (variable,)))
    assert len(assert_loops(System((f, g, s), rules)).rewrites) == 2
