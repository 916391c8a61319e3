"""Regions of both grids as arrays: cells, faces, Thurston's algorithm, heights, motions and diamonds."""
