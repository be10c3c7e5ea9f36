(* Steps 2 and 3 of docs/findings/repair-proof.md in mean square, for any estimate and any schedule of exchanges. *)
From Dpfoa Require Export Library.NoisyStep.

(* One exchange, taken with the share th. *)
Definition blend {X : Space} n A th (y : nat -> X) i := (1 - th) *v y i +v th *v vmix n A y i.
(* How many rounds of disagreement are still remembered at round t. *)
Fixpoint memory s (theta : nat -> R) t := match t with O => 0 | S k => (1 - theta k * (1 - s)) * memory s theta k
  + 1 end.
(* (16) again, for a run whose state x may hold more than the iterates W x. *)
Definition regret_of {X : Space} {St Draw} (c : Setup R X) E (v : Draw -> nat -> X) (first : St) step (W : St -> nat ->
  X) (u : nat -> X) i T :=
  sum T (fun t =>
    sum (size c) (fun j => after E first step t (fun x => E (fun o => cost c t j (W x i +v delta c *v v o i)))
    - cost c t j (u t))).

Section Consensus.
  Context {X : Space} {St Draw : Type} {c : Setup R X} {Om K : X -> Prop} {s D M V L r : R} {E : (Draw -> R) -> R} {v :
    Draw -> nat -> X} {first : St} {step : nat -> St -> Draw -> St} {W Z : St -> nat -> X} {g : nat -> St -> Draw ->
    nat -> X} {theta : nat -> R} {sg k gamma be chi : R}.
  Notation n := (size c).
  Notation A := (weight c).
  Notation f := (cost c).
  Notation Reach := (reach first step).
  Notation Ex := (after E first step).
  Notation Within := (within first step).
  Notation During := (during E first step).
  Notation G t x j := (slope E (fun o => v o j) (dim c) (delta c) (f t j) (W x j)).

  (* The recursion in z, for any process that holds iterates W and scaled dual variables Z, with estimates g. *)
  Record descent : Prop := {
    de_setting :> setting c Om K s D M V;
    de_geometry :> geometry c Om K D L r;
    de_space : coordinates X /\ exists proj, projects K proj;
    de_E : expectation always E;
    de_sphere i : (i < n)%nat -> sphere E (fun o => v o i) (dim c);
    de_steps : 0 < sg <= 1 /\ 0 < k <= 1 /\ 0 < gamma /\ 0 <= chi;
    de_theta t : 0 <= theta t <= 1;
    de_first i : K (W first i) /\ same (Z first i) vzero;
    W_next : exists pick, forall t x i, K (pick t x i) /\ (forall y, K y -> dot (W x i -v Z x i) (pick t x i)
      <= dot (W x i -v Z x i) y) /\
      forall o, W (step t x o) i = (1 - sg) *v W x i +v sg *v pick t x i;
    Z_next t x o i : (i < n)%nat -> same (Z (step t x o) i)
      ((1 - k) *v blend n A (theta t) (Z x) i +v k *v blend n A (theta t) (W x) i -v gamma *v g t x o i);
    (* All that is asked of the estimate: a second moment, and a mean, given the past, near the smoothed gradient. *)
    g_square t i : (i < n)%nat -> vrms (Within t) (During t) (fun p => g t (fst p) (snd p) i) be;
    g_mean t x i e : Reach t x -> (i < n)%nat ->
      Rabs (E (fun o => dot (g t x o i) e) - match t with O => 0 | _ => G t x i e end) <= chi * norm e }.
  Hypothesis H : descent.
  Variables (proj : X -> X) (mu wobble : R).
  Hypotheses (Proj : projects K proj) (Hmu : M + chi <= mu) (Hwob : 0 <= wobble) (Wobble : gamma * be * (gamma * be)
    <= k * (wobble * wobble)).

  (* The leash on Z; and the drift and the noise of one of its steps. *)
  Let B := L + gamma * mu / k + wobble.
  Let m0 := k * (B + D) + gamma * mu.
  Let m1 := gamma * be.
  Notation Rms t := (rms (Reach t) (Ex t)).
  Notation Vrms t := (vrms (Reach t) (Ex t)).
  Notation zbar x := (vmean n (Z x)).
  Notation q x := (proj (zbar x)).
  Let HE := de_E H.
  Let HEx := after_expectation E first step HE.
  Let HDu := during_expectation E first step HE.
  Let Net : mixing n A s := network _ _ _ _ _ _ _ H.
  Let npos : (0 < n)%nat := agents _ _ _ Net.
  Let Steps := de_steps H.
  Let In : forall x, K x -> Om x := K_inside _ _ _ _ _ _ _ H.
  Let Kd : forall x y, K x -> K y -> norm (x -v y) <= D := K_diameter _ _ _ _ _ _ _ H.
  Let Kp := proj_in K proj Proj.
  Let Radius := Om_radius _ _ _ _ _ _ H.
  Let HM : 0 <= M := M_pos _ _ _ _ _ _ _ H.
  Let HD : 0 <= D := bound_pos _ _ (Kd _ _ (Kp vzero) (Kp vzero)).
  Let HL : D <= L := L_large _ _ _ _ _ _ H.
  Let Hdelta : 0 < delta c := delta_pos _ _ _ _ _ _ _ H.
  Let Hgmu : 0 <= gamma * mu. Proof. nra. Qed.
  Let HB : L + wobble <= B.
  Proof.
    generalize (Rinv_0_lt_compat k ltac:(lra)).
    unfold B.
    nra.
  Qed.

  Let Hm0 : 0 <= m0.
  Proof.
    unfold m0.
    nra.
  Qed.

  Let Hm1 : 0 <= m1. Proof. apply Rmult_le_pos; [lra|apply (g_square H O O npos)]. Qed.

  Lemma W_in t x i : Reach t x -> K (W x i).
  Proof.
    destruct (W_next H) as [pick Q].
    induction 1; [apply (de_first H)|].
    destruct (Q t x i) as (? & _ & ->).
    apply (K_convex _ _ _ _ _ _ _ H); auto; lra.
  Qed.

  (* The smoothed gradient is no longer than M, and is a subgradient to within M delta. *)
  Lemma tangent t x j : Reach t x -> (j < n)%nat -> (forall e, G t x j e <= M * norm e) /\
    (forall y, K y -> f t j (W x j) - f t j y <= G t x j (W x j -v y) + M * delta c).
  Proof.
    intros R Hj.
    pose proof (W_in t x j R).
    pose proof (K_margin _ _ _ _ _ _ _ H).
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
    now apply (vrms_mix (HEx t) n A s).
  Qed.

  Lemma vrms_first {Y : Space} (y : St -> Y) b : norm (y first) <= b -> Vrms 0 y b.
  Proof.
    intros Q.
    apply (vrms_const (HEx 0)); [exact (bound_pos _ _ Q)|].
    intros x R.
    inversion R as [Ex0 Eq|].
    now rewrite <- Eq.
  Qed.

  Ltac unblend := unfold blend, apart; repeat (progress rewrite ?dot_sub_l, ?dot_add_l, ?dot_scal_l, ?vmix_sub,
    ?(vmix_const Net) by easy); try lra.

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
        generalize (Rmult_le_pos (k * wobble) (2 * B - wobble - k * wobble) ltac:(nra) ltac:(nra)).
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
  Let pull t x i := k *v blend n A (theta t) (fun j => W x j -v Z x j) i.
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
    generalize (de_theta H t) (gap _ _ _ Net).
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
        generalize (Rmult_le_compat_l _ _ _ (Rmult_le_pos _ _ Hm1 Hm1) Q).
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
Arguments descent {X St Draw}.
