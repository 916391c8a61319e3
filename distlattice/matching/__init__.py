"""The perfect matchings of a user's plane bipartite graph: Kekulé structures, and other dimer models."""
