"""Counts and probabilities of perfect matchings from Kasteleyn's matrix, by one ``elimination``."""
