"""The two ways in which a request ends badly, and the warning that a run did harm."""


class InputError(ValueError):
    """An argument or a file is wrong. The command line prints the message and exits with status 2."""


class RunError(RuntimeError):
    """A run or a solver failed on valid input. The command line prints the message and exits with status 1."""


class CostError(RunError, ValueError):
    """A measured cost is not a usable number; the message names the agent and the round."""


class WorseThanIdleWarning(UserWarning):
    """A run's regret is above that of holding its start: the controller did harm."""
