"""The seconds that one unit of each kind of work is predicted to take, on one core of an ordinary machine.

A method multiplies them by the size of its job. The result chooses between methods, is checked against
``max_seconds``, and tells a user how long to wait. ``benchmarks/timings.py`` measures each of them again.

A new value can change which method is chosen, and so the samples of a seed.

A kernel takes these numbers as arguments, since numba's cache would not notice a change in this file.
"""

# A sweep of the decision diagram.
DIAGRAM_LAYER = 1.5e-4  # one layer, however few its edges are
DIAGRAM_EDGE = 4e-7  # one edge, however short its node and its value are
DIAGRAM_BYTE = 1.5e-9  # for one edge, 2 bytes of its node or 8 bytes of its value
DIAGRAM_FORECAST = 0.3  # one forecast of the size of a diagram

# The tables of a tree decomposition, and a sum over them.
TREE_BAG = 8e-5  # to plan, fill and sum one bag, however few its rows are
TREE_CONSTRAINT = 2e-7  # to see whether other constraints imply one, where they are many
TREE_ROW = 1e-7  # to fill and sum one row of a bag
TREE_ADDED_BYTE = 5e-10  # one byte of a row's long sum
TREE_MULTIPLIED_BYTE = 2e-8  # one byte of a row's product, where both factors are long enough for an FFT

# Constraints that form a forest.
FOREST_START = 2e-4  # to find the forest, however small the system is
FOREST_LETTER = 6e-7  # to find it and to set up its walk, for each letter
FOREST_NODE = 1.5e-5  # one letter of an exact sum, however few its values are
FOREST_NUMBER = 6e-8  # one value of a letter in such a sum, however short its number is
FOREST_VALUE = 6e-8  # one value of a letter, in a sum under weights
FOREST_DRAW = 2.5e-8  # one step of the bisection that draws a letter

# A listing, up to a place in it.
LISTING_START = 6e-5  # however short the words are
LISTING_SITE = 3e-8  # to begin, for each site
LISTING_WORD = 3e-8  # one word, however short it is
LISTING_BYTE = 3e-10  # one byte of a word

# Sums over all patterns of a top row.
SPLINE_START = 1.5e-5  # the spline of one entry, however few its values are
SPLINE_VALUE = 4e-7  # one value of an entry, in short numbers
PROCESS_PLACE = 1e-5  # one place of one row, for the means
PROCESS_PRODUCT = 1e-7  # one product of two short balls, within a matrix

# Other exact counts.
LEAST_SUM_LETTER = 4e-5  # one free letter of a sum, at least, by the diagram or on a tree
COUNTED_START = 3e-4  # one count, with the steps around it, in the search for a place by counts
SWEEP_STATE = 1e-6  # one state of one layer, in the sweep for Clar covers or a small count
CLAR_CASE = 5e-4  # one case of the six-rings that are no sites, however small the lattice is
CLAR_CASE_SITE = 2e-6  # one site in such a case
MULTICHAIN_STEP = 3e-8  # one addition along a cover, in the sums over a listed lattice
CLIMBING_WORD = 5e-7  # one word, in the count of maximal chains rank by rank
SPLITTING_SET = 1e-6  # one connected set, in their count by splitting

# A random maximal chain. A step is one irreducible or one cover, in one of the sweeps that are predicted.
POLYTOPE_START = 1e-4  # the heat bath on the order polytope of one block, however small the block is
POLYTOPE_STEP = 1e-9  # one step of that bath
BOUNDING_START = 5e-5  # the bounding chain of one block, however small the block is
BOUNDING_SWAP = 4e-9  # one irreducible in one sweep of that chain
DESCENT_COVER = 1e-6  # one cover between the ideals of a thin block, whose chains are counted

# Samples from a diagram or a tree that is built. Each is for one free letter.
WALK_ALONE = 6e-7  # of a sample that is drawn by itself
WALK_BATCH = 1e-5  # of a batch, however few its samples are
WALK_IN_BATCH = 4e-8  # of each sample in a batch, on a tree or under weights
LOTTERY_IN_BATCH = 2e-7  # of each uniform sample in a batch, in a diagram

SAMPLER_START = 1e-4  # to begin the shuffles or the couplings of one call

# Coupling from the past.
COUPLING_EPOCH = 2.2e-5  # to seed and to begin one epoch of one sample
COUPLING_UPDATE = 7e-9  # one site in one sweep, for one sample
COUPLING_LANE_UPDATE = 1.7e-8  # one site in one sweep, for the samples of all 64 lanes together
COUPLING_BATH_UPDATE = 2e-8  # one site in one sweep of a heat bath
COUPLING_PLANE_SWEEP = 1.5e-7  # one sweep in planes of bits, however small they are
COUPLING_PLANE_BIT = 8e-11  # one bit of the planes in one sweep
COUPLING_COIN = 6e-9  # one biased coin, which a sample under weights draws for each site in each sweep

# Annealing, for an estimate. Each is for all 64 chains together.
ANNEALING_SITE = 1e-7  # one site in one sweep: about half of this with AVX-512, and twice with AVX2
ANNEALING_CONSTRAINT = 6e-9  # one constraint in one sweep

# Shuffling. A diamond of order n has n**2 blocks. All orders up to n have n**2 / 2 rows and n**3 / 3 blocks.
FITTING_START = 7e-4  # to fit a region into diamonds, at least
FITTING_BLOCK = 5e-8  # likewise, for one block of the diamond
DRAWING_START = 5e-3  # to load what the drawing of a graph needs, which small graphs are spared
DRAWING_PIECE = 5e-4  # one attempt to draw a piece of a graph on the grid, however small the piece is
DRAWING_EDGE = 3e-7  # one edge in such an attempt
DRAWING_SWEEP = 3e-9  # one edge in a sweep that smooths the attempt's potential
SHUFFLING_PIECE = 1e-4  # one piece, once for all samples
SHUFFLING_FACE = 6e-8  # the values of one block of the diamond, before a descent
SHUFFLING_RATIO = 9e-10  # one block of any order in a descent, which fair coins do not need
SHUFFLING_SAMPLE = 1e-7  # one piece of one sample
SHUFFLING_ROW = 1e-8  # one row of any order in one sample
SHUFFLING_BLOCK = 1.5e-10  # one block of any order in one sample, unless the coins are fair
SHUFFLING_FAIR_BLOCK = 5e-11  # the same with fair coins
SHUFFLING_SPREAD = 6e-10  # one block of any order, for all probabilities
SHUFFLING_LETTER = 2e-8  # one free letter of a sample's word, which is read off the shuffled tiling

# Kasteleyn's determinant on integers: the elimination, and then the determinant of each diagonal block.
ELIMINATION_STEP = 3e-6  # one step, however few the parameters are
ELIMINATION_PARAMETER = 1.5e-7  # the coefficient of one parameter in one step
ELIMINATION_BIT = 4e-11  # one bit of such a coefficient
BLOCK_START = 1e-5  # one block that has a parameter
BLOCK_PRODUCT = 2.6e-10  # for one prime, one of the n**3 products in a block of n rows
BLOCK_ENTRY = 1.2e-7  # for one prime, one of the n**2 entries
BLOCK_BIT = 1.3e-10  # for one prime, to reduce one bit of an entry

# Kasteleyn's determinant by a frontal elimination. All but the first are for one prime.
FRONT_START = 2e-2  # to load what it needs, which small graphs are spared
FRONT_PRIME = 2e-5  # to choose the prime, and to add its residue to the result
FRONT_STEP = 3e-8  # one step, however narrow the front is
FRONT_UPDATE = 5e-10  # to add multiples of up to four rows to one entry of the front
FRONT_WEIGHTS = 4e-5  # to reduce the weights and the powers of q, however few they are
FRONT_WEIGHTED_STEP = 2.5e-7  # what they add to one step

# Kasteleyn's determinant with weights, in lanes that each have a prime and a value of q.
MODULAR_STEP = 1.5e-5  # one step of the elimination, for one array of lanes
MODULAR_LANE = 4e-6  # one lane, however small the matrix is
MODULAR_PRODUCT = 1e-9  # one product of two residues, in one lane

# The inverse of Kasteleyn's matrix, in balls.
INVERSE_STEP = 2e-5  # one step of the elimination and of the way back, however few the parameters are
INVERSE_BIT = 1.2e-9  # one bit of a parameter's coefficient in one step
INVERSE_PRODUCT = 1e-7  # one of the n**3 products in a block of n parameters

# Graphviz's layout takes this times the square of the number of ranks that the edges span in all.
GRAPHVIZ_SPAN_SQUARED = 7e-8
