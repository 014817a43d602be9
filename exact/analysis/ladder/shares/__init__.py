"""The share of a stable mixture as the errors vanish (docs/how-to/limits.md)."""
