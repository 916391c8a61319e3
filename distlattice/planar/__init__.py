"""The perfect matchings of a plane bipartite graph. Only its edges and faces are known here, and no grid."""
