"""The formats of plane graphs. They are read into networkx graphs that ``MatchingLattice`` takes."""
