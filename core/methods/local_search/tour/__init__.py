"""The search for one giant tour: chained Lin-Kernighan, and EAX on its local optima."""
