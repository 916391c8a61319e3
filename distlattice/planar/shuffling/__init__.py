"""Generalized domino shuffling, for any plane bipartite graph and any weights.

It follows Propp (*Generalized domino-shuffling*, 2003). Turned by 45 degrees, the pairs of the Aztec diamond
of order n form a 2n by 2n matrix, whose 2 by 2 *blocks* are faces. A tiling grows from order 1 to order n,
and each block that is empty on the way tosses a coin. The coins' chances come from reducing the weights from
order n to order 1.

- ``diamond`` puts a piece of a region or graph into a diamond. For a graph, ``bars`` draws it on the grid.
- ``ratios`` turns the weights into one ratio for each face.
- ``octahedron`` reduces them to the chances, and ``periodic`` does so faster if they repeat.
- ``coins`` tosses the coins, and ``moves`` grows a tiling or all probabilities.
- ``schedule`` cuts such a pass into tasks for the cache and for threads.
- ``passes`` joins these steps for one diamond, and ``solver`` joins the pieces.
"""
