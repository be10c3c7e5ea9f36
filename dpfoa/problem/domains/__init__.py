"""The sets that inputs must stay in."""
