(* Step 2: the anti-windup term keeps z on a leash, on every run and in the mean. *)
From Dpfoa Require Export Proofs.AntiWindup.Context.
Import Names.

Section NoWindup.
  Context {run : Run}.
  Let Ranges := ranges.
  Let Kappa : kappa c = Some k. Proof. apply Hyp. Qed.

  (* The recursion of the manual, for y - z and along e. *)
  Lemma z_next t x o i y e : (i < n)%nat -> dot (y -v z (step t x o) i) e
    = mix n A (fun j => (1 - k) * dot (y -v z x j) e + k * dot (y -v w x j) e) i + gamma * dot (a (step t x o) i) e.
  Proof.
    intros Hi.
    unfold aim at 1.
    rewrite dot_sub_l, dot_scal_l, d_next.
    replace (mix n A (fun j => _ + _) i)
      with (mix n A (fun j => gamma * dot (message (exact X) c x j) e - - dot y e) i).
    - rewrite (mix_shift Net) by easy.
      unfold mix.
      rewrite (sum_ext _ (fun j => _ * (gamma * _)) (fun j => gamma * (A i j * dot (message (exact X) c x j) e))),
        sum_scal by (intros; ring).
      ring.
    - apply sum_ext; intros j _.
      unfold message, direction, aim.
      rewrite Kappa.
      simpl.
      expand.
      unfold gamma in *.
      field; lra.
  Qed.

  Lemma mix_lin p q x y i : mix n A (fun j => p * x j + q * y j) i = p * mix n A x i + q * mix n A y i.
  Proof.
    unfold mix.
    rewrite <- !sum_scal, <- sum_add.
    apply sum_ext; intros; ring.
  Qed.

  (* One round keeps the bound: the share k of the way back to the set makes up for a push of gamma b. *)
  Lemma windup_step b (p q : nat -> R) i e ae : (i < n)%nat -> 0 <= e -> ae <= b * e ->
    (forall j, (j < n)%nat -> p j <= (L + gamma * b / k) * e /\ q j <= D * e) ->
    mix n A (fun j => (1 - k) * p j + k * q j) i + gamma * ae <= (L + gamma * b / k) * e.
  Proof.
    intros Hi He Ha B.
    enough (mix n A (fun j => (1 - k) * p j + k * q j) i <= (L + gamma * b / k) * e - gamma * (b * e)) by nra.
    apply (mix_le Net); [easy|].
    intros j Hj.
    destruct (B j Hj).
    replace (_ * e - _) with ((1 - k) * ((L + gamma * b / k) * e) + k * (L * e)) by (field; lra).
    assert (q j <= L * e) by nra.
    nra.
  Qed.

  Lemma windup_first b y i e : 0 <= b -> Om y -> dot (y -v z (first_state (exact X) c) i) e
    <= (L + gamma * b / k) * norm e.
  Proof.
    intros Hb Ky.
    assert (0 <= gamma * b / k * norm e) by (repeat apply Rmult_le_pos; auto using norm_pos;
      try (left; apply Rinv_0_lt_compat); unfold gamma in *; lra).
    generalize (dot_dir _ e _ (Radius _ Ky)).
    unfold aim; simpl.
    inner.
  Qed.

  (* On every run the push is at most beta. *)
  Lemma no_windup t x y : Reach t x -> Om y -> forall i, (i < n)%nat -> norm (y -v z x i) <= L + gamma * be / k.
  Proof.
    intros R Ky.
    assert (0 <= L + gamma * be / k) by (generalize (Rinv_0_lt_compat k ltac:(in_range)) (Rmult_le_pos gamma be); nra).
    induction R as [|t x o R IH]; intros i Hi; (apply norm_by_dir; [easy|]); intros e;
      [apply windup_first; [lra|easy]|].
    rewrite z_next by easy.
    apply windup_step; auto using norm_pos.
    - apply dot_dir, (a_small H (S t)); auto using reach_next.
    - intros j Hj; split; apply dot_dir; eauto using (w_in H).
  Qed.

  (* The recursion is linear, so the means obey it too, with a push of at most M. *)
  Lemma no_windup_mean t y e : Om y -> forall i, (i < n)%nat -> Ex t (fun x => dot (y -v z x i) e)
    <= (L + gamma * M / k) * norm e.
  Proof.
    intros Ky.
    induction t; intros i Hi; [apply windup_first; [lra|easy]|].
    replace (Ex (S t) _)
      with (mix n A (fun j => (1 - k) * Ex t (fun x => dot (y -v z x j) e) + k * Ex t (fun x => dot (y -v w x j) e)) i
      + gamma * Ex (S t) (fun x => dot (a x i) e)).
    - apply windup_step; auto using norm_pos, (a_mean_small H).
      intros j Hj; split; [auto|].
      apply (E_between (HEx t)).
      intros; apply dot_dir; eauto using (w_in H).
    - simpl after.
      symmetry.
      erewrite (E_ext (HEx t)); cycle 1.
      { intros x _.
        rewrite (E_ext HE _ _ (fun o _ => z_next t x o i y e Hi)), (E_add HE), (E_const HE), (E_scal HE).
        reflexivity. }
      unfold mix.
      rewrite (E_add (HEx t)), (E_scal (HEx t)), (E_sum (HEx t)).
      f_equal.
      apply sum_ext; intros.
      now linear (HEx t).
  Qed.

  (* The same for the agents' mean. *)
  Lemma zbar_dot y x e : dot (y -v zbar x) e = mean n (fun i => dot (y -v z x i) e).
  Proof.
    unfold mean_aim.
    rewrite dot_sub_l, dot_vmean, <- (mean_const n npos (dot y e)), <- mean_sub.
    apply mean_ext; intros; inner.
  Qed.

  Lemma zbar_near t x y : Reach t x -> Om y -> norm (y -v zbar x) <= L + gamma * be / k.
  Proof.
    intros R Ky.
    pose proof (no_windup t x y R Ky) as B.
    apply norm_by_dir; [exact (bound_pos _ _ (B O npos))|].
    intros e.
    rewrite zbar_dot.
    apply mean_le; [easy|].
    intros; now apply dot_dir, B.
  Qed.
End NoWindup.

Theorem anti_windup_no_windup : anti_windup_no_windup_statement.
Proof.
  intros X Draw c Om K s D M V L r E v sg k t x i y e Hyp R Hi Hy He.
  cbv zeta.
  split; [exact (no_windup (run := Build_Run Hyp) t x y R Hy i Hi)|].
  eapply Rle_trans; [exact (no_windup_mean (run := Build_Run Hyp) t y e Hy i Hi)|].
  spell_out.
  pose proof (anti_windup_signs Hyp) as Signs.
  assert (0 <= eta c / 2 * M / k) by (apply div_pos; nra).
  nra.
Qed.
