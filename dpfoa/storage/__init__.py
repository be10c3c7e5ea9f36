"""Archives on disk, and the descriptions that key them."""
