"""Runs methods in processes and turns them into one stream of events."""
