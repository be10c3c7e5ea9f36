"""The guaranteed preset: its rates, its messages, and from when its bounds bite."""
