(* With steps 1 / sqrt t the iterate travels at most 4 sqrt T, which is too little to follow a slow swing. *)
From Dpfoa Require Import Proofs.Counterexamples.Tilted Library.Trigonometry.

(* Summing by parts: against the increments of a bounded sequence C, a sequence W gains little unless it moves. *)
Lemma by_parts (C W move : nat -> R) B T : (forall t, - B <= C t <= B) -> (forall t, -1 <= W t <= 1) ->
  (forall t, - move t <= W (S t) - W t <= move t) -> - (B * (2 + sum T move)) <= sum T (fun t => (C (S t) - C t) * W t).
Proof.
  intros HC HW Move.
  assert (Parts : C T * W T - B * (1 + sum T move) <= sum T (fun t => (C (S t) - C t) * W t)).
  { induction T as [|T IH]; cbn [sum]; [generalize (HC O) (HW O); nra|].
    assert (C (S T) * (W (S T) - W T) <= B * move T) by (generalize (HC (S T)) (Move T); clear; nra).
    lra. }
  assert (- B <= C T * W T) by (generalize (HC T) (HW T); clear; nra).
  lra.
Qed.

(* The cosines themselves are such increments, and so are their squares, less 1/2. *)
Lemma cosines_against x (W move : nat -> R) T : 0 < x <= 2 -> (forall t, -1 <= W t <= 1) ->
  (forall t, - move t <= W (S t) - W t <= move t) ->
  - (6 / 5 / x * (2 + sum T move)) <= sum T (fun t => cos (x * INR (S t)) * W t).
Proof.
  intros Hx HW Move.
  destruct (cosines_telescope x Hx) as [C HC].
  eapply Rle_trans; [apply (by_parts C W move); auto; apply HC|].
  apply sum_le; intros t _.
  destruct (HC t) as [-> _].
  lra.
Qed.

Lemma cosines_large x T : 0 < x <= 1 -> INR T / 2 - 3 / 5 / x <= sum T (fun t => Rabs (cos (x * INR (S t)))).
Proof.
  intros Hx.
  apply Rle_trans with (sum T (fun t => / 2 + / 2 * (cos (2 * x * INR (S t)) * 1))).
  - rewrite sum_add, sum_const, sum_scal.
    generalize (cosines_against (2 * x) (fun _ => 1) (fun _ => 0) T ltac:(lra) ltac:(intros; lra) ltac:(intros; lra)).
    rewrite sum_const.
    replace (6 / 5 / (2 * x)) with (3 / 5 / x) by (field; lra).
    lra.
  - apply sum_le; intros t _.
    rewrite Rmult_assoc, cos_2a_cos.
    generalize (COS_bound (x * INR (S t))).
    unfold Rabs.
    destruct (Rcase_abs _); nra.
Qed.

Section Wave.
  Variable T : nat.
  Hypothesis Long : 400 <= INR T.
  Let Root : 20 <= sqrt (INR T). Proof. apply le_sqrt; lra. Qed.
  Let Square : sqrt (INR T) * sqrt (INR T) = INR T := sqrt_sqrt _ (pos_INR T).

  Lemma wave_variation : sum (T - 1) (fun t => (wave T (S t) - wave T t) ^ 2) <= 400.
  Proof.
    set (omega := 20 / sqrt (INR T)).
    apply Rle_trans with (sum (T - 1) (fun _ => omega ^ 2)).
    - apply sum_le; intros t _.
      unfold wave; fold omega.
      rewrite (S_INR (S t)).
      generalize (chord_le_arc (omega * (INR (S t) + 1)) (omega * INR (S t))).
      generalize (pow2_ge_0 (sin (omega * (INR (S t) + 1)) - sin (omega * INR (S t)))).
      lra.
    - rewrite sum_const.
      replace 400 with (INR T * omega ^ 2) by (rewrite <- Square at 1; unfold omega; field; lra).
      apply Rmult_le_compat_r; [apply pow2_ge_0|apply le_INR; lia].
  Qed.

  (* This is true of any sequence W that moves as (11) allows. *)
  Lemma wave_loss W : (forall t, -1 <= W t <= 1) -> (forall t, - (2 * / root t) <= W (S t) - W t <= 2 * / root t) ->
    INR T / 4 <= sum T (fun t => wave T t * W t + Rabs (wave T t)).
  Proof.
    intros HW Move.
    assert (Slow : 0 < 20 / sqrt (INR T) <= 1) by (split; [apply Rdiv_lt_0_compat|apply div_le]; lra).
    pose proof (cosines_against (20 / sqrt (INR T)) W _ T ltac:(lra) HW Move) as Gain.
    pose proof (cosines_large _ T Slow) as Best.
    rewrite sum_scal in Gain.
    replace (6 / 5 / _) with (3 / 50 * sqrt (INR T)) in Gain by (field; lra).
    replace (3 / 5 / _) with (3 / 100 * sqrt (INR T)) in Best by (field; lra).
    pose proof (Rmult_le_compat_l _ _ _ (sqrt_pos (INR T)) (steps_sum T)) as Travel.
    pose proof (Rmult_le_compat_l _ _ _ (sqrt_pos (INR T)) Root) as Small.
    rewrite sum_add.
    unfold wave.
    lra.
  Qed.
End Wave.

Theorem wave_regret : wave_regret_statement.
Proof.
  intros n A s r oracle w1 rh et dl kp i path T Net Adm Hrho Heta Hdelta Hi Long c R_T D_T.
  assert (Calm : D_T <= 400).
  { unfold D_T, c.
    rewrite tilted_variation by easy.
    now apply wave_variation. }
  assert (Linear : INR n * INR T / 4 <= R_T).
  { unfold R_T, c, Rdiv.
    rewrite tilted_regret, Rmult_assoc by easy.
    apply Rmult_le_compat_l; [apply pos_INR|].
    apply wave_loss; [easy|intros t..].
    - exact (mean_iterate_range _ _ _ _ _ Adm t i).
    - exact (mean_iterate_move _ _ _ _ _ Adm t i). }
  split; [apply tilted_qualifies; auto; intros; apply COS_bound|].
  repeat split; [easy|apply per_agent; [lia|easy]|].
  intros C Late.
  apply (above_printed_rate n _ _ _ 4 22); try lra; [lia|].
  generalize (sqrt_le 20 D_T).
  lra.
Qed.
