"""What tilings and matchings show alike: numbers in rings, and arrows for flips. Sizes are in edges."""

from collections.abc import Iterable

import numpy as np

from ...support.jit import Array
from ..colours import INK, PAPER
from .scene import Discs, Labels, Scene, Shapes

ARROW = np.array([(0, -0.27), (0.25, 0.17), (-0.25, 0.17)])
RING = Discs("site", np.empty(0), 0.24, PAPER, INK, 0.06)


def add_numbers(scene: Scene, role: str, points: Array, values: Iterable[int]) -> None:
    texts = list(map(str, values))
    scene.add(Labels(role, points, texts, min(0.3, 0.62 / max(map(len, texts), default=1))))


def add_arrows(scene: Scene, places: Array, flips: tuple[Array, Array], aside: bool) -> None:
    """``flips`` is what ``System.flips`` gives for one word. With ``aside``, they leave room for a number."""
    (up, down), (scale, shift) = flips, (0.6, np.array([0.33, -0.3])) if aside else (1, np.zeros(2))
    scene.add(Shapes("flip-up", places[up[:, 0], None] + ARROW * scale + shift, PAPER, INK, 0.05))
    scene.add(Shapes("flip-down", places[down[:, 0], None] - ARROW * scale + shift, INK, PAPER, 0.05))
