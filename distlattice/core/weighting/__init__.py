"""Words under weights: what has a weight, the checked weights, sums and samples, and the heaviest word."""
