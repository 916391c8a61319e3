"""What the views of tilings and of matchings share."""

from typing import Any

import numpy as np

from ...core.engine import Engine
from ...planar.element import Dimers, spelled
from ...support.jit import Array
from .view import View, panel


class DimerView(View):
    def caption(self, obj: Any) -> str:
        return spelled(obj) if isinstance(obj, Dimers) else ""

    def flip_data(self, engine: Engine[Any], size: Array, sites: Array) -> dict[str, Any]:
        """Tell the explorer where each site lies, and which letters decide each tile or edge."""
        ends = np.stack(engine.parts.ends(), 1)
        ends[:, :2][ends[:, :2] == engine.system.size] = -1  # the page's number for the outside
        return panel(size, engine.origin.from_encoding(sites.T).T[engine.frame.leaders], pairs=ends)
