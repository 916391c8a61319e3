"""Which names in a graph file mean one node, and what each node is called."""

from .listing import Listing


def labelled(listing: Listing) -> Listing:
    """Nodes go by their labels where these are distinct, as in a picture of the file."""
    return listing.renamed(listing.labels) if listing.labels and are_distinct(listing) else listing


def are_distinct(listing: Listing) -> bool:
    return len({listing.labels.get(node, node) for node in listing.nodes}) == len(listing.nodes)
