(* Chords of the circle, and sums of cosines. *)
From Dpfoa Require Export Library.Powers.

Lemma sin_square_le x : sin x ^ 2 <= x ^ 2.
Proof.
  assert (Right : forall y, 0 < y -> sin y ^ 2 <= y ^ 2).
  { intros y Hy.
    pose proof (sin_lt_x y Hy) as Below.
    pose proof (SIN_bound y) as Range.
    destruct (Rle_dec 1 y); [nra|].
    assert (0 <= sin y) by (generalize PI2_1; intros; apply sin_ge_0; lra).
    nra. }
  destruct (Rtotal_order x 0) as [Negative|[->|Positive]]; [|rewrite sin_0; lra|auto].
  generalize (Right (- x) ltac:(lra)).
  rewrite sin_neg.
  lra.
Qed.

Lemma on_circle x : cos x ^ 2 + sin x ^ 2 = 1.
Proof. generalize (sin2_cos2 x); unfold Rsqr; lra. Qed.

(* A chord is no longer than its arc. *)
Lemma chord_le_arc x y : (cos x - cos y) ^ 2 + (sin x - sin y) ^ 2 <= (x - y) ^ 2.
Proof.
  pose proof (cos_2a_sin ((x - y) / 2)) as Half.
  replace (2 * ((x - y) / 2)) with (x - y) in Half by field.
  rewrite cos_minus in Half.
  generalize (on_circle x) (on_circle y) (sin_square_le ((x - y) / 2)).
  lra.
Qed.

Lemma sin_large x : 0 <= x <= 1 -> 5 / 6 * x <= sin x.
Proof.
  intros Hx.
  destruct (sin_bound x 0) as [Cubic _]; [lra|generalize PI2_1; lra|].
  unfold sin_approx, sin_term in Cubic.
  simpl in Cubic.
  assert (x * (x * x) <= x * 1) by (apply Rmult_le_compat_l; nra).
  lra.
Qed.

(* The cosines are the increments of a bounded sequence. *)
Lemma cosines_telescope x : 0 < x <= 2 -> exists C : nat -> R,
  forall t, cos (x * INR (S t)) = C (S t) - C t /\ - (6 / 5 / x) <= C t <= 6 / 5 / x.
Proof.
  intros Hx.
  pose proof (sin_large (x / 2) ltac:(lra)) as Large.
  exists (fun t => sin (x * (INR t + / 2)) * / (2 * sin (x / 2))).
  intros t.
  split.
  - replace (x * (INR (S t) + / 2)) with (x * INR (S t) + x / 2) by field.
    replace (x * (INR t + / 2)) with (x * INR (S t) - x / 2) by (rewrite S_INR; field).
    rewrite sin_plus, sin_minus.
    field; lra.
  - assert (Positive : 0 < / (2 * sin (x / 2))) by (apply Rinv_0_lt_compat; lra).
    assert (Small : / (2 * sin (x / 2)) <= 6 / 5 / x).
    { replace (6 / 5 / x) with (/ (5 / 6 * x)) by (field; lra).
      apply Rinv_le_contravar; lra. }
    generalize (SIN_bound (x * (INR t + / 2))).
    nra.
Qed.
