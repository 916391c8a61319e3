"""Samples and probabilities of plane graphs that are no part of a grid."""

import math
import runpy
from pathlib import Path

import distlattice as dl
from distlattice.core.elements import engine_of

FAMILIES = runpy.run_path(Path(__file__).parents[1] / "tests/helpers/graphs.py")


def lattice(family, *sizes):
    return dl.MatchingLattice(FAMILIES[family](*sizes))


def afresh(L):
    """The uniform distribution, with the choice of a method and the drawing into a diamond still to come."""
    vars(L).pop("_keeper", None)
    vars(engine_of(L)).pop("drawings", None)
    return L.distribution()


def sample(*graph):
    L = lattice(*graph)
    return lambda: L.bottom < afresh(L).sample(1) < L.top


def probabilities(*graph):
    L = lattice(*graph)
    edges = len(L.bottom.edges)
    return lambda: math.isclose(afresh(L).probabilities().sum(), edges)
