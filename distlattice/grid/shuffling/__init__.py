"""Generalized domino shuffling, for any region and any weights.

It follows Propp (*Generalized domino-shuffling*, 2003). Turned by 45 degrees, the pairs of the Aztec diamond
of order n form a 2n by 2n matrix, whose 2 by 2 blocks are faces. ``ratios`` reduces the weights from order n
to order 1, and ``moves`` grows a tiling, or all probabilities, from order 1 to order n. ``fitting`` puts each
piece of a region into a diamond, and ``solver`` joins them all.
"""
