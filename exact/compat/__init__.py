"""What earlier releases offered and today's design no longer needs.

Only the public entry points import this package, so the rest never depends on the past.
"""
