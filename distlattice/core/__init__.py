"""Integer words under difference constraints. Nothing here knows a tile or a user's label."""
