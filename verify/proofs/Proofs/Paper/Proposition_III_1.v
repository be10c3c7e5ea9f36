(* Proposition III.1: the consensus error, summed over the rounds. *)
From Dpfoa Require Import Statements.Paper.Consensus Library.Steady Library.GapInduction Proofs.Paper.Lemma_III_5.

Section Consensus.
  Context {X : Space} {c : Setup R X} {K : X -> Prop} {s D : R} {best : X -> X} (Alg : algorithm_1 c K s D best).
  Context {v : nat -> nat -> X} {beta : R} (Small : estimates_within c v beta) (i : nat) (Hi : (i < size c)%nat).
  Notation n := (INR (size c)).
  Notation h t := (h_at c best v t i).
  Notation distance := (fun t => norm (w_at c v t i -v w_bar c best v t)).
  Notation epsilon := (eta c * alpha n s * beta).
  Let HD := diameter_pos Alg.

  Lemma gap_for_any_eta t : t = O \/ h t <= gap_bound D (sigma c t) + epsilon ^ 2 * INR (S t).
  Proof.
    unfold gap_bound.
    induction t as [|t IH]; [now left|right].
    destruct (sigma_range Alg t) as [Hs Now], (sigma_range Alg (S t)) as [[Hs' _] Next].
    rewrite (S_INR (S t)) in *.
    apply (step_1_induction _ (sigma c t) _ (h t)); auto using pow2_ge_0.
    - apply (le_INR 1); lia.
    - destruct IH as [->|IH]; [rewrite (first_sigma Alg); lra|].
      apply Rmult_le_compat_l; lra.
    - generalize (Rmult_le_compat_l (sigma c t) _ _ ltac:(lra) (gap_next Alg v i Small Hi t)).
      generalize (pow2_ge_0 (sigma c t * sqrt (h (S t)) - epsilon)).
      generalize (f_equal (Rmult (sigma c t ^ 2)) (sqrt_sqrt _ (gap_pos Alg v i (S t)))).
      lra.
  Qed.

  Lemma distance_in_round e t : 0 <= e -> t = O \/ h t <= gap_bound D (sigma c t) + e ^ 2 * INR (S t) ->
    distance t <= 2 * D * / root4 (INR (S t)) + e * sqrt (INR (S t)) + minimiser_spread_bound n s (eta c) beta.
  Proof.
    intros He Gap.
    apply (norm_via (w_hat c best v t i)); [|now apply (minimisers_together Alg)].
    destruct Gap as [->|Gap].
    - unfold root4; simpl INR; rewrite !sqrt_1.
      generalize (set_diameter Alg _ (w_hat c best v 0 i) (w_inside Alg v 0 i) (best_inside Alg _)); lra.
    - assert (Root : 0 <= / root4 (INR (S t))) by (left; apply Rinv_0_lt_compat, sqrt_lt_R0, sqrt_lt_R0, lt_0_INR; lia).
      pose proof (Rmult_le_pos _ _ HD Root) as First.
      pose proof (Rmult_le_pos _ _ He (sqrt_pos (INR (S t)))) as Second.
      assert (Sigma : sigma c t = / root4 (INR (S t)) * / root4 (INR (S t))).
      { unfold root4; rewrite <- Rinv_mult, sqrt_sqrt by apply sqrt_pos.
        apply Alg. }
      rewrite <- (sqrt_sqrt _ (pos_INR (S t))), Sigma in Gap.
      apply le_of_sq; [lra|].
      generalize (gap_above_distance Alg v i t) (Rmult_le_pos _ _ First Second).
      unfold gap_bound in Gap.
      lra.
  Qed.

  Lemma distance_summed e T : 0 <= e ->
    (forall t, (t < T)%nat -> t = O \/ h t <= gap_bound D (sigma c t) + e ^ 2 * INR (S t)) ->
    sum T distance <= conditional_consensus_bound n s D (eta c) beta (INR T) + e * (INR T * sqrt (INR T)).
  Proof.
    intros He Gap.
    eapply Rle_trans; [apply sum_le; intros t Ht; exact (distance_in_round e t He (Gap t Ht))|].
    rewrite !sum_add, sum_const, !sum_scal.
    assert (Roots : sum T (fun t => sqrt (INR (S t))) <= INR T * sqrt (INR T)).
    { rewrite <- sum_const.
      apply sum_le; intros; now apply sqrt_le_1_alt, le_INR. }
    generalize (Rmult_le_compat_l _ _ _ He Roots) (Rmult_le_compat_l _ _ _ HD (sum_root4 T)).
    unfold conditional_consensus_bound, minimiser_spread_bound, root4.
    lra.
  Qed.

  Lemma consensus_for_any_eta T : sum T distance <= consensus_bound n s D (eta c) beta (INR T).
  Proof.
    eapply Rle_trans; [apply (distance_summed epsilon T (epsilon_pos Alg v Small)); auto using gap_for_any_eta|].
    unfold conditional_consensus_bound, consensus_bound.
    lra.
  Qed.

  Lemma consensus_under_condition T :
    (forall t, (t < T)%nat -> epsilon * sqrt (h (S t)) <= sigma c t ^ 2 * D ^ 2) ->
    sum T distance <= conditional_consensus_bound n s D (eta c) beta (INR T)
                   <= printed_consensus_bound n s D (eta c) beta (INR T).
  Proof.
    intros Condition.
    split.
    - eapply Rle_trans; [apply (distance_summed 0 T (Rle_refl 0))|lra].
      intros [|t] Ht; [now left|right].
      generalize (gap_small Alg v i Small Hi T Condition (S t) ltac:(lia)); lra.
    - generalize (Rmult_le_pos _ _ (bound_pos _ _ (minimisers_together Alg v i Small Hi 0)) (pos_INR T)).
      unfold conditional_consensus_bound, printed_consensus_bound, minimiser_spread_bound.
      lra.
  Qed.
End Consensus.

Theorem proposition_III_1_corrected : proposition_III_1_corrected_statement.
Proof.
  intros X c K s D best v beta t i T Alg Small Hi.
  cbv zeta.
  split; [rewrite <- S_INR; now destruct (gap_for_any_eta Alg Small i Hi (S t))|].
  split; [now apply (consensus_for_any_eta Alg)|].
  intros Condition.
  generalize (consensus_under_condition Alg Small i Hi T Condition).
  lra.
Qed.
