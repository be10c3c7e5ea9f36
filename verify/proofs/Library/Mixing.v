(* What mixing does to one number an agent: it keeps the mean, and shrinks the disagreement. *)
From Dpfoa Require Export Library.InnerProducts.

Section Agreement.
  Context {n A s} (Net : mixing n A s).
  Let npos := agents Net.
  Let nR : 1 <= INR n. Proof. apply (le_INR 1), npos. Qed.

  (* The rows sum to 1, so mixing makes no new extreme. *)
  Lemma mix_le x b i : (i < n)%nat -> (forall j, (j < n)%nat -> x j <= b) -> mix n A x i <= b.
  Proof.
    intros Hi H.
    rewrite <- (Rmult_1_l b), <- (rows Net i Hi), <- sum_scal_r.
    apply sum_le; intros; apply Rmult_le_compat_l; auto.
    now apply Net.
  Qed.

  Lemma mix_shift x c i : (i < n)%nat -> mix n A (fun j => x j - c) i = mix n A x i - c.
  Proof.
    intros Hi.
    unfold mix.
    rewrite <- (Rmult_1_l c) at 1.
    rewrite <- (rows Net i Hi), <- sum_scal_r, <- sum_sub.
    apply sum_ext; intros; ring.
  Qed.

  (* The columns sum to 1, so mixing keeps the mean. *)
  Lemma mean_mix x : mean n (mix n A x) = mean n x.
  Proof.
    unfold mean, mix; f_equal.
    rewrite sum_swap.
    apply sum_ext; intros j Hj.
    rewrite sum_scal_r, (columns Net j Hj); ring.
  Qed.

  Definition centred (x : nat -> R) : Euclid n := fun i => x i - mean n x.
  Lemma centred_sum x : sum n (centred x) = 0.
  Proof.
    unfold centred, mean.
    rewrite sum_sub, sum_const.
    field; lra.
  Qed.

  (* The disagreement of numbers that are mixed, and pushed by at most m, in each round. *)
  Definition agree m x := norm (centred x) <= sqrt (INR n) * m / (1 - s).

  (* The manual's N. *)
  Definition spread := sqrt (INR n - 1) / (1 - s).
  Lemma spread_pos : 0 <= spread.
  Proof.
    apply Rmult_le_pos; [apply sqrt_pos|].
    left; apply Rinv_0_lt_compat.
    generalize (gap Net); lra.
  Qed.

  (* Taking off the mean only shortens a vector. *)
  Lemma centred_small x m : (forall i, (i < n)%nat -> - m <= x i <= m) -> norm (centred x) <= sqrt (INR n) * m.
  Proof.
    intros H.
    apply norm_le; [generalize (sqrt_pos (INR n)) (H O npos); nra|].
    replace (_ * m * _) with (sum n (fun _ => m * m) - 2 * mean n x * sum n (centred x))
      by (rewrite centred_sum, sum_const; rewrite <- (sqrt_sqrt (INR n)) at 1 by lra; ring).
    rewrite <- sum_scal, <- sum_sub.
    apply sum_le; intros i Hi.
    specialize (H i Hi).
    unfold centred.
    generalize (pow2_ge_0 (mean n x)).
    nra.
  Qed.

  Lemma agree_zero m x : 0 <= m -> (forall i, x i = 0) -> agree m x.
  Proof.
    intros Hm H.
    eapply Rle_trans; [apply (centred_small x 0); intros; rewrite H; lra|].
    rewrite Rmult_0_r.
    repeat apply Rmult_le_pos; auto using sqrt_pos.
    left; apply Rinv_0_lt_compat.
    generalize (gap Net); lra.
  Qed.

  (* A round shrinks the disagreement by s and adds at most sqrt n * m, so the bound is kept. *)
  Lemma agree_next m x x' : (forall i, (i < n)%nat -> - m <= x' i - mix n A x i <= m) -> agree m x -> agree m x'.
  Proof.
    unfold agree.
    intros H Hx.
    pose proof (gap Net) as Hs.
    pose proof (norm_add _ _ _ _ (contracts Net _ (centred_sum x)) (centred_small _ _ H)) as B.
    replace (norm (_ +v _)) with (norm (centred x')) in B.
    - apply (Rmult_le_compat_l s) in Hx; [|lra].
      replace (sqrt (INR n) * m / (1 - s)) with (s * (sqrt (INR n) * m / (1 - s)) + sqrt (INR n) * m) by (field; lra).
      lra.
    - unfold norm; f_equal.
      apply sum_ext; intros i Hi.
      unfold centred; simpl.
      rewrite mix_shift, mean_sub, mean_mix by easy.
      ring.
  Qed.

  (* One agent's distance from the mean. The centred unit vector has length sqrt (1 - 1/n), which turns sqrt n into sqrt
     (n - 1). *)
  Lemma agree_close m x i : (i < n)%nat -> agree m x -> - (spread * m) <= x i - mean n x <= spread * m.
  Proof.
    intros Hi H.
    pose (e := fun j => if Nat.eqb j i then 1 else 0).
    pose proof (gap Net) as Hs.
    assert (Pick : forall y, dot (centred e) (centred y) = centred y i).
    { intros y.
      simpl.
      rewrite (sum_ext _ _ (fun j => e j * centred y j - mean n e * centred y j)) by (intros; unfold centred; ring).
      rewrite sum_sub, sum_scal, centred_sum.
      unfold e at 1.
      rewrite sum_pick by easy.
      ring. }
    assert (Hn : 0 < sqrt (INR n)) by (apply sqrt_lt_R0; lra).
    assert (He : norm (centred e) <= sqrt (INR n - 1) / sqrt (INR n)).
    { rewrite <- sqrt_div by lra.
      right; unfold norm; f_equal.
      rewrite Pick.
      unfold centred, mean.
      rewrite (sum_ext _ _ (fun j => e j * 1)) by (intros; ring).
      unfold e.
      rewrite sum_pick, Nat.eqb_refl by easy.
      field; lra. }
    generalize (dot_between _ _ _ _ He H).
    rewrite Pick.
    unfold centred.
    replace (_ / sqrt (INR n) * _) with (spread * m) by (unfold spread; field; lra).
    easy.
  Qed.
End Agreement.
Arguments agree : clear implicits. Arguments spread : clear implicits.
