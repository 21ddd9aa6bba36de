"""From a written address to a position, by the houses, streets and places of a map."""
