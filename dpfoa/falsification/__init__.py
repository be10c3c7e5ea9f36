"""Search for the problem that breaks a claimed regret bound."""
