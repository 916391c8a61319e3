"""Refuse a decision diagram early, by counting the edges of its widest layers without the layers before them.

A ``forecast`` can be ten times too low, and a sweep that is a little too wide then runs long before it fails.
But a layer's nodes depend only on the letters that have a constraint across the cut. A sweep over those few
letters finds them all, and on a very wide cut enough of them. So what is refused here would be refused there.
"""

import numpy as np

from ...support.arrays import distinct_rows, ranges
from ...support.jit import Array
from ..system import System
from . import layers as diagram
from . import prefixes
from .prefixes import Rules

NEAR = 32  # a layer is counted if its forecast, times this, would pass the limit
LAYERS = 3  # the most layers that are counted after a forecast
SURPLUS = 3  # a count may hold so many times the edges that the limit allows, since some lead to equal nodes
WIDE = 64  # letters on a cut, beyond which a forecast is slow or stops short
# On a very wide cut, just enough letters vary to pass the limit with two values each, and so many more.
SPARE = 8
MOST_VARIED = 36  # if more letters had to vary, the limit is so high that the count itself would be long
EDGE_BYTES, COPIES = 80, 3  # the memory of a step: for each edge, its indices and so many nodes


class Census:
    """Counts the edges of single layers of one sweep, and checks them against the limits of ``tally``.

    Its checks raise ``LimitError``.
    """

    def __init__(self, system: System, rules: Rules, tally: diagram.Tally) -> None:
        self.system, self.rules, self.tally = system, rules, tally
        self.first, self.last = prefixes.neighbours(system.size, *system.constraints()[:2])
        self.letter_bytes = prefixes.start(system, slice(1)).nbytes
        self.begins: list[int] = []  # of the windows
        self.rows = np.empty(system.size, np.int64)  # the bytes of a node, in each layer
        for begin, end, columns in diagram.windows(self.first):
            self.begins.append(begin)
            self.rows[begin:end] = self.letter_bytes * (len(columns) - np.arange(end - begin))
        self.allowed = tally.budget.memory / tally.edge_bytes(self.rows)  # edges, in each layer

    def check_middle(self) -> None:
        """Count a part of a layer in the middle, if its cut is too wide for a forecast."""
        fixed, ahead = self.cut(self.begins[len(self.begins) // 2])
        if len(fixed) <= WIDE:
            return
        # Vary the letters whose range is nearest to half the greatest range. Where neighbours have equal
        # ranges, the middle values can be rigid.
        room = (self.system.high - self.system.low)[fixed]
        fixed = fixed[np.argsort(-abs(2 * room - room.max()), kind="stable")]
        varied = fixed[-(int(self.allowed[ahead[0]]).bit_length() + SPARE) :]
        if len(varied) <= MOST_VARIED:
            u, v, _ = self.system.constraints()
            beside = np.concatenate([ahead[:1], u[np.isin(v, varied)], v[np.isin(u, varied)]])
            self.check(fixed, ahead[np.isin(ahead, beside)], len(varied))

    def check_likeliest(self, widths: dict[int, float]) -> None:
        """Count the layers that the forecast ``widths`` puts nearest to the limit, if they are near it."""
        if not widths:
            return
        logs = np.interp(np.arange(self.system.size), list(widths), np.log(list(widths.values())))
        likely, end = NEAR * np.exp(logs), min(max(widths) + 2, self.system.size)
        candidates = {*self.begins, *(cut + 1 for cut in widths)}  # a new window has the longest nodes
        near = [k for k in candidates if k < end and likely[k] > self.allowed[k]]
        for k in sorted(near, key=lambda k: self.allowed[k] / likely[k])[:LAYERS]:
            fixed, ahead = self.cut(k)
            self.check(fixed, ahead, len(fixed))

    def cut(self, k: int) -> tuple[Array, Array]:
        """Return the letters before k that have a constraint across the cut, and the letters ahead of it.

        The letters ahead are k itself, and the later letters that have a constraint across the cut.
        """
        own = np.arange(self.system.size)
        return own[(own < k) & (self.last >= k)], own[(own == k) | ((own > k) & (self.first < k))]

    def check(self, fixed: Array, ahead: Array, varied: int) -> None:
        """Count the edges of the layer ``ahead[0]`` from below, and refuse if they pass the limit."""
        k, row = ahead[0], self.letter_bytes * (varied + len(ahead))
        most = int(min(self.tally.budget.memory / (EDGE_BYTES + COPIES * row), SURPLUS * self.allowed[k])) + 1
        edges = least_edges(self.system, self.rules, fixed, ahead, most, varied)
        self.tally.check(edges, 0, int(self.rows[k]))


def least_edges(system: System, rules: Rules, fixed: Array, ahead: Array, most: int, varied: int) -> int:
    """Count the edges that fix ``ahead[0]``, from the nodes that the ``fixed`` letters leave of ``ahead``.

    Only the last ``varied`` of those letters take all their values, and the others one near their middle.
    A step that would have over ``most`` edges drops some nodes. Either leaves a lower bound.
    """
    columns = np.concatenate([fixed, ahead])
    nodes, rules = prefixes.start(system, columns), rules.near(columns)
    # Around the centre of a rotation the very middle is rigid. An offset leaves the varied letters free.
    middle = (system.low[fixed] + system.high[fixed]) // 2 + varied // 3
    for k in range(len(fixed)):
        least, ways = prefixes.choices(nodes[:, 0], rules.span(k))
        if k < len(fixed) - varied:
            least, ways = np.clip(middle[k], least, least + ways - 1), np.ones_like(ways)
        elif (edges := int(ways.sum())) > most:
            kept = np.linspace(0, len(nodes) - 1, len(nodes) * most // edges + 1).astype(np.intp)
            nodes, least, ways = nodes[kept], least[kept], ways[kept]
        parent, letter = ranges(least, ways)
        letters = np.arange(least.min(), letter.max() + 1)
        left = prefixes.bounds(rules, k, letters, letters, slice(k + 1, len(columns)), nodes.dtype)
        nodes = prefixes.tightened(nodes[:, 1:], parent, left, letter - letters[0])
        nodes = nodes.take(distinct_rows(nodes.reshape(len(nodes), -1))[0], 0)
    return int(prefixes.choices(nodes[:, 0], rules.span(len(fixed)))[1].sum())
