"""Sums over all patterns of a top row, and the laws of their entries, under one weight for each row.

The sums are then Schur polynomials. Each entry is the tip of a *triangle* of the entries above it, which is
itself a pattern. The entry's *spline* has, for each of its values, the weight of the triangles with that tip.
Dodgson's condensation gives each spline from the two above it.

A row is a determinantal process. Give its entries distinct *places*: the last entry's place is its value, and
each other one's is 1 more than it would be in the next column. Then the part of the pattern above the row
weighs the determinant of the row's splines at those places, and the part below weighs another determinant.

The functions here take any exact numbers or balls, in arrays of objects. The top row must end in 0.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import Any

import numpy as np
from flint import arb, arb_mat, arb_poly

from ..core.counting.sums import product
from ..support import timings
from ..support.jit import Array
from ..support.progress import track
from ..support.work import Budget, Cost

WHAT = "the sum over the patterns"
Row = tuple[int, ...]
Powers = list[Array]  # for each row, the weight of an entry that is 0, 1, 2 and so on above its least value


def splines(top: Row, powers: Powers, one: Any) -> Iterator[list[Array]]:
    """Yield the splines of each row, from the top row down. ``one`` is the number 1."""
    row = [np.array([one], object)] * len(top)
    totals_above = [one] * (len(top) + 1)
    yield row
    for i in track(range(1, len(top)), "summing"):
        tails = [spline[::-1].cumsum()[::-1] for spline in row]
        row = []
        for j, (left, right) in enumerate(pairwise(tails)):
            # The weight that the left entry is at least the tip, less that the right one passes it.
            spline = np.full(top[j] - top[j + i] + 1, left[0] * right[0], object)
            spline[-len(left) :] = left * right[0]
            spline[: len(right) - 1] -= right[1:] * left[0]
            row.append(spline / totals_above[j + 1] * powers[i][: len(spline)])
        totals_above = [tail[0] for tail in tails]
        yield row


def total(top: Row, powers: Powers, one: Any) -> Any:
    """Return the sum of the weights of all patterns."""
    for row in splines(top, powers, one):
        last = row[0]
    return last.sum()


def cost_of_total(top: Row, bits: float) -> Cost:
    """Predict the cost of ``total``, on numbers of up to so many bits."""
    values = [_values(top, i) for i in range(len(top))]
    each = timings.SPLINE_VALUE * _slowdown(bits)
    seconds = timings.SPLINE_START * len(top) ** 2 / 2 + sum(values) * each
    return Cost(WHAT, (4 * max(values) + len(top) * top[0]) * (100 + bits / 8), seconds)


def _values(top: Row, i: int) -> int:
    """Count the values of all entries of the row i."""
    return sum(top[:i]) - sum(top[len(top) - i :]) + len(top) - i


class Process:
    """The row i of a random pattern, in balls. ``above`` has its splines, and ``below`` the other functions.

    The number of entries at some places has the generating function det(1 + (z - 1) B). There B has the
    products over those places of the splines with their dual basis. A spline that lies wholly inside or
    outside the places gives a trivial column, so B needs only those that cross their border.
    """

    def __init__(self, top: Row, i: int, above: list[Array], below: Array) -> None:
        size, places = below.shape
        self.least = np.array(top[i:]) + np.arange(size)[::-1]  # place of each entry
        self.most = np.array(top[:size]) + np.arange(size)[::-1]
        self.splines = np.full((places, size), arb(), object)
        for j, spline in enumerate(above):
            self.splines[self.least[j] : self.most[j] + 1, j] = spline
        functions = _matrix(below)
        dual = (functions * _matrix(self.splines)).solve(functions, nonstop=True)
        self.dual = np.array(dual.entries(), object).reshape(size, places)

    def counts(self, first: int, last: int) -> Array:
        """Add up the laws of the number of entries from a place on, over the places ``first`` to ``last``."""
        sums = np.full(len(self.least) + 1, arb(), object)
        borders = np.unique(np.concatenate([self.least + 1, self.most + 1, [first, last + 1]]))
        for begin, end in pairwise(borders[(borders >= first) & (borders <= last + 1)].tolist()):
            inside = int((self.least >= begin).sum())
            law = self.crossing_counts(slice(inside, int((self.most >= begin).sum())), begin, end)
            sums[inside : inside + len(law)] += law
        return sums

    def crossing_counts(self, crossing: slice, begin: int, end: int) -> Array:
        """Do as ``counts`` does, for some entries that cross each border from ``begin`` up to ``end``."""
        if crossing.start == crossing.stop:
            return np.array([arb(end - begin)], object)
        dual, splines = self.dual[crossing], self.splines[:, crossing]
        last = slice(end - 1, self.most[crossing.start] + 1)
        products = _matrix(dual[:, last]) * _matrix(splines[last])
        polynomial = products.charpoly()
        for place in range(end - 2, begin - 1, -1):
            products += _matrix(dual[:, place, None]) * _matrix(splines[None, place])
            polynomial += products.charpoly()
        return np.array(arb_poly(polynomial.coeffs()[::-1])(arb_poly([1, -1])).coeffs(), object)

    def mean_letters(self) -> list[Any]:
        """Return the mean of each entry, less its least value."""
        at_least = self.counts(1, int(self.most[0]))[::-1].cumsum()[::-1]
        return list(at_least[1:] - self.least.astype(object))

    def chance(self, j: int, letter: int) -> Any:
        """Return the chance that the entry j is so much above its least value."""
        place = int(self.least[j]) + letter
        return (self.counts(place, place) - self.counts(place + 1, place + 1))[j + 1 :].sum()


def _matrix(array: Array) -> Any:
    return arb_mat(*array.shape, array.ravel().tolist())


def processes(top: Row, powers: Powers, rows: range) -> Iterator[Process]:
    """Yield the process of each of these rows, from the last one up. ``powers`` must cover all places."""
    above = list(islice(splines(top, powers, arb(1)), rows.stop))
    below = np.empty((0, top[0]), object)
    for i in track(range(len(top) - 1, rows.start - 1, -1), "probabilities"):
        functions = np.full((len(below) + 1, below.shape[1] + 1), arb(), object)
        functions[0] = arb(1)
        if len(below):
            terms = below * powers[i + 1][: below.shape[1]]
            if powers[i + 1][1] < 1:  # sums from the small end keep the functions apart, and save digits
                functions[1:, :-1] = terms[:, ::-1].cumsum(1)[:, ::-1]
            else:
                functions[1:, 1:] = terms.cumsum(1)
        below = functions
        if i in rows:
            yield Process(top, i, above[i], below)


def cost_of_one_row(top: Row, bits: float) -> Cost:
    """Predict the cost of one row's ``Process``, in balls of so many bits."""
    n, places = len(top), top[0] + len(top)
    held = sum(_values(top, i) for i in range(n)) + 7 * n * places
    seconds = timings.SPLINE_VALUE * n**2 * places / 4 + _product_seconds(bits) * n**2 * (places + n) / 2
    return Cost(WHAT, held * (100 + bits / 8), seconds + cost_of_total(top, bits).seconds)


def cost_of_means(top: Row, bits: float) -> Cost:
    """Predict the cost of all ``processes`` and their means, which take characteristic polynomials."""
    n, places = len(top), top[0] + len(top)
    products = n**3 / 3 * places + n**4 / 4
    for i in range(1, n):
        crossing = (_values(top, i) - (n - i)) / places + 1  # the mean number of splines
        products += places * crossing**4 / 4
    cost = cost_of_one_row(top, bits)
    seconds = timings.PROCESS_PLACE * n * places + _product_seconds(bits) * products
    return cost._replace(seconds=cost.seconds + seconds)


def _product_seconds(bits: float) -> float:
    return timings.PROCESS_PRODUCT * _slowdown(bits)


def _slowdown(bits: float) -> float:
    """Predict how many times as long a product of numbers with so many bits takes as one of short numbers."""
    return float(1 + (bits / 700) ** 1.5)


def weyl_exponents(top: Row) -> dict[int, int]:
    """Return the exponent of each 1 - q**k in the q-analogue of Weyl's formula, which sums q**rank."""
    places = np.array(top) - np.arange(len(top))
    gaps, times = np.unique(np.subtract.outer(places, places), return_counts=True)
    exponents = Counter(dict(zip(gaps.tolist(), times.tolist())))
    exponents.subtract({k: len(top) - k for k in range(1, len(top))})
    return {k: exponent for k, exponent in exponents.items() if k > 0 and exponent}


def weyl(top: Row, q: Any) -> Any:
    """Evaluate that formula, or its limit at q = 1."""
    return product((k * q if q == 1 else 1 - q**k) ** exponent for k, exponent in weyl_exponents(top).items())


def rank_sizes(top: Row, height: int, bits: int, budget: Budget) -> list[int]:
    """Expand that formula as a power series, whose upper half mirrors the lower. The count has ``bits``."""
    what = f"a list of {height + 1:,} rank sizes"
    cost = Cost(what, 2 * height * (48 + bits / 4))
    budget.check(cost)
    exponents = Counter(weyl_exponents(top))
    each = timings.FOREST_NUMBER + timings.TREE_ADDED_BYTE * bits / 8
    with budget.spent_on(cost._replace(seconds=sum(map(abs, exponents.values())) * height / 2 * each)):
        series = np.zeros(height // 2 + 1, object)
        series[0] = 1
        for k in track(list(exponents.elements()), "multiplying"):
            series[k:] = series[k:] - series[:-k]
        for k in track(list((-exponents).elements()), "dividing"):
            padded = np.append(series, np.zeros(-len(series) % k, object))
            series = padded.reshape(-1, k).cumsum(0).ravel()[: len(series)]
    return [*series.tolist(), *series[: (height + 1) // 2][::-1].tolist()]
