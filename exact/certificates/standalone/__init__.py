"""The checker's part for any model, and for theorems. Start at `kinds`.

It needs only the standard library and `checker.py`, and imports nothing else from `exact`.
"""
