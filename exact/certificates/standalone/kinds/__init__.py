"""The kinds of certificate of version 2."""

from . import equilibria, theorems

# The function that checks each kind, and says what it has confirmed.
CHECKS = {"equilibria": equilibria.check, "theorem": theorems.check}
