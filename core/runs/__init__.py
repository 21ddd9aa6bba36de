"""What runs a method: its options, its monitor, the books of a run, and work in slices."""
