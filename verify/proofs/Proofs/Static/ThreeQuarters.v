(* With delta = k, eta = k^3 and k = T^(-1/4), each term of the static bound is at most a constant times k T. *)
From Dpfoa Require Import Proofs.Static.MeanSquare Proofs.Static.Regret.

Lemma quarter_steps T : (0 < T)%nat -> let y := root4 (INR T) in 1 <= y /\ INR T = y ^ 4 /\
  Rpower (INR T) (3 / 4) = y ^ 3 /\ Rpower (INR T) (- (3 / 4)) = (/ y) ^ 3 /\ Rpower (INR T) (- (1 / 4)) = / y.
Proof.
  intros HT y.
  pose proof (lt_0_INR _ HT) as PT.
  rewrite !Rpower_Ropp, (proj1 (roots_as_powers _ PT)), pow_inv.
  repeat split; [|symmetry; apply root4_pow; lra|].
  - rewrite <- sqrt_1, <- sqrt_1.
    apply sqrt_le_1_alt, sqrt_le_1_alt, (le_INR 1), HT.
  - unfold y, root4.
    rewrite <- (Rpower_sqrt _ PT), <- Rpower_sqrt, Rpower_mult by apply exp_pos.
    do 2 f_equal; lra.
Qed.

Theorem static_three_quarters : static_three_quarters_statement.
Proof.
  intros X Draw c Om K s D M V E v S0 B u u' i T H Printed Rho Eta Delta Range Hu Ku HB Near Hi HT.
  destruct (quarter_steps T HT) as (Hy & Fourth & -> & Cube & Inverse).
  rewrite Cube in Eta.
  rewrite Inverse in Delta.
  destruct (standing_projection H) as [proj Proj].
  pose (run := Names.Build_Run H Printed Proj).
  pose proof (@Names.ranges run) as Ranges.
  pose (b := INR (dim c) * (M * (D + 2) + V)).
  set (y := root4 (INR T)) in *.
  assert (Hk : 0 < / y) by (apply Rinv_0_lt_compat; lra).
  assert (Beta : / y * beta c D M V 1 <= b).
  { replace (/ y * _) with (b - 2 * INR (dim c) * M * (y - 1) / y) by (unfold beta, b; rewrite Delta; field; lra).
    enough (0 <= 2 * INR (dim c) * M * (y - 1) / y) by lra.
    generalize (M_pos H); intros; positive. }
  assert (Early : forall t, (t < T)%nat -> (/ y) ^ 2 <= sigma c t).
  { intros t Ht.
    rewrite (proj2 Printed), pow_inv.
    unfold y, root4.
    rewrite pow2_sqrt by apply sqrt_pos.
    apply Rinv_le_contravar; [apply sqrt_lt_R0, lt_0_INR; lia|now apply sqrt_le_1_alt, le_INR]. }
  eapply Rle_trans.
  { apply (regret_from_tracking (run := run) S0 Range (fun t => sqrt (level b) * / root4 (INR (S t)))
      (sqrt (level b) * (4 / 3 * y ^ 3)) u u' _ i T Hi Hu Ku Near).
    - intros t j Ht Hj.
      apply (mean_tracking (run := run) (/ y) b Rho Eta Hk Beta t j Hj).
      intros; apply Early; lia.
    - rewrite sum_scal.
      apply Rmult_le_compat_l; [apply sqrt_pos|apply sum_root4]. }
  unfold three_quarters_constant.
  fold b.
  change (sqrt (3 * D * D + _ + _ + _)) with (sqrt (level b)).
  generalize (sqrt (level b)); intros root.
  revert Ranges.
  unfold run.
  Names.spell_out.
  intros Ranges.
  set (be := beta c D M V 1) in *.
  rewrite Rho, Eta, Delta, Fourth.
  apply Rminus_le.
  replace (_ - _) with (- (M * D * (y ^ 3 - 1) + y ^ 3 * (b - / y * be) * (b + / y * be) / 4)) by (field; lra).
  enough (0 <= M * D * (y ^ 3 - 1) + y ^ 3 * (b - / y * be) * (b + / y * be) / 4) by lra.
  assert (0 <= / y * be) by positive.
  generalize (pow_R1_Rle y 3 Hy); intros; positive.
Qed.
