"""What a routing problem is, and what counts as an answer to it."""
