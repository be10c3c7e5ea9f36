"""This project's variant of Algorithm 1, whose dual variable cannot wind up."""
