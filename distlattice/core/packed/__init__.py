"""Operations on one or two words that are packed as bytes, for calls too short to repay numpy's overhead."""
