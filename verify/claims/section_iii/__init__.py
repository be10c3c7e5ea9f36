"""Section III of the paper: the analysis, up to Theorem III.1."""
