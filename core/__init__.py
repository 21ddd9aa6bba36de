"""The problem, the methods and the file formats: no Qt, and no process of its own."""
