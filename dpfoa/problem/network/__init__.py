"""Who talks to whom: mixing weights, named graphs, and the links that carry messages."""
