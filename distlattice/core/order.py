"""A released path: pickles of a lattice's irreducibles name their class here."""

from .elements import Irreducibles

__all__ = ["Irreducibles"]
