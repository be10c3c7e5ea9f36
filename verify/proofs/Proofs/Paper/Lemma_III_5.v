(* The optimality gap h: (19), (20), (22), Lemma III.5 and Remark III.1. *)
From Dpfoa Require Import Statements.Paper.Consensus Library.Steady.
From Dpfoa Require Import Proofs.Paper.Lemma_III_2 Proofs.Paper.Lemma_III_4.

(* The induction step, where sg and sg' are 1 / sqrt t and 1 / sqrt (t + 1). *)
Lemma gap_induction t sg sg' D h h' : 0 < sg <= 1 -> 0 < sg' -> sg * sg * t = 1 -> sg' * sg' * (t + 1) = 1 ->
  h' <= (1 - sg) * h + 2 * D ^ 2 * sg ^ 2 -> sg = 1 \/ h <= gap_bound D sg ->
  h' <= gap_bound D sg * (1 - sg / 2) <= gap_bound D sg'.
Proof.
  unfold gap_bound.
  intros Hs Hs' Now Next Recursion Before.
  split.
  - destruct Before as [->|Before]; [lra|].
    generalize (Rmult_le_compat_l (1 - sg) _ _ ltac:(lra) Before); lra.
  - enough (Q : sg * (1 - sg / 2) <= sg') by (generalize (Rmult_le_compat_l _ _ _ (pow2_ge_0 D) Q); lra).
    assert (Ht : 0 < t) by (clear - Hs Now; nra).
    apply le_of_sq; [lra|].
    apply (Rmult_le_reg_r (t + 1)); [lra|].
    replace (_ * (t + 1)) with ((sg * sg * t + sg * sg) * (1 - sg / 2) ^ 2) by ring.
    rewrite Now, Next.
    generalize (Rmult_le_pos sg _ ltac:(lra) (pow2_ge_0 (1 - 5 * sg / 8))) (pow_lt sg 3 (proj1 Hs)).
    generalize (Rmult_le_pos (sg ^ 3) (1 - sg) ltac:(apply pow_le; lra) ltac:(lra)).
    lra.
Qed.

(* The step of Remark III.1, where q is the root of sigma and r is the root of the next gap. *)
Lemma remark_step D q e r : 0 <= D -> 0 < q <= 1 -> 0 <= e <= D * q ^ 3 / 2 -> 0 <= r ->
  r * r <= (1 - q * q) * gap_bound D (q * q) + (q * q) ^ 2 * D ^ 2 + e * r -> e * r <= (q * q) ^ 2 * D ^ 2.
Proof.
  unfold gap_bound.
  intros HD Hq He Hr Recursion.
  enough (Root : r <= 2 * D * q) by (generalize (Rmult_le_compat _ _ _ _ (proj1 He) Hr (proj2 He) Root); lra).
  apply Rnot_lt_le; intros Large.
  assert (Dq : 0 <= D * q) by (apply Rmult_le_pos; lra).
  assert (Less : D * q * (q * q) <= D * q * 1) by (apply Rmult_le_compat_l; [easy|clear - Hq; nra]).
  generalize (Rmult_lt_0_compat (r - 2 * D * q) (r + 2 * D * q - e) ltac:(lra) ltac:(lra)).
  generalize (Rmult_le_compat_l _ _ _ Dq (proj2 He)) (pow2_ge_0 (D * q * q)).
  lra.
Qed.

Section Gap.
  Context {X : Space} {c : Setup R X} {K : X -> Prop} {s D : R} {best : X -> X} (Alg : algorithm_1 c K s D best).
  Variables (v : nat -> nat -> X) (i : nat).
  Notation n := (size c).
  Notation h t := (h_at c best v t i).
  Let Convex := set_convex Alg.
  Let Best := best_minimises Alg.
  Let Heta : 0 < eta c := proj1 (proj2 (steps_positive Alg)).

  Lemma best_lipschitz d d' l : norm (d -v d') <= l -> norm (best d -v best d') <= minimiser_move_bound (eta c) l.
  Proof.
    intros Apart.
    eapply Rle_trans; [apply (minimiser_lipschitz Convex d d' _ _ (Rlt_le _ _ Heta) (Best d) (Best d'))|].
    apply Rmult_le_compat_l; lra.
  Qed.

  Lemma gap_above_distance t : norm (w_at c v t i -v w_hat c best v t i) ^ 2 <= h t.
  Proof. apply (strong_convexity Convex); [apply Best|apply (w_inside Alg)]. Qed.

  Lemma gap_pos t : 0 <= h t.
  Proof. exact (Rle_trans _ _ _ (pow2_ge_0 _) (gap_above_distance t)). Qed.

  Lemma distance_by_gap t : norm (w_at c v t i -v w_hat c best v t i) <= sqrt (h t).
  Proof.
    apply sqrt_le_1_alt.
    rewrite <- norm_pow2.
    apply gap_above_distance.
  Qed.

  Lemma gap_recursion t : h (S t)
    <= gap_recursion_bound (sigma c t) D (eta c) (norm (d_at c v (S t) i -v d_at c v t i)) (h t) (h (S t)).
  Proof.
    unfold gap_recursion_bound.
    pose proof (dot_le (d_at c v (S t) i -v d_at c v t i) _ _ _ (Rle_refl _) (distance_by_gap (S t))) as Change.
    apply (Rmult_le_compat_l (eta c)) in Change; [|lra].
    rewrite <- Rmult_assoc in Change.
    set (pull := eta c * norm _ * _) in *.
    clearbody pull.
    pose proof (w_inside Alg v t i) as Kw.
    unfold h_at, w_hat in *.
    rewrite w_at_next in *.
    set (d := d_at c v t i) in *; set (d' := d_at c v (S t) i) in *; set (w := w_at c v t i) in *.
    destruct (oracle_minimises Alg t i (eta c *v d +v (1 + 1) *v w)) as [Kz Oracle].
    set (z := lmo _ _ _ _) in *.
    assert (Hs : 0 <= sigma c t) by (left; apply (sigma_range Alg)).
    generalize Change (proj2 (Best d) _ (best_inside Alg d')).
    generalize (Rmult_le_compat_l _ _ _ Hs (Oracle _ (best_inside Alg d))).
    generalize (Rmult_le_pos _ _ Hs (dot_pos _ (w -v best d))).
    generalize (Rmult_le_compat_l _ _ _ (pow2_ge_0 (sigma c t)) (sq_le _ _ (set_diameter Alg _ _ Kz Kw))).
    clearbody z d d' w.
    unfold objective.
    inner.
  Qed.

  Lemma first_gap : K vzero -> h 0 <= D ^ 2.
  Proof.
    intros Origin.
    generalize (sq_le _ _ (set_diameter Alg _ _ (w_inside Alg v 0 i) Origin))
      (dot_pos _ (w_hat c best v 0 i)).
    unfold h_at, objective.
    change (d_at c v 0 i) with (@vzero X).
    inner.
  Qed.

  Context {beta : R} (Small : estimates_within c v beta) (Hi : (i < n)%nat).
  Notation epsilon := (eta c * alpha (INR n) s * beta).

  Lemma minimisers_together t :
    norm (w_hat c best v t i -v w_bar c best v t) <= minimiser_spread_bound (INR n) s (eta c) beta.
  Proof.
    eapply Rle_trans; [apply best_lipschitz, (dual_spread Alg Small t i Hi)|].
    unfold minimiser_move_bound, minimiser_spread_bound, dual_spread_bound.
    lra.
  Qed.

  Lemma consensus_error t :
    norm (w_at c v t i -v w_bar c best v t) <= consensus_error_bound (INR n) s (eta c) beta (h t).
  Proof. exact (norm_via _ _ _ _ _ (distance_by_gap t) (minimisers_together t)). Qed.

  Lemma epsilon_pos : 0 <= epsilon.
  Proof.
    rewrite Rmult_assoc.
    apply Rmult_le_pos; [lra|apply (dual_move_pos Alg Small)].
  Qed.

  Lemma gap_next t : h (S t) <= (1 - sigma c t) * h t + sigma c t ^ 2 * D ^ 2 + epsilon * sqrt (h (S t)).
  Proof.
    eapply Rle_trans; [apply gap_recursion|].
    apply Rplus_le_compat_l, Rmult_le_compat_r; [apply sqrt_pos|].
    rewrite Rmult_assoc.
    apply Rmult_le_compat_l; [lra|apply (dual_move Alg Small t i Hi)].
  Qed.

  (* The first step has sigma = 1 and forgets the start, so the induction needs no bound on the first gap. *)
  Let so_far t := sigma c t = 1 \/ h t <= gap_bound D (sigma c t).
  Let condition t := epsilon * sqrt (h (S t)) <= sigma c t ^ 2 * D ^ 2.

  Lemma gap_step t : so_far t -> condition t -> h (S t) <= gap_bound D (sigma c (S t)).
  Proof.
    unfold condition.
    intros Before Condition.
    destruct (sigma_range Alg t) as [Hs Now], (sigma_range Alg (S t)) as [[Hs' _] Next].
    rewrite (S_INR (S t)) in Next.
    pose proof (gap_next t) as Recursion.
    generalize (gap_induction _ _ _ D (h t) (h (S t)) Hs Hs' Now Next ltac:(lra) Before); lra.
  Qed.

  Lemma gap_small T : (forall t, (t < T)%nat -> condition t) ->
    forall t, (1 <= t <= T)%nat -> h t <= gap_bound D (sigma c t).
  Proof.
    intros Condition.
    induction t as [|t IH]; [lia|]; intros Ht.
    apply gap_step; [|apply Condition; lia].
    destruct t; [left; apply (first_sigma Alg)|right; apply IH; lia].
  Qed.

  Lemma remark_epsilon T : (0 < T)%nat -> 0 < beta -> eta c = remark_eta (INR n) s D beta (INR T) ->
    epsilon = D * (/ sqrt (sqrt (INR T))) ^ 3 / 2.
  Proof.
    intros HT Hbeta ->.
    assert (Hs : 0 <= s < 1) by apply Alg.
    pose proof (sqrt_lt_R0 _ (sqrt_lt_R0 _ (lt_0_INR _ HT))).
    pose proof (Rmult_le_pos _ _ (sqrt_pos (INR n)) (proj1 Hs)).
    pose proof (sqrt_pos (INR n)).
    unfold remark_eta, alpha.
    field; repeat split; lra.
  Qed.

  Lemma remark_condition T : 0 < beta -> eta c = remark_eta (INR n) s D beta (INR T) ->
    forall t, (t < T)%nat -> condition t.
  Proof.
    intros Hbeta Eta.
    assert (Step : forall t, (t < T)%nat -> so_far t -> condition t).
    { intros t Ht Before.
      unfold condition.
      destruct (sigma_range Alg t) as [Hs _].
      pose proof (diameter_pos Alg) as HD.
      rewrite <- (sqrt_sqrt (sigma c t)) by lra.
      apply remark_step; auto using sqrt_pos.
      - split; [now apply sqrt_lt_R0|].
        rewrite <- sqrt_1; now apply sqrt_le_1_alt.
      - split; [apply epsilon_pos|].
        rewrite (remark_epsilon T), (printed_sigma Alg), sqrt_inv by (easy || lia).
        apply Rmult_le_compat_r, Rmult_le_compat_l, pow_incr; [lra|easy|split].
        + left; apply Rinv_0_lt_compat, sqrt_lt_R0, sqrt_lt_R0, lt_0_INR; lia.
        + apply Rinv_le_contravar; [apply sqrt_lt_R0, sqrt_lt_R0, lt_0_INR; lia|].
          now apply sqrt_le_1_alt, sqrt_le_1_alt, le_INR.
      - rewrite !sqrt_sqrt by (lra || apply gap_pos).
        pose proof (gap_next t) as Recursion.
        destruct Before as [One|Before]; [rewrite One in *; lra|].
        generalize (Rmult_le_compat_l (1 - sigma c t) _ _ ltac:(lra) Before); lra. }
    assert (All : forall t, (t <= T)%nat -> so_far t).
    { induction t as [|t IH]; intros Ht; [left; apply (first_sigma Alg)|right].
      apply gap_step; [|apply Step]; auto with arith. }
    auto with arith.
  Qed.
End Gap.

Theorem lemma_III_5_induction : lemma_III_5_induction_statement.
Proof.
  intros t D h h' sg Ht Recursion Before.
  assert (Root : forall x, 1 <= x -> 0 < / sqrt x <= 1 /\ / sqrt x * / sqrt x * x = 1).
  { intros x Hx.
    pose proof (sqrt_le_1_alt _ _ Hx) as One.
    rewrite sqrt_1 in One.
    repeat split.
    - apply Rinv_0_lt_compat; lra.
    - rewrite <- Rinv_1.
      apply Rinv_le_contravar; lra.
    - rewrite <- (sqrt_sqrt x) at 3 by lra.
      field; lra. }
  destruct (Root t Ht) as [Hs Now], (Root (t + 1) ltac:(lra)) as [[Hs' _] Next].
  generalize (gap_induction t sg _ D h h' Hs Hs' Now Next Recursion (or_intror Before)).
  generalize (gap_induction t sg _ 1 0 0 Hs Hs' Now Next ltac:(nra) ltac:(right; unfold gap_bound, sg; lra)).
  unfold gap_bound.
  lra.
Qed.

Theorem lemma_III_5_corrected : lemma_III_5_corrected_statement.
Proof.
  intros X c K s D best v beta t i T Alg Small Hi Condition Ht.
  split; [exact (gap_small Alg v i Small Hi T Condition t Ht)|apply (first_gap Alg)].
Qed.

Theorem remark_III_1 : remark_III_1_statement.
Proof.
  intros X c K s D best v beta t i T Alg Small Hi n Hbeta Eta Ht.
  split; [exact (remark_condition Alg v i Small Hi T Hbeta Eta t Ht)|].
  rewrite <- Eta.
  unfold n.
  rewrite (remark_epsilon Alg T) by (easy || lia).
  field.
  apply Rgt_not_eq, sqrt_lt_R0, sqrt_lt_R0, lt_0_INR; lia.
Qed.
