"""The pricing problem of one kind of salesman: a shortest path with resource constraints.

- `resources`, `graph`: his rules as resources, and the arcs along which they grow.
- `memory`: ng-sets and subset-row cuts, as bits of a label.
- `labels`, `labelling`, `concatenation`: the bidirectional search.
- `enumeration`: every route within a gap.
- `pricer`: what column generation calls.
"""
