(* Steps 2 and 3 of docs/findings/repair-proof.md in mean square, for any estimate and any schedule of exchanges. *)
From Dpfoa Require Export Proofs.Guaranteed.Context.
Import Names.

Ltac unblend := unfold blend, apart;
  repeat (progress rewrite ?dot_sub_l, ?dot_add_l, ?dot_scal_l, ?vmix_sub, ?(vmix_const Net) by easy); try lra.

Section Consensus.
  Context {run : Run}.
  Let Ranges := ranges.

  Lemma W_in t x i : Reach t x -> K (W x i).
  Proof.
    destruct (W_next H) as [pick Q].
    induction 1; [apply (de_first H)|].
    destruct (Q t x i) as (? & _ & ->).
    apply (K_convex H); auto; lra.
  Qed.

  (* The smoothed gradient is no longer than M, and is a subgradient to within M delta. *)
  Lemma tangent t x j : Reach t x -> (j < n)%nat -> (forall e, G t x j e <= M * norm e) /\
    (forall y, K y -> f t j (W x j) - f t j y <= G t x j (W x j -v y) + M * delta c).
  Proof.
    intros R Hj.
    pose proof (W_in t x j R).
    pose proof (K_margin H).
    destruct (smoothing _ _ _ (de_sphere H j Hj) Om (f t j) M (delta c) (W x j)); auto; apply (de_setting H).
  Qed.

  Lemma g_noisy t i : (i < n)%nat -> noisy E first step t (fun x o => g t x o i) mu be.
  Proof.
    intros Hi.
    split; [lra|split; [|now apply (g_square H)]].
    intros x e R.
    generalize (proj1 (abs_le _ _) (g_mean H t x i e R Hi)) (proj1 (tangent t x i R Hi) e) (norm_pos e).
    destruct t; nra.
  Qed.

  Lemma vrms_blend t (y : St -> nat -> X) b i : (i < n)%nat -> (forall j, (j < n)%nat -> Vrms t (fun x => y x j) b) ->
    Vrms t (fun x => blend n A (theta t) (y x) i) b.
  Proof.
    intros Hi Q.
    pose proof (de_theta H t).
    replace b with ((1 - theta t) * b + theta t * b) by ring.
    apply (vrms_add (HEx t)); apply (vrms_scal (HEx t)); auto; try lra.
    now apply (vrms_mix (HEx t) n A s _ _ _ Net).
  Qed.

  Lemma vrms_first {Y : Space} (y : St -> Y) b : norm (y first) <= b -> Vrms 0 y b.
  Proof.
    intros Q.
    apply (vrms_const (HEx 0)); [exact (bound_pos _ _ Q)|].
    intros x R.
    now inversion R.
  Qed.

  (* Step 2. The noise adds only to the square, so the leash has the estimate's mean where a single run has its size. *)
  Lemma windup_rms t y : K y -> forall i, (i < n)%nat -> Vrms t (fun x => Z x i -v y) B.
  Proof.
    intros Ky.
    induction t; intros i Hi.
    - apply vrms_first.
      rewrite (same_norm _ (-1 *v y)), norm_scal, Rabs_left; [generalize (Radius y (In y Ky)); lra|lra|].
      intros e.
      rewrite dot_sub_l, (proj2 (de_first H i)).
      inner.
    - apply rms_step.
      eapply (vkick E first step HE t _ (fun x => (1 - k) *v blend n A (theta t) (fun j => Z x j -v y) i
        +v k *v blend n A (theta t) (fun j => W x j -v y) i) _ gamma mu be ((1 - k) * B + k * L) B (g_noisy t i Hi));
        try lra.
      + apply (vrms_add (HEx t)); (apply (vrms_scal (HEx t)); [lra|]);
          [now apply (vrms_blend t (fun x j => Z x j -v y))|].
        apply (vrms_blend t (fun x j => W x j -v y)); [easy|].
        intros j _.
        apply (vrms_const (HEx t)); [lra|].
        intros x R.
        generalize (Kd _ _ (W_in t x j R) Ky).
        lra.
      + replace ((1 - k) * B + k * L + gamma * mu) with (B - k * wobble) by (unfold B; field; lra).
        generalize (proj2 Wobble)
          (Rmult_le_pos (k * wobble) (2 * B - wobble - k * wobble) ltac:(in_range) ltac:(in_range)).
        lra.
      + intros x o R.
        right.
        apply same_norm.
        intros e.
        cbn [fst snd].
        rewrite dot_sub_l, (Z_next H) by easy.
        unblend.
  Qed.

  Lemma slack t i : (i < n)%nat -> Vrms t (fun x => W x i -v Z x i) (B + D).
  Proof.
    intros Hi.
    apply (vrms_same (HEx t) _ (fun x => (W x i -v proj vzero) -v (Z x i -v proj vzero)) (D + B)); [| |lra].
    - apply (vrms_sub (HEx t)); [|now apply windup_rms].
      apply (vrms_const (HEx t)); eauto using W_in.
    - intros x _ e.
      inner.
  Qed.

  (* The anti-windup term. *)
  Definition pull t x i := k *v blend n A (theta t) (fun j => W x j -v Z x j) i.
  Lemma pull_rms t i : (i < n)%nat -> Vrms t (fun x => pull t x i) (k * (B + D)).
  Proof.
    intros Hi.
    apply (vrms_scal (HEx t)); [lra|].
    apply (vrms_blend t (fun x j => W x j -v Z x j)); auto using slack.
  Qed.

  (* Mixing keeps the mean of Z. *)
  Lemma zbar_step t x o : same (zbar (step t x o)) (zbar x +v k *v vmean n (fun j => W x j -v Z x j)
    -v gamma *v vmean n (g t x o)).
  Proof.
    intros e.
    expand.
    rewrite vmean_sub, !dot_vmean.
    pose (mixed (y : nat -> X) i := (1 - theta t) * dot (y i) e + theta t * mix n A (fun j => dot (y j) e) i).
    rewrite (mean_ext _ _ (fun i => (1 - k) * mixed (Z x) i + k * mixed (W x) i - gamma * dot (g t x o i) e));
      unfold mixed; cycle 1.
    { intros i Hi.
      rewrite (Z_next H) by easy.
      unfold blend.
      repeat (progress rewrite ?dot_sub_l, ?dot_add_l, ?dot_scal_l, ?dot_vmix).
      reflexivity. }
    repeat (progress rewrite ?mean_sub, ?mean_add, ?mean_scal).
    rewrite !(mean_mix Net).
    lra.
  Qed.

  Lemma drift_rms t : Vrms t (fun x => k *v vmean n (fun j => W x j -v Z x j)) (k * (B + D)).
  Proof.
    apply (vrms_scal (HEx t)); [lra|].
    apply (vrms_mean (HEx t) n (fun x j => W x j -v Z x j)); auto using slack.
  Qed.

  Lemma zbar_first : same (zbar first) vzero.
  Proof.
    intros e.
    rewrite dot_vmean, (mean_ext _ _ _ (fun i _ => proj2 (de_first H i) e)).
    now apply mean_const.
  Qed.

  (* Step 3. *)
  Let keep t : 0 <= 1 - theta t * (1 - s) <= 1.
  Proof.
    generalize (de_theta H t) (gap Net).
    nra.
  Qed.

  Lemma memory_pos t : 0 <= memory s theta t.
  Proof. induction t; simpl; [lra|generalize (keep t); nra]. Qed.

  (* The noises of the rounds that are still remembered add in squares, and their drifts in lengths. *)
  Lemma apart_rms t : Vrms t (fun x => apart n (Z x)) (sqrt (memory s theta t) * m1 + memory s theta t * m0).
  Proof.
    induction t.
    - apply vrms_first.
      simpl memory.
      rewrite sqrt_0.
      apply norm_le; [lra|].
      apply mean_le; [easy|].
      intros i _.
      unfold apart.
      rewrite dot_sub_l, zbar_first, (proj2 (de_first H i)).
      lra.
    - pose proof (memory_pos t) as P0.
      pose proof (memory_pos (S t)) as P1.
      pose proof (keep t) as Keep.
      pose proof (de_theta H t) as Th.
      pose proof (sqrt_sqrt _ P0) as S0.
      pose proof (sqrt_sqrt _ P1) as S1.
      pose proof (sqrt_pos (memory s theta t)).
      pose proof (sqrt_pos (memory s theta (S t))).
      apply rms_step.
      eapply (@vkick _ _ E first step HE (Power X n) t (g t)
        (fun x => @vadd (Power X n) (blend n A (theta t) (apart n (Z x))) (pull t x)) _ gamma mu be); try lra.
      + apply noisy_power; auto using g_noisy.
      + apply (vrms_add (HEx t)); [|apply (vrms_power (HEx t) n (pull t)); auto using pull_rms].
        eapply (vrms_le (HEx t)), Rle_refl; [exact (rms_scal (HEx t) _ _ _ (proj1 Keep) IHt)|].
        intros x _.
        cbv beta.
        replace ((1 - theta t * (1 - s)) * _)
          with ((1 - theta t) * norm (apart n (Z x)) + theta t * (s * norm (apart n (Z x)))) by ring.
        apply (@norm_add (Power X n) (@vscal (Power X n) (1 - theta t) (apart n (Z x)))
          (@vscal (Power X n) (theta t) (vmix n A (apart n (Z x))))); rewrite norm_scal, Rabs_pos_eq by lra; [lra|].
        apply Rmult_le_compat_l; [lra|].
        apply (apart_contracts Net), (de_space H).
      + nra.
      + set (r1 := sqrt (memory s theta (S t))) in *.
        simpl memory in *.
        set (l := 1 - theta t * (1 - s)) in *.
        set (r0 := sqrt (memory s theta t)) in *.
        set (mm := memory s theta t) in *.
        fold m1.
        replace (l * _ + k * (B + D) + gamma * mu) with (l * r0 * m1 + (l * mm + 1) * m0) by (unfold m0; ring).
        apply shift_root; [apply Rmult_le_pos; [apply Rmult_le_pos|]; lra|now apply Rmult_le_pos..|].
        assert (Q : l * l * (r0 * r0) + 1 <= r1 * r1) by (rewrite S0, S1; generalize (Rmult_le_pos l mm); nra).
        generalize (Rmult_le_compat_l _ _ _ (Rle_0_sqr m1) Q).
        unfold Rsqr.
        lra.
      + intros x o R.
        cbn [fst snd].
        eapply Rle_trans; [apply (apart_least Net _ (zbar x))|].
        right.
        apply same_norm.
        intros e.
        apply mean_ext; intros i Hi.
        cbn [vsub vadd vscal Power].
        rewrite dot_sub_l, (Z_next H) by easy.
        unfold pull.
        unblend.
  Qed.

  Variables (tau root : R).
  Hypotheses (Tau : forall t, memory s theta t <= tau) (Root : 0 <= root /\ tau <= root * root).
  Let ep := sqrt (INR n) * (root * m1 + tau * m0).

  (* So each agent's Z is within ep of the mean. *)
  Lemma agreement_rms t i : (i < n)%nat -> Vrms t (fun x => Z x i -v zbar x) ep.
  Proof.
    intros Hi.
    apply (vrms_one (HEx t) n (fun x => apart n (Z x))); [easy|].
    apply (vrms_le (HEx t) _ _ _ _ (apart_rms t)); [intros; lra|].
    pose proof (Tau t).
    assert (sqrt (memory s theta t) <= root) by (apply le_of_sq; rewrite ?sqrt_sqrt by apply memory_pos; lra).
    nra.
  Qed.
End Consensus.
