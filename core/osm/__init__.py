"""An OpenStreetMap extract, read once into arrays: a background, and an index of addresses."""
