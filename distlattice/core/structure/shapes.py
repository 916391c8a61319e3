"""Orders that are Young diagrams, whose linear extensions are the standard tableaux."""

from collections import Counter

from ...support.jit import Array


def hooks(size: int, lower: Array, upper: Array) -> list[int] | None:
    """Give the hook lengths, if the order is a Young diagram with its corner at the bottom, and else None.

    The elements must be numbered along a linear extension. Each finds its cell from its lower covers.
    """
    under: list[list[int]] = [[] for _ in range(size)]
    for a, b in zip(lower.tolist(), upper.tolist()):
        under[b].append(a)
    cells, taken = [(0, 0)], {(0, 0)}
    for covers in under[1:]:
        if len(below := sorted(cells[a] for a in covers)) not in (1, 2):
            return None
        row, col = below[0]
        cell = (row + 1, col) if covers[1:] or row or (not col and (0, 1) in taken) else (0, col + 1)
        before = [one for one in ((cell[0] - 1, cell[1]), (cell[0], cell[1] - 1)) if min(one) >= 0]
        if cell in taken or below != before:
            return None
        cells.append(cell)
        taken.add(cell)
    rows, cols = map(Counter, zip(*cells))
    return [rows[row] - col + cols[col] - row - 1 for row, col in cells]
