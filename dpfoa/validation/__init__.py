"""Checks of users' arguments and functions, size limits, and optional extras."""
