"""The largest requests that are accepted. Each is checked before memory is taken."""

from dpfoa.errors import InputError

AGENTS = 1_000_000
LINKS = 10_000_000
DIMENSION = 4_000_000
STATES = 2_000
HORIZON = 10**12
HOLD = 10**9
SEEDS = 100_000
FILE_BYTES = 256 * 2**20
ARRAY_NUMBERS = 200_000_000
"""Numbers in any one array, such as agents x inputs or a recorded trajectory."""


def require_at_most(what: str, amount: float, limit: int) -> None:
    """Refuse a request whose size is past its limit."""
    if amount > limit:
        raise InputError(f"{what} is {amount:,}, past the limit of {limit:,}")
