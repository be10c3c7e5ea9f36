"""The figures, and the runner of the notebooks that make them."""

FOLDER_VARIABLE = "DPFOA_FIGURES"
"""The environment variable that tells a notebook where its figures go."""
