"""How a notebook gets the picture of an object, although pictures are made in a higher layer.

The top of the package sets ``draw``, and the objects call ``notebook_svg``.
"""

from collections.abc import Callable

draw: Callable[[object], str | None] | None = None


def notebook_svg(obj: object) -> str | None:
    """Give the picture of an object as SVG, or None if it has none."""
    return draw(obj) if draw else None
