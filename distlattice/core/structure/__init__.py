"""Questions about a lattice as an order, which Birkhoff's theorem passes to its irreducibles."""
