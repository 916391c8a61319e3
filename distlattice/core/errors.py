"""Keep the errors importable here, where tracebacks and pickles name them. See ``support.errors``."""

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
