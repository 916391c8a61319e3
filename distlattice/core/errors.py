"""A released path: tracebacks and pickles name the errors here. They are defined in ``support.errors``."""

from ..support.errors import (
    DistLatticeError,
    FormatError,
    InfeasibleError,
    LimitError,
    NotDistributiveError,
    NotPlaneBipartiteError,
    NotTileableError,
)

__all__ = [
    "DistLatticeError",
    "FormatError",
    "InfeasibleError",
    "LimitError",
    "NotDistributiveError",
    "NotPlaneBipartiteError",
    "NotTileableError",
]
