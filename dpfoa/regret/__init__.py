"""How a run is scored: the comparators, and the optimum that they charge against."""
