"""One run: the closed loop, its recorder, the result and its plot."""
