"""The numbers of other libraries, as weights and as options. A 2 by 3 board has a chain of three tilings."""

import math
import numbers
import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import distlattice as dl

L = dl.TilingLattice(dl.rectangle(2, 3))
SAGE = "sage.all__sagemath_modules"
LONG = pytest.mark.skipif(np.finfo(np.longdouble).maxexp <= 1024, reason="a long double is a float here")


@numbers.Rational.register
class Third:
    """As in Sage, the numerator and the denominator are methods."""

    def numerator(self):
        return 1

    def denominator(self):
        return 3


class Root:
    """As Sage's symbolic square root of 2, it is its own numerator, and ``int`` cuts it down."""

    def numerator(self):
        return self

    def denominator(self):
        return 1

    def __int__(self):
        return 1

    def __float__(self):
        return math.sqrt(2)


def made(library, text):
    return eval(text, dict(vars(pytest.importorskip(library)) if library else globals()))


def weighed(value):
    """A square of which one edge has this weight, after a round trip through a pickle."""
    graph = nx.cycle_graph(4)
    graph.edges[0, 1]["J"] = value
    return pickle.loads(pickle.dumps(dl.MatchingLattice(graph))).distribution("J")


@pytest.mark.parametrize(
    ("library", "text", "x"),
    [
        ("", "Third()", Fraction(1, 3)),
        (SAGE, "QQ(1) / 3", Fraction(1, 3)),
        (SAGE, "ZZ(10) ** 400", 10**400),
        ("flint", "fmpq(1, 3)", Fraction(1, 3)),
        ("flint", "fmpz(10) ** 400", 10**400),
        ("sympy", "Rational(1, 3)", Fraction(1, 3)),
        ("sympy", "Integer(7)", 7),
        ("gmpy2", "mpq(1, 3)", Fraction(1, 3)),
        ("gmpy2", "mpz(7)", 7),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_exact_numbers_stay_exact(library, text, x):
    value = made(library, text)
    found = [D.partition_function() for D in (L.distribution(q=value), L.distribution([value] * 7))]
    assert [*found, weighed(value).partition_function()] == [1 + x + x**2, 3 * x**3, 1 + x]
    assert {type(total) for total in found} == {type(x)}


@pytest.mark.parametrize(
    ("library", "text"),
    [
        ("", "Root()"),
        (SAGE, "RR(2).sqrt()"),
        (SAGE, "RDF(2).sqrt()"),
        (SAGE, "RealField(200)(2).sqrt()"),
        ("flint", "arb(2).sqrt()"),
        ("sympy", "sqrt(2)"),
        ("sympy", "sqrt(2).evalf(30)"),
        ("mpmath", "sqrt(2)"),
        ("gmpy2", "sqrt(2)"),
        ("numpy", "sqrt(longdouble(2))"),
    ],
)
def test_the_square_root_of_two_is_rounded_to_a_float(library, text):
    value, root = made(library, text), math.sqrt(2)
    ways = L.distribution(q=value), L.distribution(np.array([value] * 7)), weighed(value)
    found = [D.partition_function() for D in ways]
    assert found == pytest.approx([3 + root, 6 * root, 1 + root], rel=1e-14)
    assert {type(total) for total in found} == {float}


@pytest.mark.parametrize("power", [-4500, -320, 400, 4500])
@pytest.mark.parametrize(
    ("library", "ten"),
    [
        (SAGE, "RR(10)"),
        ("flint", "arb(10)"),
        ("sympy", "Float(10)"),
        ("mpmath", "mpf(10)"),
        ("gmpy2", "mpfr(10)"),
        pytest.param("numpy", "longdouble(10)", marks=LONG),
    ],
)
def test_numbers_beyond_the_range_of_floats(library, ten, power):
    value, log = made(library, ten) ** power, power * math.log(10)
    array = np.array([value] * 7, np.longdouble if library == "numpy" else object)
    D = pickle.loads(pickle.dumps(L.distribution(array)))
    assert D.log_partition_function() == pytest.approx(math.log(3) + 3 * log, rel=1e-14)
    assert weighed(value).log_partition_function() == pytest.approx(max(log, 0), rel=1e-14)
    with pytest.raises(dl.DistLatticeError, match="no float holds"):
        D.partition_function()
    steep = L.distribution(q=value)
    assert steep.sample(seed=1) == (L.top if power > 0 else L.bottom)
    assert f"q = 1e{power:+}>" in repr(steep)


@pytest.mark.parametrize(
    ("library", "text", "cause"),
    [
        ("numpy", "clongdouble(1 + 1j)", "a real number"),
        ("numpy", "array([2.0])", "a real number"),
        ("numpy", "str_('2')", "a real number"),
        ("numpy", "float32(0)", "positive and finite, not 0"),
        ("numpy", "longdouble('inf')", "positive and finite, not inf"),
        (SAGE, "CC(1, 1)", "a real number"),
        (SAGE, "QQ['x'].gen()", "a real number"),
        ("flint", "acb(1, 1)", "a real number"),
        ("flint", "arb(1, 0.5)", "a real number, or a ball with 12 correct digits"),
        ("flint", "-arb(10) ** 5000", r"positive and finite, not -1e\+5000"),
        ("flint", "arb(2) ** 2**30", "exact, or of a size from"),
        ("flint", "arb('nan')", "positive and finite, not nan"),
        ("sympy", "1 + I", "a real number"),
        ("sympy", "Symbol('x')", "a real number"),
        ("sympy", "oo", "positive and finite, not inf"),
        ("mpmath", "mpc(1, 1)", "a real number"),
        ("mpmath", "mpf(0)", "positive and finite, not 0"),
    ],
)
def test_what_is_no_weight_is_named(library, text, cause):
    with pytest.raises(dl.DistLatticeError, match=f"q must be {cause}"):
        L.distribution(q=made(library, text))


def test_a_vector_of_sage_is_an_array():
    assert L.distribution(made(SAGE, "vector(QQ, [2] * 7) / 3")).partition_function() == Fraction(8, 9)


def test_options_take_the_same_numbers(tmp_path):
    half = made("flint", "fmpq(1, 2)")
    assert L.count(max_seconds=21 * half) == 3
    for name, width in ("a.svg", half), ("b.svg", 0.5):
        dl.export.write(L.top, tmp_path / name, line_width=width)
    assert (tmp_path / "a.svg").read_text() == (tmp_path / "b.svg").read_text()


@pytest.mark.parametrize("weights", [None, [], {}, np.array([]), lambda part: 0.5])
@pytest.mark.parametrize("empty", [dl.IdealLattice(nx.DiGraph()), dl.MatchingLattice(nx.Graph())])
def test_an_empty_product_is_the_integer_1(empty, weights):
    total = empty.distribution(weights, Fraction(1, 2)).partition_function()
    assert (total, type(total)) == (1, int)


@pytest.mark.parametrize(("library", "text"), [(SAGE, "QQ(1) / 3**80"), ("flint", "fmpq(1, 3**80)")])
def test_positions_stay_exact(library, text):
    tiny, corners = made(library, text), [(0, 0), (1, 0), (1, 1), (0, 1)]
    small = {node: (1 + x * tiny, 1 + y * tiny) for node, (x, y) in enumerate(corners)}
    assert (
        dl.MatchingLattice(nx.cycle_graph(4), small).top == dl.MatchingLattice(nx.cycle_graph(4), corners).top
    )
