"""Maximum flows in 64 bits. Closures, cuts, modes and the largest antichains all come down to them."""
