"""What tilings and matchings show alike: numbers in rings, flips, and a chosen site. Sizes are in edges."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...support.jit import Array
from ..colours import CRIMSON, INK, PAPER
from ..style import Style
from .scene import Discs, Labels, Scene, Shapes

ARROW = np.array([(0, -0.27), (0.25, 0.17), (-0.25, 0.17)])
RING = Discs("site", np.empty(0), 0.24, PAPER, INK, 0.06)
DIGIT = 0.3


def growth(style: Style, unit: float) -> float:
    """Say how much larger than usual a ring must be, for its text to have the user's size."""
    return style.font_size / (DIGIT * unit) if style.font_size else 1


def ring(points: Array, grown: float) -> Discs:
    return replace(RING, points=points, radius=RING.radius * grown)


def add_numbers(scene: Scene, role: str, points: Array, values: Iterable[int], grown: float) -> None:
    texts = list(map(str, values))
    scene.add(Labels(role, points, texts, grown * min(DIGIT, 0.62 / max(map(len, texts), default=1))))


def add_arrows(scene: Scene, places: Array, up: Array, down: Array, arrow: Array = ARROW) -> None:
    """Draw an arrow at each place that can flip ``up`` or ``down``."""
    scene.add(Shapes("flip-up", places[up, None] + arrow, PAPER, INK, 0.05))
    scene.add(Shapes("flip-down", places[down, None] - arrow, INK, PAPER, 0.05))


def add_loops(scene: Scene, role: str, lines: Array, width: float) -> None:
    scene.add(Shapes("halo", lines, None, PAPER, width + 0.06), Shapes(role, lines, None, CRIMSON, width))


def add_defining(scene: Scene, places: Array, unit: float) -> None:
    """Mark the site that defines an irreducible, large enough to see in a small picture."""
    radius = max(0.16, 2.8 / unit)
    halo = Discs("halo", places, 1.55 * radius, PAPER, INK, 0.2 * radius)
    scene.add(halo, Discs("defining", places, radius, CRIMSON))
