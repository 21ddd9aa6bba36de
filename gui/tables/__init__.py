"""The Distances, Cities and Fleet tabs."""
