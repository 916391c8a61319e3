"""Exact counts and sums over all words. ``choice`` is the way in: it picks a method for each piece."""
