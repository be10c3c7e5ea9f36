"""Section II of the paper: the problem and the algorithm."""
