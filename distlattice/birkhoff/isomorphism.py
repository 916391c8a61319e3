"""Whether two lattices are isomorphic, which they are exactly when their orders of irreducibles are.

Colour the irreducibles of both, and split the colours until those of one colour have equally many upper and
lower covers of each colour. What is still alike falls into independent parts. Within a part, try each image
for one irreducible, and split again. No hash is compared, so the answer is exact.
"""

from collections import Counter, defaultdict
from collections.abc import Generator, Iterator
from typing import Any

from ..core.elements import engine_of
from ..core.lattice import DistributiveLattice
from ..core.listing import covers
from ..support.limits import MAX_NODES, Size, amount, check_count

Colours = dict[int, int]  # of the nodes that are still to be matched
Search = Generator[tuple[Colours, int], bool, bool]  # it yields arguments for `search`, and gets answers


def is_isomorphic(
    L: DistributiveLattice[Any], M: DistributiveLattice[Any], *, max_nodes: Size = MAX_NODES
) -> bool:
    """Decide whether two lattices are isomorphic, without listing either.

    Parameters
    ----------
    L, M : DistributiveLattice
        Lattices of any kinds, or intervals.
    max_nodes : int
        The most irreducibles that there may be.

    Returns
    -------
    bool
        Whether some bijection between them keeps the order in both directions.

    Raises
    ------
    LimitError
        If the two heights are equal and pass ``max_nodes``.

    Examples
    --------
    >>> import distlattice as dl
    >>> is_isomorphic(dl.TilingLattice(dl.hexagon(2, 3, 4)), dl.TilingLattice(dl.hexagon(4, 3, 2)))
    True
    """
    systems, max_nodes = (engine_of(L).system, engine_of(M).system), amount(max_nodes, "max_nodes")
    if (size := L.height) != M.height:
        return False
    what = f"each order of irreducibles has {size:,} elements"
    check_count(size, max_nodes, "max_nodes", what)
    pair = Pair(size)
    for offset, system in zip((0, size), systems):
        for lower, upper in zip(*((end + offset).tolist() for end in covers.irreducible_covers(system))):
            pair.up[lower].append(upper)
            pair.down[upper].append(lower)
    return size == 0 or pair.decide()


class Pair:
    """Two digraphs of one size, side by side: the nodes of the second follow those of the first."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.up: list[list[int]] = [[] for _ in range(2 * size)]
        self.down: list[list[int]] = [[] for _ in range(2 * size)]

    def decide(self) -> bool:
        """Return whether the two digraphs are isomorphic.

        The searches wait on a stack of their own, since they may nest deeper than Python's calls can.
        """
        stack, answer = [self.search(dict.fromkeys(range(2 * self.size), 0), 0)], None
        while stack:
            try:
                stack.append(self.search(*(next(stack[-1]) if answer is None else stack[-1].send(answer))))
                answer = None
            except StopIteration as stop:
                stack.pop()
                answer = stop.value
        return bool(answer)

    def search(self, colours: Colours, new: int) -> Search:
        """Decide whether an isomorphism keeps these colours. Only the colour ``new`` may split others."""
        if (sizes := self.refine(colours, new)) is None:
            return False
        kinds: dict[tuple[int, ...], tuple[list[list[int]], list[list[int]]]] = defaultdict(lambda: ([], []))
        for part in self.parts(colours, sizes):
            kinds[tuple(sorted(map(colours.__getitem__, part)))][part[0] >= self.size].append(part)
        if any(len(ours) != len(theirs) for ours, theirs in kinds.values()):
            return False
        for ours, theirs in kinds.values():
            for part in ours:
                for i in reversed(range(len(theirs))):
                    if (yield from self.matches(part, theirs[i], colours)):
                        del theirs[i]
                        break
                else:
                    return False
        return True

    def matches(self, ours: list[int], theirs: list[int], colours: Colours) -> Search:
        """Decide whether an isomorphism takes one part to the other, by trying each image of one node."""
        sizes = Counter(map(colours.__getitem__, ours))
        if len(sizes) == len(ours):
            return True
        rarest, new = min((size, colour) for colour, size in sizes.items() if size > 1)[1], max(sizes) + 1
        node = next(v for v in ours if colours[v] == rarest)
        for image in (v for v in theirs if colours[v] == rarest):
            if (yield {v: colours[v] for v in ours + theirs} | {node: new, image: new}, new):
                return True
        return False

    def refine(self, colours: Colours, new: int) -> dict[int, int] | None:
        """Split the colours in place, until nodes of one colour have equally many covers of each colour.

        Return how many nodes each colour has in one digraph, or None if the two digraphs differ in that. The
        largest piece of a split keeps its colour and does not wait again, so a node waits O(log n) times.
        """
        cells, waiting, fresh = defaultdict[int, set[int]](set), [new], max(colours.values())
        for v, colour in colours.items():
            cells[colour].add(v)
        while waiting:
            splitter = list(cells[waiting.pop()])
            for side in self.up, self.down:
                touched: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
                for u, hits in Counter(u for v in splitter for u in side[v] if u in colours).items():
                    touched[colours[u]][hits].append(u)
                for colour, by_hits in touched.items():
                    for piece in _smaller_pieces(cells[colour], list(by_hits.values())):
                        if 2 * sum(v < self.size for v in piece) != len(piece):
                            return None
                        cells[colour].difference_update(piece)
                        waiting.append(fresh := fresh + 1)
                        cells[fresh] = set(piece)
                        colours.update(dict.fromkeys(piece, fresh))
        return {colour: len(cell) // 2 for colour, cell in cells.items()}

    def parts(self, colours: Colours, sizes: dict[int, int]) -> Iterator[list[int]]:
        """Yield the connected components of the nodes that still have several possible images.

        If all edges between two colours are present, they restrict no image, and so connect nothing here.
        """
        seen = {v for v, colour in colours.items() if sizes[colour] == 1}
        for first in colours:
            if first in seen:
                continue
            seen.add(first)
            part = [first]
            for v in part:
                for side in self.up, self.down:
                    hits = Counter(colours[u] for u in side[v] if u in colours)
                    for u in side[v]:
                        if u in colours and u not in seen and hits[colours[u]] < sizes[colours[u]]:
                            seen.add(u)
                            part.append(u)
            yield part


def _smaller_pieces(cell: set[int], touched: list[list[int]]) -> list[list[int]]:
    """Return all pieces of a split cell but a largest one.

    The pieces are those in ``touched``, and the rest of the cell. The time does not depend on the size of
    that rest.
    """
    touched.sort(key=len)
    rest = len(cell) - sum(map(len, touched))
    if rest >= len(touched[-1]):
        return touched
    return touched[:-1] + ([list(cell.difference(*touched))] if rest else [])
