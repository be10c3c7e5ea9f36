"""The exact per-step optimum u_t* of the built-in costs."""
