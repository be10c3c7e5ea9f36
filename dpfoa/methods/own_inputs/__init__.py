"""Agents who each own an input, on a plant that couples them. It is this project's setting, not the paper's."""
