"""The methods of five papers, each with its paper's order of search and its bounds.

A method is a module here, which sets its search up and puts the rows of its search table into
words, and a module of the same name in `kernels`, which takes the steps. `driver` runs them all.
"""
