"""Count and list the words of a ``Quotient``."""

from collections.abc import Iterable, Iterator

import numpy as np

from ...support.arrays import ranges
from ...support.jit import Array
from ...support.work import Budget, Cost
from ..counting.sums import Factors, along_layers
from ..diagram import layers as diagram
from ..diagram import prefixes
from ..diagram.census import Census
from .quotient import Quotient

HELD = 2**24  # bytes of prefixes that a listing works on at a time


def counts(quotients: Iterable[Quotient], budget: Budget) -> list[int]:
    """Count the words of each quotient.

    The early checks of all quotients come before the first count, so that their refusals do not wait for it.
    """
    sums, censuses = [], []
    for quotient in quotients:
        quotient = quotient.select(diagram.narrowest(quotient.outline)[0])
        sums.append((quotient, passing := 32 + quotient.outline.size // 4))  # the bytes of a partial sum
        if quotient.outline.size > diagram.WINDOW // 2:
            tally = diagram.Tally(budget, quotient.outline.size, passing, 0, "")
            censuses.append(Census(quotient.outline, quotient, tally))
            censuses[-1].check_middle()
    forecasts = [census.tally.foresee(census.system, census.rules) for census in censuses]
    for census, widths in zip(censuses, forecasts):
        census.check_likeliest(widths)
    found = []
    for quotient, passing in sums:
        layers = diagram.layers(quotient.outline, budget, passing, quotient=quotient)
        found.append(int(along_layers(quotient.outline, layers, Factors())))
    return found


def batches(quotient: Quotient, budget: Budget) -> Iterator[Array]:
    """Return the symmetric words in batches, in lexicographic order, with a letter for each site.

    The budget is checked at once, but the words are made only as they are asked for.
    """
    start = prefixes.start(quotient.outline)
    per_row = start.nbytes * (len(quotient.outline.free) + 1)
    budget.check(Cost("listing the symmetric elements", per_row))
    return _depth_first(quotient, start, min(HELD, budget.memory) // (per_row + 1) + 1)


def _depth_first(quotient: Quotient, start: Array, rows: int) -> Iterator[Array]:
    """Yield batches of words, by extending at most ``rows`` prefixes at a time, depth first.

    As in the decision diagram, a prefix is held as the interval of the words that begin with it. The prefix
    is a whole word once the two ends of its interval are equal.
    """

    def children(nodes: Array, k: int) -> Iterator[Array]:
        parent, letter = ranges(*prefixes.choices(nodes[:, k], quotient.span(k)))
        for at in range(0, len(parent), rows):
            letters, which = np.unique(letter[at : at + rows], return_inverse=True)
            bounds = prefixes.bounds(quotient, k, letters, letters, slice(None), nodes.dtype)
            yield prefixes.tightened(nodes, parent[at : at + rows], bounds, which)

    stack = [iter([start])]
    while stack:
        if (nodes := next(stack[-1], None)) is None:
            stack.pop()
        elif len(open_ := np.flatnonzero((nodes[:, :, 0] + nodes[:, :, 1]).any(0))):
            stack.append(children(nodes, int(open_[0])))
        else:
            yield quotient.expanded(nodes[:, :, 0])
