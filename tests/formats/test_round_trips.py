"""Writing and reading are inverse, or writing is refused."""

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

from afsc.compiler.core.printing import rule_key
from afsc.compiler.core.system import Rule, System, sides
from afsc.compiler.core.terms import Fun, Lam, Symbol, Var, apply, is_applied_variable, subterms, with_args
from afsc.compiler.core.typecheck import check_system
from afsc.compiler.core.types import BASE, Arrow, Sort, argument_types
from afsc.compiler.formats.reader import read_bytes, read_file, read_text
from afsc.compiler.formats.writer import NotExpressible, write
from afsc.compiler.properties import has_patterns, has_simple_left_sides, is_left_linear
from support import CASES
from support.generators import seeded, systems

TARGETS = ["afs", "xtc", "ari"]


def essence(system):
    return system.symbols, [rule_key(rule) for rule in system.rules]


def curried(system):
    def symbol(f):
        return Symbol(f.name, (), f.curried_type)

    def term(t):
        args = [term(arg) for arg in t.args]
        return apply(Fun(symbol(t.symbol)), args) if isinstance(t, Fun) else with_args(t, args)

    return System(tuple(map(symbol, system.symbols)), tuple(Rule(*map(term, rule)) for rule in system.rules))


def assert_round_trip(system, target):
    text = write(system, target)
    expected = curried(system) if text.startswith("(format higher-order)") else system
    back = read_bytes(text.encode(), "written")
    assert essence(back) == essence(expected)
    assert write(back, target) == text or expected is not system


@seeded(80)
@given(systems(awkward=True))
def test_plain_systems(system):
    check_system(system)
    assert_round_trip(system, "afs")
    assert_round_trip(system, "xtc")
    if has_simple_left_sides(system):
        assert_round_trip(system, "ari")
    else:
        with pytest.raises(NotExpressible):
            write(system, "ari")


@seeded(80)
@given(systems(patterns=True))
def test_pattern_systems(system):
    check_system(system)
    assert_round_trip(system, "ari")
    if has_patterns(system):
        for target in ("afs", "xtc"):
            with pytest.raises(NotExpressible, match="needs pattern matching"):
                write(system, target)


@seeded(25)
@given(systems(order=1, max_sorts=1))
def test_first_order_systems_take_the_first_order_forms(system):
    assert write(system, "ari").startswith("(format TRS)")
    assert "<signature>" in write(system, "xtc")
    for target in TARGETS:
        assert_round_trip(system, target)


TRICKY = ["rules", "lambda", "fun", "->", "λ", "λx", "a|b", '"', "<&>", "x", "x1", "$1_0", " a", "", "#", "0"]
NAMES = st.sampled_from(TRICKY) | st.text(max_size=3)


@seeded(150)
@given(NAMES, NAMES, NAMES, NAMES, st.sampled_from(TARGETS))
def test_any_names(symbol, sort, free, bound, target):
    o = Sort(sort)
    f = Symbol(symbol, (o, Arrow(o, o)), o)
    term = Fun(f, (Var(free, o), Lam(o, Var(free, o), bound)))
    system = System((f,), (Rule(term, Var(free, o)),))
    try:
        assert_round_trip(system, target)
    except NotExpressible:
        assert target != "afs"
        assert not (symbol.isalnum() and sort.isalnum())


@pytest.mark.parametrize("path", sorted(CASES.rglob("*.afs")), ids=lambda path: path.stem)
def test_cases(path):
    system = read_file(path)
    assert read_text(write(system, "afs")) == system
    assert read_text(write(system, "xtc")) == system


@pytest.mark.parametrize("target", TARGETS)
def test_systems_without_rules_or_variables(target):
    a = Symbol("a", (), BASE)
    f, g = Symbol("f", (BASE,), BASE), Symbol("g", (), BASE)
    for system in (System((), ()), System((a,), ()), System((f, g, a), (Rule(Fun(f, (Fun(a),)), Fun(a)),))):
        assert read_text(write(system, target)) == system


def test_a_name_with_two_types_is_split():
    text = "(format higher-order)(sort a)(sort b)(fun f (-> a a))(fun g (-> b b))(rule (f X) X)(rule (g X) X)"
    expected = "f : a -> a\ng : b -> b\n\nX : a\nX1 : b\n\nf * X => X\ng * X1 => X1\n"
    assert write(read_text(text), "afs") == expected


def test_an_applied_variable_is_written_as_a_pattern_only_if_read_as_one():
    text = "f : (o -> o) --> o\na : o\n\nF : o -> o\n\nf(/\\x:o.F * x) => F * a\n"
    with pytest.raises(NotExpressible, match="applies a variable on the left"):
        write(read_text(text), "ari")
    written = write(read_text(text, matching="pattern"), "ari")
    assert written.endswith("(rule (f (lambda ((x o)) (F x))) (F a))\n")


@pytest.mark.parametrize("target", TARGETS)
def test_a_doubt_is_not_written_away(target):
    with pytest.raises(NotExpressible, match="something odd"):
        write(System((), (), ("something odd",)), target)


def order(type_):
    return max((order(argument) + 1 for argument in argument_types(type_)), default=0)


@pytest.mark.parametrize(
    "feature",
    [
        lambda s: any(order(f.curried_type) == 3 for f in s.symbols),
        lambda s: any(isinstance(rule.left.type, Arrow) for rule in s.rules),
        lambda s: not is_left_linear(s),
        lambda s: len(s.sorts()) == 3,
        lambda s: any(is_applied_variable(part) for side in sides(s.rules) for part in subterms(side)),
        has_patterns,
    ],
    ids=["third order", "functional rule", "non-linear", "three sorts", "applied variable", "patterns"],
)
def test_the_generator_reaches(feature):
    no_shrinking = settings(seeded(200), phases=[Phase.generate])
    assert feature(find(systems(patterns=True), feature, settings=no_shrinking))
