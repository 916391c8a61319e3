"""The cheapest word under a user's costs. The total cost is linear in the letters."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from ...support.errors import DistLatticeError, brief
from ...support.flows.forest import BITS
from ...support.jit import Array
from ...support.reals import NotReal, Number, common_scale, in_fixed_point, native, real
from ..system import System
from .given import along
from .optimum import best_word, candidates
from .parts import Parts


def cheapest_word(system: System, parts: Parts, given: Any) -> Array:
    """Return the least of the words whose parts cost least.

    Floats are rounded first. As a rule that settles nearly all letters, and only the parts at the others
    need exact arithmetic.
    """
    costs = _checked(parts, along(parts, given, "cost", 0))
    u, v, _ = parts.ends()
    if costs.dtype == object:
        return best_word(system, _gains(system.size, u, v, common_scale(costs.tolist())[0]))
    rounded, error = in_fixed_point(costs, BITS - 1)  # a cost counts at both ends of its part
    gains = _gains(system.size, u, v, rounded)
    if not error:
        return best_word(system, gains)
    frame = candidates(system, gains, 2 * error)
    site = np.append(frame.site, frame.system.size)
    open_ = np.flatnonzero(site[u] != site[v])
    exact = common_scale(costs[open_].tolist())[0]
    gains = _gains(frame.system.size, site[u[open_]], site[v[open_]], exact)
    return frame.values(best_word(frame.system, gains))


def _gains(size: int, u: Array, v: Array, costs: Array) -> Array:
    """Say how much a flip up at each site lowers the cost. A part comes with u, and goes with v."""
    gains = np.zeros(size + 1, costs.dtype)
    np.subtract.at(gains, u, costs)
    np.add.at(gains, v, costs)
    return gains[:-1]


def _checked(parts: Parts, values: Array) -> Array:
    """Give the costs as 64-bit numbers if those hold them, or raise an error that names a bad one."""
    costs = native(values)
    if costs is not None and np.isfinite(costs).all():
        return costs
    return np.array([_cost(parts, place, value) for place, value in enumerate(values.tolist())], object)


def _cost(parts: Parts, place: int, value: Any) -> Number:
    if isinstance(value, np.longdouble) and np.isfinite(value):
        return Fraction(*value.as_integer_ratio())
    try:
        number = value if type(value) is int else real(value)
        if not isinstance(number, float) or math.isfinite(number):
            return number
        problem = "finite"
    except NotReal as wanted:
        problem = str(wanted)
    name = f"the cost of the {parts.kind} {brief(parts.name(place))}"
    raise DistLatticeError(f"{name} must be {problem}, not {brief(value)}")
