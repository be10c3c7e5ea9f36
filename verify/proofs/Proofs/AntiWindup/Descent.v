(* Step 6: the potential pays for a round's linear loss. *)
From Dpfoa Require Export Proofs.AntiWindup.Consensus.
Import Names.

Section Descent.
  Context {run : Run}.
  Let Ranges := ranges.
  Context {proj : X -> X} (Proj : projects K proj).

  (* The mean of z takes a gradient step, and is pulled toward the mean iterate, which is within e of its projection. *)
  Lemma descent_in_mean t x o u e : Reach t x -> K u -> mean n (fun j => norm (w x j -v proj (zbar x))) <= e ->
    gamma * dot (vmean n (a (step t x o))) (proj (zbar x) -v u) <= Phi proj (zbar x) u - Phi proj (zbar (step t x o)) u
    + k * D * e + m * m / 2.
  Proof.
    intros R Ku Near.
    apply (step_6 K proj Proj D Kd) with (w := vmean n (w x)); [easy|lra| | |now apply zbar_moves].
    - intros p.
      rewrite zbar_next, (mean_ext _ _ _ (fun i => xi t x o i p)), mean_sub, !mean_scal, (mean_mix Net).
      rewrite (mean_ext _ _ _ (fun j _ => dot_sub_l _ _ _)), mean_sub, <- !dot_vmean.
      unfold mean_aim.
      inner.
    - eapply Rle_trans, Near.
      assert (Share : 0 <= / INR n) by (left; now apply Rinv_0_lt_compat, lt_0_INR).
      apply norm_by_dir; [apply Rmult_le_pos, sum_pos; auto using norm_pos|].
      intros p.
      rewrite dot_sub_l, dot_vmean, <- (mean_const n npos (dot (proj _) p)), <- mean_sub.
      rewrite Rmult_comm, <- mean_scal.
      apply Rmult_le_compat_l, sum_le; [easy|].
      intros.
      rewrite <- dot_sub_l, Rmult_comm.
      apply cauchy_schwarz.
  Qed.

  Lemma descent t x o u e : Reach t x -> K u -> (forall j, (j < n)%nat -> norm (w x j -v proj (zbar x)) <= e) ->
    gamma * dot (vmean n (a (step t x o))) (proj (zbar x) -v u)
    <= Phi proj (zbar x) u - Phi proj (zbar (step t x o)) u + k * D * e + m * m / 2.
  Proof. intros; now apply descent_in_mean, mean_le. Qed.
End Descent.

Theorem anti_windup_descent : anti_windup_descent_statement.
Proof.
  intros X Draw c Om K s D M V L r E v sg k proj t x o u Hyp Proj R Ku.
  now apply (descent_in_mean (run := Build_Run Hyp) Proj), Rle_refl.
Qed.
