"""Words under weights or costs: what has them, their checks, sums and samples, and the best word."""
