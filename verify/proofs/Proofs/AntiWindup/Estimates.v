(* Step 1. The work is in Library/Run.v, as it holds for Algorithm 1 too. *)
From Dpfoa Require Export Proofs.AntiWindup.Context.

Theorem anti_windup_estimates : anti_windup_estimates_statement.
Proof.
  intros X Draw c Om K s D M V L r E v sg k t x y o i e Hyp R _ Hi He be.
  pose proof (anti_windup_running Hyp) as H.
  repeat split.
  - now apply (w_in H t).
  - now apply (g_small H).
  - now apply (a_small H t).
  - now apply (unbiased H (S t)).
  - generalize (a_mean_small H t i e Hi) (M_pos H).
    nra.
Qed.
