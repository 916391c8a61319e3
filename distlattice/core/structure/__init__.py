"""A lattice's structure: its irreducibles, chains, antichains, rowmotion, and symmetric elements."""
