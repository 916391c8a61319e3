"""Estimates of a count or a partition function, by annealing between one word and exact samples."""
