"""The search for routes that are judged one by one: SISR and 2-opt* under annealing."""
