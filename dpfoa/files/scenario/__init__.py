"""Scenario files, in TOML."""
