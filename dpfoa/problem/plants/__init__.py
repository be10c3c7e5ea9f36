"""The systems that turn inputs into outputs."""
