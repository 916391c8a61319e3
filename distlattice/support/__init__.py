"""Tools that know no lattice: errors, limits, costs, progress, kernels, arrays, numbers, seeds and files."""
