"""The right-hand sides as formulas, and the programs that show how tight they are."""
