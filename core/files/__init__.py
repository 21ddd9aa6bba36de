"""What every format stands on: sources, encodings, limits on size, and atomic writes."""
