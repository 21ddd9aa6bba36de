"""Tables, from text or a workbook: matrices, points, lists of roads, and routes."""
