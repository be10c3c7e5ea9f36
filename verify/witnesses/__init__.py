"""The counterexamples."""
