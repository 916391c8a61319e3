"""The square and the triangular grid as arrays: cells, faces, Thurston's algorithm and heights."""
