"""The genetic algorithm with edge assembly crossover (EAX) of Nagata and Kobayashi (2013)."""
