"""What a notebook shows: a picture where that is quick, and else nothing, so that it shows the ``repr``."""

from ..matching.matching import Matching
from ..support.errors import LimitError
from ..tiling import Region, Tiling
from .pictures.faces import FEW
from .writing import render


def svg(obj: object) -> str | None:
    limits = {"max_cells": 40_000} if isinstance(obj, Region | Tiling | Matching) else {"max_nodes": FEW}
    try:
        return render(obj, ".svg", **limits).decode()
    except LimitError:
        return None
