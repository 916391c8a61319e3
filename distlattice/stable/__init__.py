"""The stable matchings of two sides with preferences, as the ideals of their rotations."""
