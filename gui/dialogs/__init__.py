"""Questions and notices that need a window of their own."""
