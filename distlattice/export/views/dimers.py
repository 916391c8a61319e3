"""What the views of tilings and of matchings share."""

from typing import Any

import numpy as np

from ...planar.element import Dimers, spelled
from ...planar.engine import DimerEngine
from ...support.jit import Array
from .view import View, panel


class DimerView(View):
    def caption(self, obj: Any) -> str:
        return spelled(obj) if isinstance(obj, Dimers) else ""

    def flip_data(self, engine: DimerEngine[Any], size: Array, sites: Array) -> dict[str, Any]:
        """Tell the explorer where each site lies, and which letters decide each tile or edge."""
        ends = np.stack(engine.ends(), 1)
        ends[:, :2][ends[:, :2] == engine.system.size] = -1  # the page's number for the outside
        return panel(size, engine.from_encoding(sites.T).T, pairs=ends)
