"""The integer solutions of difference constraints, and two families of them: matrices and patterns."""
