"""Keep ``Arcs`` importable here, because released pickles of irreducibles name it by this path."""

from ..support.arrays import Arcs as Arcs
