"""Real roads from an OSRM server: its tables, its ways, and what is amiss with a stop."""
