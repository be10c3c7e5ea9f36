(* Wind-up at the theorem's rho and delta, which are whole powers of y = T^(1/10). *)
From Dpfoa Require Export Proofs.Counterexamples.WindUp.

Definition tenth (T : nat) := Rpower (INR T) (1 / 10).

Lemma tenth_power T k : Rpower (INR T) (INR k / 10) = tenth T ^ k.
Proof.
  unfold tenth.
  rewrite <- Rpower_pow, Rpower_mult by apply exp_pos.
  f_equal; lra.
Qed.

Lemma tenth_whole T : 0 < INR T -> INR T = tenth T ^ 10.
Proof.
  intros HT.
  rewrite <- tenth_power, <- (Rpower_1 _ HT) at 1.
  f_equal; simpl; lra.
Qed.

(* If y is at least b, each lower power of y is a small share of T. *)
Lemma tenth_shares T b : 0 < b -> b ^ 10 <= INR T -> b <= tenth T /\
  forall j k, (j + k = 10)%nat -> b ^ j * tenth T ^ k <= INR T.
Proof.
  intros Hb Long.
  pose proof (pow_lt b 10 Hb).
  assert (Large : b <= tenth T).
  { rewrite <- (Rpower_1 b Hb).
    replace 1 with (INR 10 * (1 / 10)) by (simpl; lra).
    rewrite <- Rpower_mult, Rpower_pow by easy.
    apply Rle_Rpower_l; lra. }
  split; [easy|].
  intros j k Ten.
  rewrite (tenth_whole T), <- Ten, pow_add by lra.
  apply Rmult_le_compat_r; [apply pow_le|apply pow_incr]; lra.
Qed.

Lemma noise_sum tilt y T : 0 < y -> sum T (fun t => noise_bound tilt (/ y) t ^ 2)
  <= 3 * INR T + 3 * y ^ 2 * (8 * sqrt (INR T) + sum (T - 1) (fun t => (tilt (S t) - tilt t) ^ 2)).
Proof.
  intros Hy.
  apply Rle_trans with (sum (T - 1) (fun t => 3 + 3 * y ^ 2 * (4 * / root t + (tilt (S t) - tilt t) ^ 2))).
  - destruct T as [|T]; [simpl; lra|].
    replace (S T - 1)%nat with T by lia.
    rewrite (sum_split 1 T).
    cbn [sum noise_bound Nat.add].
    rewrite pow_i, !Rplus_0_l by lia.
    apply sum_le; intros t _.
    rewrite <- (pow2_abs (tilt (S t) - tilt t)).
    generalize (step_range t).
    generalize (/ root t) (Rabs (tilt (S t) - tilt t)).
    intros step jump Step.
    replace (_ / / y) with (1 + 2 * step * y + jump * y) by (field; lra).
    generalize (Rmult_le_compat_l (y ^ 2) (step * step) step (pow2_ge_0 y) ltac:(nra)).
    generalize (pow2_ge_0 (1 - 2 * step * y)) (pow2_ge_0 (1 - jump * y)) (pow2_ge_0 (2 * step * y - jump * y)).
    lra.
  - rewrite sum_add, sum_const, sum_scal, sum_add, sum_scal.
    pose proof (le_INR (T - 1) T ltac:(lia)) as Fewer.
    apply Rplus_le_compat; [lra|].
    apply Rmult_le_compat_l; [positive|].
    generalize (steps_sum (T - 1)) (sqrt_le_1_alt _ _ Fewer).
    lra.
Qed.

Section Tuned.
  Context {n : nat} {A : nat -> nat -> R} {s r : R} {oracle : nat -> nat -> R -> R} {w1 tilt : nat -> R} {et : R}.
  Hypotheses (Net : mixing n A s) (Adm : admissible r oracle w1) (Tilt : forall t, -1 <= tilt t <= 1) (Heta : 0 < et).
  Variable T : nat.
  Hypothesis HT : 1 <= INR T.
  Notation y := (tenth T).
  Let Large : 1 <= y. Proof. apply tenth_shares; lra. Qed.
  Let Rho : 0 < / y ^ 4 <= 1 := inverse_range _ (pow_R1_Rle _ 4 Large).
  Let Delta : 0 < / y <= 1 := inverse_range _ Large.
  Let Steps : tuned n A oracle w1 tilt T et = tilted n A oracle w1 tilt (/ y ^ 4) et (/ y) None.
  Proof.
    unfold tuned.
    rewrite !Rpower_Ropp, <- tenth_power.
    do 3 f_equal; simpl; lra.
  Qed.

  Lemma tuned_qualifies : qualifies (tuned n A oracle w1 tilt T et) r s.
  Proof. rewrite Steps; now apply tilted_qualifies. Qed.

  (* The sum of the tilts is so high in round t1 that [span] rounds of -1 leave it m above the lag. Then the regret is
     nearly [span]. The variance of d is at most 7 T. *)
  Lemma tuned_regret i t1 span m D_T : (i < n)%nat -> (t1 + span < T)%nat ->
    (forall k, (k < span)%nat -> tilt (t1 + k)%nat = -1) -> 0 < m -> INR span + m + y ^ 4 <= sum t1 tilt ->
    sum (T - 1) (fun t => (tilt (S t) - tilt t) ^ 2) <= D_T -> 24 * y ^ 7 + 3 * y ^ 2 * D_T <= 4 * INR T ->
    INR n * (INR span * (1 - / root t1) - 7 * INR T / m - y ^ 5)
    <= regret (tuned n A oracle w1 tilt T et) (signs n) sign (optimum tilt) i T.
  Proof.
    intros Hi Within Flipped Hm Wound Calm Quiet.
    assert (Root : sqrt (INR T) = y ^ 5).
    { rewrite <- (sqrt_pow2 (y ^ 5)) by positive.
      rewrite (tenth_whole T) at 1 by lra.
      f_equal; ring. }
    rewrite Steps, <- Root.
    apply (wound_up_regret _ _ _ _ Net Adm); try easy; [now rewrite Rinv_inv|].
    generalize (noise_sum tilt y T ltac:(lra)) (Rmult_le_compat_l _ _ _ (pow2_ge_0 y) Calm).
    rewrite Root.
    lra.
  Qed.
End Tuned.
