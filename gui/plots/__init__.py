"""Plots that read out their values and export themselves, and the convergence plot among them."""
