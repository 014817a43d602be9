"""Claims, their verdicts, and the runner that decides them."""
