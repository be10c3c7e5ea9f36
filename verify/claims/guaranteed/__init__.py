"""The guaranteed preset: the steps of its theorem and its corollaries, as in docs/findings/guaranteed.md."""
