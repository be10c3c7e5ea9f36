"""What the ledger's symbols are in Coq."""


def of(claim: str) -> dict[str, str]:
    """Return the Coq term for each symbol of a claim that is not called the same in its theorem."""
    return {"T": "INR T"}
