"""All alternating sign matrices and all patterns, from their definitions. Nothing here uses the engine.

Each search yields the values of the variables. ``low`` and ``high`` limit these, unless they are None.
"""

from collections.abc import Callable, Iterable, Iterator

Limits = list[int] | None


def corner_sums(n: int, low: Limits, high: Limits) -> Iterator[list[int]]:
    """Fill a matrix with 0, 1 and -1, each row from the right, so that the signs alternate in every line."""

    def sums(entries: list[int], row: int) -> list[int]:
        """Add up the columns of the rows before ``row``. They run from the right."""
        return [sum(entries[k : row * n : n]) for k in range(n)]

    def following(entries: list[int]) -> Iterator[int]:
        row, k = divmod(len(entries), n)
        across, down = sum(entries[row * n :]), sum(entries[k::n])
        for entry in -1, 0, 1:
            alternates = across + entry in (k == n - 1, 1) and down + entry in (row == n - 1, 1)
            if alternates and low and high and row < n - 1 and k < n - 1:
                at, corner = row * (n - 1) + n - 2 - k, sum(sums(entries, row)[: k + 1]) + across + entry
                alternates = low[at] <= corner <= high[at]
            if alternates:
                yield entry

    for entries in _completed([], n * n, following):
        tops = [sums(entries, row) for row in range(1, n)]
        yield [sum(top[: n - col]) for top in tops for col in range(1, n)]


def patterns(top_row: tuple[int, ...], low: Limits, high: Limits) -> Iterator[list[int]]:
    """Fill a triangle in reading order, each entry between the two above it."""
    n = len(top_row)
    back = [length + 1 for length in range(n, 0, -1) for _ in range(length)]  # to the entry above on the left

    def following(entries: list[int]) -> range:
        at = len(entries)
        most, least = entries[at - back[at]], entries[at - back[at] + 1]
        return range(max(least, low[at]) if low else least, (min(most, high[at]) if high else most) + 1)

    return _completed(list(top_row), len(back), following)


def _completed(
    start: list[int], length: int, following: Callable[[list[int]], Iterable[int]]
) -> Iterator[list[int]]:
    """Extend a list to this length in all ways, depth first. ``following`` gives the next item's choices."""
    stack = [start]
    while stack:
        if len(prefix := stack.pop()) == length:
            yield prefix
        else:
            stack += ([*prefix, item] for item in following(prefix))
