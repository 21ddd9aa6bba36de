"""The methods that solve a problem. `table` lists them, and `run` sets one to work."""
