(* What holds of every linear cost on [-1, 1], for both algorithms. *)
From Dpfoa Require Export Statements.Theorem_III_1 Library.Basics Library.OneInput.

(* The step sigma of round t is [/ root t]. *)
Definition root t := sqrt (INR (S t)).

Lemma root_grows t u : (t <= u)%nat -> root t <= root u.
Proof. intros; apply sqrt_le_1_alt, le_INR; lia. Qed.

Lemma root_large t : 1 <= root t.
Proof. rewrite <- sqrt_1; apply (root_grows 0); lia. Qed.

Lemma inverse_range x : 1 <= x -> 0 < / x <= 1.
Proof.
  split; [apply Rinv_0_lt_compat; lra|].
  rewrite <- Rinv_1.
  apply Rinv_le_contravar; lra.
Qed.

Lemma step_range t : 0 < / root t <= 1.
Proof. apply inverse_range, root_large. Qed.

Lemma le_sqrt x y : 0 <= x -> x ^ 2 <= y -> x <= sqrt y.
Proof.
  intros Hx Hy.
  rewrite <- (sqrt_pow2 x Hx).
  now apply sqrt_le_1_alt.
Qed.

Lemma sqrt_le x y : 0 <= x -> y <= x ^ 2 -> sqrt y <= x.
Proof.
  intros Hx Hy.
  rewrite <- (sqrt_pow2 x Hx).
  now apply sqrt_le_1_alt.
Qed.

Lemma steps_sum T : sum T (fun t => / root t) <= 2 * sqrt (INR T).
Proof.
  induction T as [|T IH]; [simpl; rewrite sqrt_0; lra|].
  cbn [sum].
  fold (root T).
  enough (1 / root T <= 2 * (root T - sqrt (INR T))) by lra.
  apply div_le; [generalize (root_large T); lra|].
  generalize (sqrt_sqrt _ (pos_INR (S T))) (sqrt_sqrt _ (pos_INR T)) (S_INR T) (pow2_ge_0 (root T - sqrt (INR T))).
  unfold root.
  lra.
Qed.

Lemma per_agent n T k R_T : (0 < n)%nat -> INR n * T / k <= R_T -> T / k <= R_T / INR n.
Proof.
  intros Hn%lt_0_INR Linear.
  apply (Rmult_le_reg_l _ _ _ Hn).
  replace (INR n * (R_T / INR n)) with R_T by (field; lra).
  lra.
Qed.

(* A regret of T / k is above C times the printed rate, once T^(1/10) is large. *)
Lemma above_printed_rate n T R_T D_T k q C : (0 < n)%nat -> 1 <= T -> 0 < k -> INR n * T / k <= R_T ->
  2 + sqrt D_T <= q -> k * q * C < Rpower T (1 / 10) -> R_T > C * printed_rate T D_T.
Proof.
  intros Hn%(le_INR 1) HT Hk Linear Hq Late.
  assert (Split : T = Rpower T (1 / 10) * Rpower T (9 / 10)).
  { rewrite <- Rpower_plus, <- (Rpower_1 T) at 1 by lra.
    f_equal; lra. }
  assert (Powers : 0 < Rpower T (7 / 10) <= Rpower T (9 / 10)) by (split; [apply exp_pos|apply Rle_Rpower; lra]).
  assert (Rate : 0 <= printed_rate T D_T <= q * Rpower T (9 / 10)).
  { unfold printed_rate.
    generalize (sqrt_pos D_T).
    clear - Powers Hq.
    split; nra. }
  apply (Rmult_lt_compat_r (Rpower T (9 / 10))) in Late; [|lra].
  apply (Rmult_le_compat_l k) in Linear; [|lra].
  replace (k * (INR n * T / k)) with (INR n * T) in Linear by (field; lra).
  assert (T <= INR n * T) by (simpl in Hn; clear - Hn HT; nra).
  apply (Rmult_lt_reg_l k); [easy|].
  enough (k * (C * printed_rate T D_T) <= 0 \/ k * C * printed_rate T D_T <= k * C * (q * Rpower T (9 / 10))) by lra.
  destruct (Rle_dec (k * C) 0) as [Sign|]; [left; clear - Sign Rate; nra|right; apply Rmult_le_compat_l; lra].
Qed.

Section Tilted.
  Context {n : nat} {A : nat -> nat -> R} {r : R} {oracle : nat -> nat -> R -> R} {w1 : nat -> R}.
  Context (tilt : nat -> R) (rh et dl : R) (kp : option R).
  Notation c := (tilted n A oracle w1 tilt rh et dl kp).
  Notation Reach := (reached c sign).
  Notation Ex := (expected c (signs n) sign).

  Lemma tilted_qualifies s : mixing n A s -> admissible r oracle w1 -> (forall t, -1 <= tilt t <= 1) ->
    0 < rh <= 1 -> 0 < et -> 0 < dl <= 1 -> qualifies c r s.
  Proof.
    intros Net (Hr & Start & Best) Tilt Hrho Heta Hdelta.
    split; auto using Line_dimension, interval_closed, signs_expectation, signs_uniform.
    split; auto using interval_convex; try apply Best; try (simpl; lra); unfold interval.
    - intros; lra.
    - intros x v Hx Hv%norm_line_le.
      simpl in *.
      nra.
    - intros; apply norm_line_le; simpl; lra.
    - intros t i x z l _ _ _.
      simpl.
      lra.
    - intros t i x z _ _.
      generalize (@dot_le Line (tilt t) (x -v z) 1 _ (proj2 (norm_line_le _ _) (Tilt t)) (Rle_refl _)).
      simpl.
      lra.
    - intros t i x Hx.
      generalize (Tilt t) (Tilt (S t)).
      simpl.
      nra.
  Qed.

  (* The cost is linear, so its smoothed gradient is the tilt. *)
  Lemma tilted_slope t i w e : (i < n)%nat -> 0 < dl ->
    slope (signs n) (fun b => sign b i) 1 dl (cost c t i) w e = tilt t * e.
  Proof.
    intros Hi Hdelta.
    rewrite slope_line by easy.
    simpl.
    field; lra.
  Qed.

  Lemma tilted_variation i path T : (i < n)%nat -> 0 < dl ->
    variation c i path T = sum (T - 1) (fun t => (tilt (S t) - tilt t) ^ 2).
  Proof.
    intros Hi Hdelta.
    apply sum_ext; intros t _.
    now rewrite !tilted_slope, !Rmult_1_r.
  Qed.

  Lemma tilted_next t x o i :
    w (next c sign t x o) i = (1 - / root t) * w x i + / root t * oracle t i (direction (exact Line) c x i).
  Proof. reflexivity. Qed.

  Hypothesis Adm : admissible r oracle w1.
  Lemma oracle_range t i g : -1 <= oracle t i g <= 1.
  Proof.
    destruct Adm as (Hr & _ & Best), (Best t i g) as [[Low High] _].
    lra.
  Qed.

  Lemma iterate_range t x i : Reach t x -> -1 <= w x i <= 1.
  Proof.
    induction 1 as [|t x o _ IH].
    - destruct Adm as (Hr & Start & _), (Start i).
      simpl.
      lra.
    - rewrite tilted_next.
      generalize (oracle_range t i (direction (exact Line) c x i)) (step_range t).
      nra.
  Qed.

  Lemma iterate_move t x o i : Reach t x -> - (2 * / root t) <= w (next c sign t x o) i - w x i <= 2 * / root t.
  Proof.
    intros Hx%(iterate_range t x i).
    rewrite tilted_next.
    generalize (oracle_range t i (direction (exact Line) c x i)) (step_range t).
    nra.
  Qed.

  Definition tilted_expectation := after_expectation _ (first_state (exact Line) c) (next c sign) (signs_expectation n).
  Definition mean_iterate t i := Ex t (fun x => w x i).

  Lemma mean_iterate_range t i : -1 <= mean_iterate t i <= 1.
  Proof.
    apply (E_between (tilted_expectation t) _ 1).
    intros x; apply iterate_range.
  Qed.

  Lemma mean_iterate_move t i : - (2 * / root t) <= mean_iterate (S t) i - mean_iterate t i <= 2 * / root t.
  Proof.
    unfold mean_iterate; cbn [after].
    rewrite <- (E_sub (tilted_expectation t)).
    apply (E_between (tilted_expectation t)); intros x Hx.
    rewrite <- (E_const (signs_expectation n) (w x i)), <- (E_sub (signs_expectation n)).
    apply (E_between (signs_expectation n)); intros o _.
    now apply iterate_move.
  Qed.

  (* The exploration has mean zero, so only the mean iterate counts. *)
  Lemma tilted_regret i T : (i < n)%nat ->
    regret c (signs n) sign (optimum tilt) i T = INR n * sum T (fun t => tilt t * mean_iterate t i + Rabs (tilt t)).
  Proof.
    intros Hi.
    rewrite <- sum_scal.
    apply sum_ext; intros t _.
    rewrite <- sum_const.
    apply sum_ext; intros j _.
    rewrite (E_ext (tilted_expectation t) _ (fun x => tilt t * w x i)).
    - rewrite (E_scal (tilted_expectation t)).
      unfold mean_iterate, optimum, Rabs; cbn [cost tilted].
      destruct (Rlt_dec _ _), (Rcase_abs _); lra.
    - intros x _.
      etransitivity; [exact (signs_one n i (fun v => tilt t * (w x i + dl * v)) Hi)|lra].
  Qed.
End Tilted.
