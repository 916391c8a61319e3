"""Words under weights: what has a weight, checking the weights, sums and samples, and the heaviest word."""
