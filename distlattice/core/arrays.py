"""A released path: pickles of a lattice's irreducibles name ``Arcs`` here."""

from ..support.arrays import Arcs

__all__ = ["Arcs"]
