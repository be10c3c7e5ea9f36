"""The steps of the anti-windup algorithm's regret bound, numbered as in docs/findings/repair-proof.md."""
