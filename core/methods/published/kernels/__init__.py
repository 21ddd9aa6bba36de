"""The compiled steps of the published methods.

Each method's `advance` takes up to a given number of steps, stops early at a complete word, and
returns the number taken and the last row. A trace is the same call with a budget of one.
Each spells out that little loop, because a cached kernel cannot take its step as an argument.
"""
