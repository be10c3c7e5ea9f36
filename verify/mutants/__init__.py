"""Errors planted by rule in a copy of the source, to see whether the ledger notices them."""
