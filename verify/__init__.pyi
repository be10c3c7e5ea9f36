from . import symbols as symbols
from .checks.statement import at_most as at_most
from .checks.statement import equal as equal
from .runs.any_algorithm import record as record
from .workbench import check as check
from .workbench import lemmas as lemmas
