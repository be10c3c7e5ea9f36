"""The guaranteed preset at long horizons: its rate with each option, and what its messages cost."""
