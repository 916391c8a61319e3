"""What a notebook shows: a picture where that is quick, and else nothing, so that it shows the ``repr``."""

from ..support.errors import LimitError
from .diagrams.faces import FEW, QUICK_CELLS
from .views import drawn_by
from .writing import render


def svg(obj: object) -> str | None:
    limits = {"max_cells": QUICK_CELLS} if drawn_by(obj) else {"max_nodes": FEW}
    try:
        return render(obj, ".svg", **limits).decode()
    except LimitError:
        return None
