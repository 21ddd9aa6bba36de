"""The Steps tab, where a published method is watched row by row."""
