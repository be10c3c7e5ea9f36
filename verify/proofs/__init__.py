"""The proofs in Coq, and their ties to the ledger and to the library."""
