"""A user's costs, checked, as an exact gain for each flip. The total cost is linear in the letters."""

import math
from typing import Any

import numpy as np

from ...support.errors import DistLatticeError, brief
from ...support.jit import Array
from ...support.reals import NotReal, Number, common_scale, real
from .given import along
from .parts import Parts


def gains(parts: Parts, costs: Any, size: int) -> Array:
    """Return, for each of ``size`` sites, how much a flip up lowers the cost, in some common unit.

    The array has Python's integers.
    """
    values = along(parts, costs, "cost", 0).tolist()
    whole = common_scale([_cost(parts, place, value) for place, value in enumerate(values)])[0]
    (u, v, _), found = parts.ends(), np.zeros(size + 1, object)
    np.subtract.at(found, u, whole)
    np.add.at(found, v, whole)
    return found[:-1]


def _cost(parts: Parts, place: int, value: Any) -> Number:
    try:
        number = value if type(value) is int else real(value)
        if not isinstance(number, float) or math.isfinite(number):
            return number
        problem = "finite"
    except NotReal as wanted:
        problem = str(wanted)
    name = f"the cost of the {parts.kind} {brief(parts.name(place))}"
    raise DistLatticeError(f"{name} must be {problem}, not {brief(value)}")
