"""Writing LaTeX that compiles with the fonts and packages of a small TeX installation."""
