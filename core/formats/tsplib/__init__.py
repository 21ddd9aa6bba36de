"""TSPLIB (Reinelt, 1991): instances and tours."""
