"""Real algebraic numbers, ranges, plane curves and series. Knows nothing of games."""
