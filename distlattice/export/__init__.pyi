# The public names. Type checkers read this file, and so does lazy_loader at run time.

from .dot import to_pydot as to_pydot
from .graph_reading import read_graph as read_graph
from .writing import plot as plot
from .writing import write as write
