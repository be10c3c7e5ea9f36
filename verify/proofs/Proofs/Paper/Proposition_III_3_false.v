(* The regret on `switch` is linear. By (38), all of it but the leader's regret is of order T^(19/20). *)
From Coq Require Import Classical.
From Dpfoa Require Import Statements.Paper.Switch Library.Steady Proofs.Theorem_III_1.
From Dpfoa Require Import Proofs.Paper.Proposition_III_2 Proofs.Paper.Proposition_III_3 Proofs.Paper.Eq_37.

Lemma long_horizon y0 T0 : exists T1, forall T, (T1 <= T)%nat -> (T0 <= T)%nat /\ 0 < INR T /\
  y0 <= Rpower (INR T) (/ 20).
Proof.
  pose (y := Rmax 1 y0).
  assert (Hy : 0 < y) by (generalize (Rmax_l 1 y0); fold y; lra).
  destruct (archimed_cor1 (/ Rpower y 20) (Rinv_0_lt_compat _ (exp_pos _))) as (k & Small & Pk%lt_0_INR).
  assert (Hk : Rpower y 20 < INR k).
  { rewrite <- (Rinv_inv (INR k)), <- (Rinv_inv (Rpower y 20)).
    apply Rinv_lt_contravar; [|easy].
    apply Rmult_lt_0_compat; apply Rinv_0_lt_compat; [easy|apply exp_pos]. }
  exists (k + T0)%nat.
  intros T HT.
  pose proof (le_INR k T ltac:(lia)).
  assert (0 < Rpower y 20) by apply exp_pos.
  repeat split; [lia|lra|].
  apply Rle_trans with y; [apply Rmax_r|].
  rewrite <- (Rpower_1 y Hy).
  replace 1 with (20 * / 20) by lra.
  rewrite <- Rpower_mult.
  apply Rle_Rpower_l; lra.
Qed.

(* At the theorem's steps every term is a power of y, the twentieth root of T. *)
Lemma other_terms n s y : 0 <= s < 1 -> 3200 + 1920 * alpha n s <= y -> let beta := estimate_bound 1 (/ y ^ 2) 1 2 4 in
  2 * tracking_bound 1 (/ y ^ 8) beta 4 (y ^ 20) + overhead_bound n s 2 1 (/ y ^ 15) (/ y ^ 2) beta (y ^ 20)
    <= y ^ 20 / 16 /\
  printed_leader_bound 2 (/ y ^ 15) beta (y ^ 20) < y ^ 20 / 16.
Proof.
  intros Hs Large.
  assert (Alphas : 0 <= alpha_prime n s <= alpha n s).
  { assert (Pos : 0 <= alpha_prime n s) by (apply div_pos; [apply sqrt_pos|lra]).
    replace (alpha n s) with (alpha_prime n s * (1 + s) + 1) by (unfold alpha, alpha_prime; field; lra).
    nra. }
  assert (Hy : 1 <= y) by lra.
  assert (Root : forall x z, 0 <= z -> x = z ^ 2 -> sqrt x = z) by (intros x z Hz ->; now apply sqrt_pow2).
  assert (Pos : forall k, 0 <= y ^ k) by (intros; apply pow_le; lra).
  assert (Up : forall k, (k <=? 19)%nat = true -> y ^ k <= y ^ 19) by (intros k Hk%Nat.leb_le; now apply Rle_pow).
  pose proof (Rmult_le_compat_r _ _ _ (Pos 19%nat) Large) as Top.
  pose proof (Rmult_le_pos (alpha n s) _ ltac:(lra) (Pos 19%nat)) as Scaled.
  pose proof (pow_lt y 19 ltac:(lra)) as Strict.
  unfold tracking_bound, overhead_bound, consensus_bound, printed_leader_bound, estimate_bound.
  cbv zeta.
  rewrite (Root (/ y ^ 8) (/ y ^ 4)), (Root (y ^ 20 / / y ^ 8) (y ^ 14)), (Root (y ^ 20 * 4) (2 * y ^ 10)),
    (Root (y ^ 20) (y ^ 10)), (Root (y ^ 10) (y ^ 5)); try (field; lra); auto; [|generalize (Pos 10%nat); lra|left;
    apply Rinv_0_lt_compat, pow_lt; lra].
  set (al := alpha n s) in *.
  set (al' := alpha_prime n s) in *.
  split.
  - replace (_ + _) with (19 * y ^ 18 + 32 * y ^ 17 + 4 * y ^ 16 + 64 / 3 * y ^ 15 + 2 * y ^ 14 + al *
      (36 * y ^ 19 + 36 * y ^ 17 + 8 * y ^ 15) + al' * (18 * y ^ 9 + 18 * y ^ 7 + 4 * y ^ 5)) by (field; lra).
    generalize (Up 18%nat eq_refl) (Up 17%nat eq_refl) (Up 16%nat eq_refl) (Up 15%nat eq_refl) (Up 14%nat eq_refl)
      (Up 9%nat eq_refl) (Up 7%nat eq_refl) (Up 5%nat eq_refl) (Pos 9%nat) (Pos 7%nat) (Pos 5%nat).
    intros.
    assert (al * (36 * y ^ 19 + 36 * y ^ 17 + 8 * y ^ 15) <= al * (80 * y ^ 19)) by (apply Rmult_le_compat_l; lra).
    assert (al' * (18 * y ^ 9 + 18 * y ^ 7 + 4 * y ^ 5) <= al * (40 * y ^ 19)) by (apply Rmult_le_compat; lra).
    lra.
  - replace (_ + _) with (4 * y ^ 15 + 36 * y ^ 9 + 24 * y ^ 7 + 4 * y ^ 5) by (field; lra).
    generalize (Up 15%nat eq_refl) (Up 9%nat eq_refl) (Up 7%nat eq_refl) (Up 5%nat eq_refl).
    lra.
Qed.

Section Switch.
  Context {n : nat} {A : nat -> nat -> R} {s : R} {oracle : nat -> nat -> R -> R} {w1 : nat -> R} {T : nat}.
  Context {best : Line -> Line} {grad : nat -> nat -> Line -> Line} (c := switch_setup n A oracle w1 T).
  Hypothesis Steady : steady_state c (interval 2) (interval 1) s 2 1 4 best (signs n) sign grad.
  Notation beta := (estimate_bound 1 (delta c) 1 2 4).
  Notation printed := (printed_leader_bound 2 (eta c) beta (INR T)).
  Let Alg := steady_algorithm Steady.
  Let Agents : (0 < n)%nat := agents (network_mixes Alg).

  Lemma optimum_minimises t j : minimises (interval 1) (cost c t j) (optimum (switch T) t).
  Proof.
    unfold minimises, optimum, interval.
    cbn [cost c switch_setup tuned tilted].
    destruct (Rlt_dec _ _); split; intros; nra.
  Qed.

  Lemma switch_mean_variation j : (j < n)%nat -> mean_variation c (signs n) sign grad j T <= 4.
  Proof.
    intros Hj.
    eapply Rle_trans, (switch_variation T (T - 1)).
    right.
    apply sum_ext; intros t _.
    assert (Gradient : forall t w, grad t j w = switch T t :> R).
    { intros k w.
      generalize (steady_gradient Steady k j w 1 Hj).
      unfold c, switch_setup, tuned.
      rewrite tilted_slope by (easy || apply exp_pos).
      simpl.
      lra. }
    rewrite <- (round_const c sign (signs_expectation n) t (_ ^ 2)).
    apply (round_ext c sign (signs_expectation n)).
    intros x o.
    unfold gradient_change.
    rewrite norm_pow2.
    cbn [dot vsub vadd vscal Line].
    rewrite !Gradient.
    ring.
  Qed.

  Lemma leader_is_linear : 0 < INR T -> 3200 + 1920 * alpha (INR n) s <= Rpower (INR T) (/ 20) ->
    regret c (signs n) sign (optimum (switch T)) 0 T >= INR n * INR T / 8 ->
    mean_leader_regret c best (signs n) sign (optimum (switch T)) T >= INR T / 16 /\ INR T / 16 > printed.
  Proof.
    intros HT Large Linear.
    pose proof (other_terms (INR n) s _ ltac:(apply Alg) Large) as Others.
    cbv zeta in Others.
    rewrite <- !power_of_root, <- !Rpower_Ropp in Others by easy.
    replace (Rpower _ (- (INR 8 / 20))) with (rho c) in Others by (apply (f_equal (Rpower _)); simpl; lra).
    replace (Rpower _ (- (INR 15 / 20))) with (eta c) in Others by (apply (f_equal (Rpower _)); simpl; lra).
    replace (Rpower _ (- (INR 2 / 20))) with (delta c) in Others by (apply (f_equal (Rpower _)); simpl; lra).
    replace (INR 20 / 20) with 1 in Others by (simpl; lra).
    rewrite Rpower_1 in Others by easy.
    destruct Others as [Small Printed].
    split; [|easy].
    pose proof (eq_38_corrected _ _ _ _ _ _ _ _ _ _ _ _ _ O (optimum (switch T)) 4 T Steady Agents
      (fun t => proj1 (optimum_minimises t O)) switch_mean_variation) as Bound.
    cbv zeta in Bound.
    change (INR (dim c)) with 1 in Bound.
    change (size c) with n in Bound.
    apply Rle_ge, (Rmult_le_reg_l (INR n)); [now apply lt_0_INR|].
    generalize (Rmult_le_compat_l _ _ _ (pos_INR n) Small).
    lra.
  Qed.

  Lemma some_path B : mean_leader_regret c best (signs n) sign (optimum (switch T)) T > B ->
    exists draws, leader_regret c best (fun t => sign (draws t)) (optimum (switch T)) T > B.
  Proof.
    intros Mean.
    apply NNPP; intros None.
    apply (Rgt_not_le _ _ Mean), (paths_to_mean c sign (signs_expectation n)).
    - intros t.
      apply (leader_bounded Steady), (fun t => proj1 (optimum_minimises t O)).
    - intros draws.
      apply Rnot_gt_le; intros Above.
      apply None.
      now exists draws.
  Qed.

  Lemma fixed_below_printed draws z : interval 1 z -> leader_regret c best (fun t => sign (draws t)) (fun _ => z) T
    <= printed.
  Proof.
    intros Hz.
    assert (Heta : 0 < eta c) by apply Alg.
    eapply Rle_trans; [now apply (leader_against_fixed Alg)|].
    apply Rplus_le_compat.
    - apply Rmult_le_compat_r; [left; now apply Rinv_0_lt_compat|].
      generalize (pow2_ge_0 (norm (w_bar c best (fun t => sign (draws t)) 0))).
      generalize (sq_le z 1 (proj2 (norm_line_le z 1) Hz)).
      rewrite (norm_pow2 z).
      lra.
    - pose proof (squares_within Alg _ _ T (steady_within Steady draws)) as Squares.
      change (INR (dim c)) with 1 in Squares.
      generalize (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Heta) Squares) (Rmult_le_pos _ _ (Rlt_le _ _ Heta)
        (Rmult_le_pos _ _ (pos_INR T) (pow2_ge_0 beta))).
      lra.
  Qed.
End Switch.

Theorem proposition_III_3_false : proposition_III_3_false_statement.
Proof.
  intros n A s oracle w1 T0 Net Admissible.
  destruct (long_horizon (3200 + 1920 * alpha (INR n) s) (T0 + 1000)) as [T Long].
  destruct (Long T (le_n T)) as (Late & HT & Large).
  assert (HT0 : (T0 <= T)%nat) by lia.
  assert (Thousand : 1000 <= INR T)
    by (change 1000 with (IZR (Z.of_nat 1000)); rewrite <- INR_IZR_INZ; apply le_INR; lia).
  destruct (theorem_III_1_false n A s 1 oracle w1 (Rpower (INR T) (- (3 / 4))) O (fun _ => 0) T Net Admissible
    (exp_pos _) (agents Net) Thousand) as (Steps & Standing & _).
  pose proof (switch_linear n A s 1 oracle w1 (Rpower (INR T) (- (3 / 4))) O T Net Admissible (exp_pos _) (agents Net)
    Thousand) as Quarter.
  specialize (Steps eq_refl).
  assert (Linear : regret (switch_setup n A oracle w1 T) (signs n) sign (optimum (switch T)) 0 T >= INR n * INR T / 8)
    by (generalize (Rmult_le_pos _ _ (pos_INR n) (pos_INR T)); unfold switch_setup; lra).
  destruct (steady_state_exists _ _ _ _ _ _ _ _ _ _ _ Standing eq_refl (fun _ => eq_refl)) as (best & grad & Steady).
  destruct (leader_is_linear Steady HT Large Linear) as [Mean Printed].
  exists T, best, grad.
  cbv beta zeta.
  do 3 (split; [assumption|]).
  split; [intros; apply optimum_minimises|].
  split; [exact (steady_within Steady)|].
  do 2 (split; [assumption|]).
  destruct (some_path Steady _ (Rge_gt_trans _ _ _ Mean Printed)) as [draws Above].
  exists draws.
  split; [easy|].
  intros z Hz.
  exact (Rle_lt_trans _ _ _ (fixed_below_printed Steady draws z Hz) Above).
Qed.
