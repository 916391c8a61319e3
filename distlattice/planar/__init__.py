"""The perfect matchings of a plane bipartite graph: as words, and by determinants. No grid is known here."""
