"""Finding the cuts that an LP solution violates. `separator` decides what to try, and when."""
