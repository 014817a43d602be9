"""The figures that only the paper's ladder of reputations has."""
