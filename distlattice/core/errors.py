"""Keep the errors importable here, where tracebacks and pickles name them. See ``support.errors``."""

from ..support.errors import DistLatticeError as DistLatticeError
from ..support.errors import FormatError as FormatError
from ..support.errors import InfeasibleError as InfeasibleError
from ..support.errors import LimitError as LimitError
from ..support.errors import NotDistributiveError as NotDistributiveError
from ..support.errors import NotPlaneBipartiteError as NotPlaneBipartiteError
from ..support.errors import NotTileableError as NotTileableError
