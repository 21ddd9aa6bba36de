"""Road networks in GraphML, as networkx, OSMnx, igraph, Gephi and yEd write it."""
