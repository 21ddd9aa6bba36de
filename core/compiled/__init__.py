"""What every compiled loop stands on: the decorators, their cache, costs and random numbers."""
