"""Results as tables, JSON, LaTeX and figures."""
