"""Accelerators, and further questions, that rest on the structure of the paper's ladder."""
