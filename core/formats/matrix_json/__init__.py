"""Matrices as JSON: a bare array, and the replies of routing services."""
