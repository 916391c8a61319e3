"""The default of each limit. The keyword argument of the same name, in lower case, raises it."""

MAX_CELLS = 16_000_000
MAX_BYTES = 2**28  # of an input file
MAX_MEMORY = 2**30  # bytes for a decision diagram, a determinant or an array of results
MAX_NODES = 250_000  # of a networkx graph
MAX_IRREDUCIBLES = 2_000_000  # nodes of an order of irreducibles; the keyword is max_nodes
MAX_VERIFIED = 50_000  # elements that `verify` holds three times over
MAX_LAID_OUT = 1_000  # nodes of a picture
MAX_DRAWN = 250_000  # cells of a picture
MAX_EXPLORED = 30_000  # irreducibles, and cells, of the explorer page
MAX_CHAIN_SWEEPS = 2**23  # expected for a random maximal chain; the keyword is max_sweeps
MAX_STEPS = 2**31  # additions predicted for a count of multichains
MAX_NESTING = 64  # of JSON; fixed
QUICK_MEMORY = 2**25  # for a count that is only nice to have; fixed
