"""The order of irreducibles as arrays, numbered along one of its linear extensions."""

from typing import NamedTuple

import numpy as np

from ...support.jit import Array
from ...support.searches import levels
from ...support.work import Budget, Cost
from ..listing import covers
from ..system import System

BYTES = 600  # for an irreducible with its covers and its key, as Python holds them


class Order(NamedTuple):
    """The irreducibles and their covers. The i-th is the least word with ``w[position[i]] >= letter[i]``."""

    position: Array
    letter: Array
    lower: Array  # the two ends of each cover
    upper: Array

    @property
    def size(self) -> int:
        return len(self.position)


def sorted_order(system: System, budget: Budget) -> Order:
    height = system.height
    budget.check(Cost(f"the order of {height:,} irreducibles", BYTES * height))
    (position, letter), (lower, upper) = covers.irreducibles(system), covers.irreducible_covers(system)
    turn = np.argsort(levels(height, lower, upper), kind="stable")
    number = np.argsort(turn)
    return Order(position[turn], letter[turn], number[lower], number[upper])
