"""The steps of the anti-windup algorithm's regret bound, numbered as in docs/repair-proof.md."""
