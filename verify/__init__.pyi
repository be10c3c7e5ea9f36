from . import symbols as symbols
from .checks.statement import at_most as at_most
from .checks.statement import equal as equal
