"""Descent on a fitted model of the cost. It is this project's, not the paper's, and no regret bound covers it."""
