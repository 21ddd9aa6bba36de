"""The Distances and Cities tabs."""
