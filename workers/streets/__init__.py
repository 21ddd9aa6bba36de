"""OSRM's programs as child processes: preparing a map, and serving it on this computer."""
