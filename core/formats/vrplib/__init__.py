"""The benchmark files of vehicle routing: VRPLIB, Solomon's and Cordeau's layouts, and .sol."""
