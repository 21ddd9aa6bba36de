"""Measurements beside other solvers. They are never part of the tests."""
