"""Operations on one or two words that are packed as bytes, where numpy would be too slow to start."""
