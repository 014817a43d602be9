"""The model: what users type, and its equations, each written once over any ring."""
