"""What only the paper's ladder has: its own steps, its curves of mixtures, and their limits."""
