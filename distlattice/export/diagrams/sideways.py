"""A diagram whose ranks are columns from left to right, for an order with many long names in a rank."""

import numpy as np

from ...support.jit import Array
from ..posets import Poset
from .layout import Layout, lay_out

WIDEST = 1500  # points, which an upright diagram may always take
GAP = 6  # points between the nodes of a column
RUN = 1 / 8  # the gap between columns, for each point of the longest column
LEAST_RUN, MOST_RUN = 40, 300  # points
STUB = 10  # points for which an edge runs level beside a column
HEAD = np.array([(0, 0), (-7, 2.8), (-7, -2.8)])


def is_too_wide(poset: Poset, sizes: Array) -> bool:
    """Say whether an upright diagram would be very wide, and over twice as long as one that lies sideways."""
    rows = [sizes[row] for row in poset.rows()]
    width = max((row[:, 0].sum() for row in rows), default=0)
    across = sum(row[:, 0].max() + LEAST_RUN for row in rows)
    return bool(
        width > WIDEST and width > 2 * max(across, *(row[:, 1].sum() + GAP * len(row) for row in rows))
    )


def sideways(
    poset: Poset, sizes: Array, gaps: tuple[float, float], limit: int, dot: float | None
) -> tuple[Layout, list[Array]]:
    """Lay out the nodes, with at least these ``gaps`` in and between columns, and give each edge's course.

    An edge runs level within a column, so that it passes no wider node. It ends at the side of its upper
    node, or at the rim of a ``dot``.
    """
    ranks, rows = np.array(poset.ranks, np.intp), poset.rows()
    widths = np.array([sizes[row, 0].max() for row in rows])[ranks]
    longest = max(((sizes[row, 1] + GAP).sum() for row in rows), default=0)
    run = max(gaps[1], float(np.clip(RUN * longest, LEAST_RUN, MOST_RUN)))
    upright = lay_out(
        poset, np.stack([sizes[:, 1], widths + 2 * STUB], 1), (max(GAP, gaps[0]), run), limit, "ports"
    )

    def turned(points: Array) -> Array:
        return np.stack([upright.height - points[:, 1], points[:, 0]], 1)

    centres, reach = turned(upright.centres), widths / 2 + STUB
    tips = centres - np.outer(sizes[:, 0] / 2 if dot is None else np.full(len(sizes), dot), (1, 0))
    courses = [
        np.vstack([centres[edge[0]], turned(upright.course(edge, reach)), tips[edge[1]]])
        for edge in poset.edges
    ]
    return Layout(upright.height, upright.width, centres, {}), courses


def arrowheads(courses: list[Array]) -> Array:
    """Give a head for each node at which edges end, since nothing else shows which side is the upper one."""
    tips = np.unique(np.array([course[-1] for course in courses]).reshape(-1, 2), axis=0)
    return np.asarray(tips[:, None] + HEAD)
