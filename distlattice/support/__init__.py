"""Tools with no mathematics in them: errors, limits, progress bars, kernels, arrays and safe writing."""
