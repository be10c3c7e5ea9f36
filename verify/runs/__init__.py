"""Short recorded runs, on which inequalities are monitored."""
