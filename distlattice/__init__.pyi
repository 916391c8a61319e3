# The public names. Type checkers read this file, and so does lazy_loader at run time.

from . import birkhoff as birkhoff
from . import chemistry as chemistry
from . import export as export
from . import tiling as tiling
from .birkhoff import IdealLattice as IdealLattice
from .constraints.lattice import ConstraintLattice as ConstraintLattice
from .constraints.matrices import alternating_sign_matrices as alternating_sign_matrices
from .constraints.patterns import gelfand_tsetlin_patterns as gelfand_tsetlin_patterns
from .core.lattice import DistributiveLattice as DistributiveLattice
from .cuts.lattice import MinCutLattice as MinCutLattice
from .formats.graph_reading import read_graph as read_graph
from .formats.plane.boundary_edges import benzenoid as benzenoid
from .formats.plane_reading import read_plane_graphs as read_plane_graphs
from .matching.lattice import MatchingLattice as MatchingLattice
from .matching.lattice import count_matchings as count_matchings
from .matching.matching import Matching as Matching
from .stable.lattice import StableMatchingLattice as StableMatchingLattice
from .support.errors import DistLatticeError as DistLatticeError
from .support.errors import FormatError as FormatError
from .support.errors import FormatWarning as FormatWarning
from .support.errors import InfeasibleError as InfeasibleError
from .support.errors import LimitError as LimitError
from .support.errors import NotDistributiveError as NotDistributiveError
from .support.errors import NotPlaneBipartiteError as NotPlaneBipartiteError
from .support.errors import NotTileableError as NotTileableError
from .support.progress import show_progress as show_progress
from .tiling import Region as Region
from .tiling import Tiling as Tiling
from .tiling import TilingLattice as TilingLattice
from .tiling import aztec_diamond as aztec_diamond
from .tiling import count_tilings as count_tilings
from .tiling import hexagon as hexagon
from .tiling import parse_region as parse_region
from .tiling import read_region as read_region
from .tiling import read_tiling as read_tiling
from .tiling import rectangle as rectangle
from .tiling import trapezoid as trapezoid

__version__: str
