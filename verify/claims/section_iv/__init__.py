"""Section IV of the paper: the experiment."""
