"""Birkhoff's theorem in both directions: a distributive lattice is the lattice of ideals of an order."""

from .ideal_lattice import IdealLattice, ideals
from .irreducibles import from_ideal, irreducible_order, to_ideal
from .isomorphism import is_isomorphic
from .recognition import Representation, is_distributive, represent
from .verification import Report, verify

__all__ = [
    "IdealLattice",
    "Report",
    "Representation",
    "from_ideal",
    "ideals",
    "irreducible_order",
    "is_distributive",
    "is_isomorphic",
    "represent",
    "to_ideal",
    "verify",
]
