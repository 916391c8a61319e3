"""Estimates of a count or a partition function, by annealing between an anchor and exact samples."""
