"""Agents who own their inputs: dpfoa.OwnInputs against a tuned rival, on a feeder and a wind farm."""
