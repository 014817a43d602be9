"""Finite populations: what each composition earns, and the chains that follow from that."""
