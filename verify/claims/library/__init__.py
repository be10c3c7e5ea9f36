"""The library is the paper: its round, its step sizes and its regret, each against a second computation."""
