(* (19), (20) and (22), from the lemmas on the optimality gap. *)
From Dpfoa Require Import Statements.Paper.Consensus Library.Steady.
From Dpfoa Require Import Proofs.Paper.Lemma_III_2 Proofs.Paper.Lemma_III_4 Proofs.Paper.Lemma_III_5.

Theorem eq_19 : eq_19_statement.
Proof.
  intros X c K s D best v beta t i Alg Small Hi.
  assert (Heta : 0 < eta c) by apply Alg.
  pose proof (minimisers_together Alg v i Small Hi t) as Half.
  repeat split.
  - easy.
  - generalize Half (bound_pos _ _ Half).
    unfold minimiser_spread_bound, dual_spread_bound.
    lra.
  - apply (lemma_III_4 X K); apply Alg.
  - apply Rmult_le_compat_l; [lra|now apply (dual_spread Alg)].
Qed.

Theorem eq_20_corrected : eq_20_corrected_statement.
Proof.
  intros X c K s D best v beta t i x Alg Small Hi Kx.
  split; [now apply (consensus_error Alg)|split; [|apply (distance_by_gap Alg)]].
  apply (strong_convexity (K := K)); [apply Alg..|easy].
Qed.

Theorem eq_22 : eq_22_statement.
Proof.
  intros X c K s D best v t i Alg.
  apply (gap_recursion Alg).
Qed.
