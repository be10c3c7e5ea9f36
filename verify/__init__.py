"""The paper's claims, each with a verdict computed from evidence; and the same checks for your own algorithm.

``verify.claims`` holds the claims, ``verify.checks`` the ways to gather evidence, and ``verify.ledger`` runs them.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
