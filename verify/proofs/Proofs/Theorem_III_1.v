(* Theorem III.1 is false. The dual variable sums the gradients of the first half, and takes as long to unwind. *)
From Dpfoa Require Export Statements.Theorem_III_1 Library.Run Library.Example.

Lemma tilt_cases T t : (2 * t < T)%nat /\ tilt T t = 1 \/ (T <= 2 * t)%nat /\ tilt T t = -1.
Proof.
  unfold tilt.
  destruct (Nat.ltb_spec (2 * t) T); auto.
Qed.

Lemma optimum_best T t u : interval 1 u -> interval 1 (optimum T t) /\ tilt T t * optimum T t <= tilt T t * u.
Proof.
  unfold interval, optimum.
  destruct (tilt_cases T t) as [[_ ->]|[_ ->]]; lra.
Qed.

(* The cost is linear, so its smoothed gradient is the tilt. *)
Lemma switch_slope n A oracle w1 T t i w e : (i < n)%nat -> let c := switch n A oracle w1 T in
  slope (signs n) (fun b => sign b i) 1 (delta c) (cost c t i) w e = tilt T t * e.
Proof.
  intros Hi c.
  assert (0 < delta c) by apply exp_pos.
  rewrite slope_line by easy.
  simpl in *.
  field; lra.
Qed.

(* The gradient changes once, by 2. *)
Lemma switch_variation n A oracle w1 T i path : (i < n)%nat -> variation (switch n A oracle w1 T) i path T <= 4.
Proof.
  intros Hi.
  unfold variation.
  rewrite (sum_ext _ _ (fun t => 2 * (tilt T t - tilt T (S t)))).
  - assert (Q : forall k, sum k (fun t => 2 * (tilt T t - tilt T (S t))) = 2 * (tilt T 0 - tilt T k))
      by (induction k; simpl; lra).
    rewrite Q.
    destruct (tilt_cases T 0), (tilt_cases T (T - 1)); lra.
  - intros t _.
    rewrite !(switch_slope n) by easy.
    destruct (tilt_cases T t) as [[? ->]|[? ->]], (tilt_cases T (S t)) as [[? ->]|[? ->]]; lra || lia.
Qed.

Section Switch.
  Variables (n : nat) (A : nat -> nat -> R) (s r : R) (oracle : nat -> nat -> R -> R) (w1 : nat -> R) (m : nat).
  Let T := (4 * m)%nat.
  Let c := switch n A oracle w1 T.
  Let N := spread n s.
  Let y := Rpower (INR T) (/ 20).
  Hypotheses (Net : mixing n A s) (Adm : admissible r oracle w1) (Hm : (0 < m)%nat) (Large : 88 + 64 * N <= y).
  Notation E := (signs n).
  Notation step := (next c sign).
  Notation Reach := (reach (first_state (exact Line) c) step).
  Notation Ex := (after E (first_state (exact Line) c) step).
  Notation g t x o := (estimate (exact Line) c t x (sign o)).
  Let HE := signs_expectation n.
  Let HEx := after_expectation E (first_state (exact Line) c) step HE.
  Let Ex_le := after_le E (first_state (exact Line) c) step (signs_le n).
  Let npos : (0 < n)%nat. Proof. apply Net. Qed.
  Let HN : 0 <= N := spread_pos Net.
  Let Hr : 0 <= r <= 1. Proof. apply Adm. Qed.
  Let Tpos : 0 < INR T. Proof. apply lt_0_INR; unfold T; lia. Qed.
  Let ypow j k : (j <= k)%nat -> 1 <= y ^ j <= y ^ k. Proof. split; [apply pow_R1_Rle|apply Rle_pow]; easy || lra. Qed.

  (* All steps are whole powers of y = T^(1/20). *)
  Let steps : 4 * INR m = y ^ 20 /\ rho c = / y ^ 8 /\ eta c = / y ^ 15 /\ delta c = / y ^ 2.
  Proof.
    unfold y.
    rewrite <- !power_of_root, <- !Rpower_Ropp by easy.
    repeat split; try (apply (f_equal (Rpower _)); simpl; lra).
    replace (INR 20 / 20) with 1 by (simpl; lra).
    rewrite Rpower_1 by easy.
    unfold T; rewrite mult_INR; simpl; lra.
  Qed.

  Let inv_range x : 1 <= x -> 0 < / x <= 1.
  Proof.
    split; [apply Rinv_0_lt_compat; lra|].
    rewrite <- Rinv_1.
    apply Rinv_le_contravar; lra.
  Qed.

  Let sigma_range t : 0 < sigma c t <= 1.
  Proof.
    apply inv_range.
    rewrite <- sqrt_1.
    apply sqrt_le_1_alt, (le_INR 1); lia.
  Qed.

  (* The witness meets the hypotheses. *)
  Lemma switch_runs : running c (interval 2) (interval r) s 2 1 4 E sign 1.
  Proof.
    destruct steps as (_ & Hrho & Heta & Hdelta), Adm as (_ & Start & Best).
    assert (0 < delta c <= 1) by (rewrite Hdelta; apply inv_range, (ypow 2 2); lia).
    split; [split|exact HE|apply signs_sphere|intros t; generalize (sigma_range t); lra]; auto using interval_convex;
      try apply Best; try apply exp_pos; try lra; unfold interval.
    - intros; lra.
    - intros x v Hx Hv%norm_line_le.
      change (- (2) <= x + delta c * v <= 2).
      nra.
    - intros; apply norm_line_le; simpl; lra.
    - intros t i x z l _ _ _.
      simpl.
      lra.
    - intros t i x z _ _.
      rewrite norm_line.
      simpl.
      unfold Rabs.
      destruct (Rcase_abs _), (tilt_cases T t) as [[_ ->]|[_ ->]]; lra.
    - intros t i x Hx.
      simpl.
      destruct (tilt_cases T t) as [[_ ->]|[_ ->]], (tilt_cases T (S t)) as [[_ ->]|[_ ->]]; lra.
    - rewrite Hrho; apply inv_range, (ypow 8 8); lia.
  Qed.

  Let H := switch_runs.
  Let be := beta c 2 1 4 1.
  Let la := lambda c.
  Let Hbe : 0 <= be := beta_pos H.
  Let Hla : 0 <= la := lambda_pos H.

  (* All that is used of T being large. *)
  Lemma long_run : 1 + (la + N) * be + 2 / eta c <= INR m / 2 /\ 96 * (be + 1) ^ 2 <= INR m /\ 7 <= INR m * / y ^ 10.
  Proof.
    destruct steps as (Em & Hrho & Heta & Hdelta).
    replace be with (6 * y ^ 2 + 2) by (unfold be, beta; rewrite Hdelta; simpl INR; field; lra).
    replace la with (y ^ 8 - 1) by (unfold la, lambda; rewrite Hrho; field; lra).
    replace (INR m) with (y ^ 20 / 4) by lra.
    rewrite Heta.
    unfold Rdiv at 1.
    rewrite Rinv_inv.
    repeat split.
    - pose proof (ypow 2 15 ltac:(lia)) as P2.
      pose proof (ypow 8 15 ltac:(lia)).
      generalize (ypow 10 15 ltac:(lia)) (ypow 16 20 ltac:(lia)) (Rmult_le_compat_r (y ^ 15) _ _ ltac:(lra) Large)
        (Rmult_le_compat_l N (6 * y ^ 2 + 2) (8 * y ^ 15) HN ltac:(lra)).
      lra.
    - pose proof (ypow 2 4 ltac:(lia)).
      generalize (ypow 7 20 ltac:(lia)) (Rmult_le_compat_r (y ^ 4) _ _ ltac:(lra) (pow_incr 88 y 3 ltac:(lra))).
      lra.
    - replace (_ * _) with (y ^ 10 / 4) by (field; lra).
      generalize (ypow 1 10 ltac:(lia)).
      lra.
  Qed.

  (* Z is the plain sum of the mean estimates. It stays within a variance t (beta + 1)^2 of its mean. *)
  Definition Z (x : State R Line) := mean n (d x) + la * mean n (a x).
  Definition push t := match t with O => 0 | _ => tilt T t end.
  Lemma dual_next t x o i : d (step t x o) i = mix n A (d x) i + a (step t x o) i.
  Proof.
    pose proof (d_next (c := c) (v := sign) t x o i 1) as Q.
    cbn [dot Line] in Q.
    rewrite !Rmult_1_r in Q.
    rewrite Q.
    f_equal.
    apply sum_ext; intros; unfold message; simpl; ring.
  Qed.

  Lemma Z_next t x o : Z (step t x o) = Z x + mean n (g t x o).
  Proof.
    unfold Z.
    rewrite (mean_ext _ _ _ (fun i _ => dual_next t x o i)), mean_add, (mean_mix Net).
    change (mean n (a (step t x o))) with (mean n (fun i => (1 - rho c) * a x i + rho c * g t x o i)).
    rewrite mean_add, !mean_scal.
    unfold la, lambda.
    field.
    apply Rgt_not_eq, exp_pos.
  Qed.

  (* A round adds a noise of mean zero and size at most beta + 1. *)
  Lemma variance t : Ex t (fun x => (Z x - sum t push) ^ 2) <= INR t * (be + 1) ^ 2.
  Proof.
    induction t; [unfold Z; simpl; rewrite mean_const by easy; lra|].
    rewrite S_INR.
    apply Rle_trans with (Ex t (fun x => (Z x - sum t push) ^ 2 + (be + 1) ^ 2)); [|linear (HEx t); lra].
    cbn [after].
    apply Ex_le; intros x R.
    assert (Mean : E (fun o => mean n (g t x o)) = push t).
    { rewrite (E_mean HE), <- (mean_const n npos (push t)).
      apply mean_ext; intros j Hj.
      rewrite (E_ext HE _ (fun o => @dot Line (g t x o j) 1)), (unbiased H) by (easy || intros; symmetry;
        apply Rmult_1_r).
      destruct t; [easy|].
      unfold c.
      rewrite (switch_slope n) by easy.
      apply Rmult_1_r. }
    apply Rle_trans
      with (E (fun o => (Z x - sum t push) ^ 2 + (be + 1) ^ 2 + 2 * (Z x - sum t push) * (mean n (g t x o) - push t))).
    - apply signs_le; intros o.
      rewrite Z_next.
      cbn [sum].
      assert (- be <= mean n (g t x o) <= be) by (apply mean_between; [easy|]; intros;
        now apply norm_line_le, (g_small H)).
      assert (-1 <= push t <= 1) by (destruct (tilt_cases T t), t; simpl push; lra).
      assert ((mean n (g t x o) - push t) ^ 2 <= (be + 1) ^ 2) by nra.
      lra.
    - linear HE.
      rewrite Mean.
      lra.
  Qed.

  (* The mean of Z climbs for half the run, so it is far above 0 in the two middle quarters. *)
  Lemma wound_up t : (m <= t <= 3 * m)%nat -> INR m - 1 <= sum t push.
  Proof.
    assert (Q : forall t, ((t <= 2 * m)%nat -> INR t - 1 <= sum t push) /\ ((2 * m <= t)%nat -> 4 * INR m - INR t - 1
      <= sum t push)).
    { clear t.
      assert (Up : forall t, (t < 2 * m)%nat -> sum (S t) push = INR t).
      { induction t; intros; [simpl; lra|].
        rewrite S_INR, <- IHt by lia.
        destruct (tilt_cases T (S t)) as [[_ Q]|]; [simpl; lra|unfold T in *; lia]. }
      intros t; split; intros Ht.
      - destruct t; [simpl; lra|].
        rewrite Up, S_INR by lia.
        lra.
      - induction Ht as [|t Ht IH].
        + replace (2 * m)%nat with (S (2 * m - 1)) at 2 by lia.
          rewrite Up, minus_INR, mult_INR by lia.
          simpl; lra.
        + rewrite S_INR.
          cbn [sum].
          assert (-1 <= push t) by (destruct (tilt_cases T t), t; simpl push; lra).
          lra. }
    intros [Lo%le_INR Hi%le_INR].
    rewrite mult_INR in Hi; simpl in Hi.
    destruct (Q t) as [Q1 Q2], (Nat.le_ge_cases t (2 * m)) as [C|C]; [apply Q1 in C|apply Q2 in C]; lra.
  Qed.

  Lemma dual_agrees t x : Reach t x -> agree n s be (d x).
  Proof.
    induction 1 as [|t x o R IH]; [now apply (agree_zero Net)|].
    eapply (agree_next Net), IH.
    intros i Hi.
    rewrite dual_next.
    generalize (proj1 (norm_line_le _ _) (a_small H _ _ i (reach_next _ _ _ _ o R) Hi)).
    fold be.
    lra.
  Qed.

  (* Unless Z is far below its mean, d > 2 / eta and the oracle answers - r. This is Chebyshev's inequality, on each
     run. *)
  Lemma oracle_stuck t x i : Reach t x -> (i < n)%nat -> (m <= t <= 3 * m)%nat ->
    oracle t i (direction (exact Line) c x i) + r <= 8 / INR m ^ 2 * (Z x - sum t push) ^ 2.
  Proof.
    intros R Hi Ht.
    pose proof (lt_0_INR _ Hm) as Pm.
    destruct Adm as (_ & _ & Best).
    destruct (Best t i (direction (exact Line) c x i)) as [In Least].
    unfold interval in *.
    specialize (Least (- r) ltac:(lra)).
    replace (_ * _ ^ 2) with (8 * ((Z x - sum t push) / INR m) ^ 2) by (field; lra).
    set (q := _ / INR m).
    assert (Eq : q * INR m = Z x - sum t push) by (unfold q; field; lra).
    destruct (Rle_dec q (- / 2)); [clear Least Eq; nra|].
    enough (0 < direction (exact Line) c x i) by (generalize (pow2_ge_0 q); nra).
    assert (- be <= mean n (a x) <= be) by (apply mean_between; [easy|]; intros; now apply norm_line_le, (a_small H t)).
    assert (la * mean n (a x) <= la * be) by (apply Rmult_le_compat_l; lra).
    assert (- / 2 * INR m < q * INR m) by (apply Rmult_lt_compat_r; lra).
    assert (Big : 2 / eta c < d x i).
    { generalize (agree_close Net _ _ i Hi (dual_agrees t x R)) (wound_up t Ht) (proj1 long_run).
      unfold Z in Eq.
      fold N.
      lra. }
    assert (Pe : 0 < eta c) by apply exp_pos.
    apply (Rmult_lt_compat_l _ _ _ Pe) in Big.
    replace (eta c * (2 / eta c)) with 2 in Big by (field; lra).
    pose proof (w_in H t x i R) as W.
    unfold interval in W.
    change (0 < eta c * d x i + (1 + 1) * w x i).
    lra.
  Qed.

  Let W t i := Ex t (fun x => w x i).
  Let W_range t i : - r <= W t i <= r.
  Proof.
    apply (E_between (HEx t)).
    intros x R.
    exact (w_in H t x i R).
  Qed.

  (* So the mean iterate nears - r, and is still there long after the switch. *)
  Lemma stays_left i k : (i < n)%nat -> (k <= 2 * m)%nat -> (W (m + k)%nat i + r - / 4) * (1 + INR k * / y ^ 10) <= 2.
  Proof.
    intros Hi.
    induction k; intros Hk; [generalize (W_range (m + 0) i); simpl INR; lra|].
    specialize (IHk ltac:(lia)).
    rewrite Nat.add_succ_r, S_INR.
    set (t := (m + k)%nat) in *.
    pose proof (sigma_range t) as Hs.
    pose proof (lt_0_INR _ Hm) as Pm.
    assert (Ht : INR (S t) <= 3 * INR m) by (replace 3 with (INR 3) by (simpl; lra); rewrite <- mult_INR; apply le_INR;
      unfold t; lia).
    assert (Next : W (S t) i <= (1 - sigma c t) * W t i
      + sigma c t * (8 / INR m ^ 2 * Ex t (fun x => (Z x - sum t push) ^ 2) - r)).
    { apply Rle_trans
        with (Ex t (fun x => (1 - sigma c t) * w x i + sigma c t * (8 / INR m ^ 2 * (Z x - sum t push) ^ 2 - r)));
        [|unfold W; linear (HEx t); lra].
      unfold W; cbn [after].
      apply Ex_le; intros x R.
      rewrite (E_ext HE _ (fun _ => (1 - sigma c t) * w x i + sigma c t * oracle t i (direction (exact Line) c x i))),
        (E_const HE) by easy.
      apply Rplus_le_compat_l, Rmult_le_compat_l; [lra|].
      generalize (oracle_stuck t x i R Hi ltac:(unfold t; lia)).
      lra. }
    assert (Rare : 8 / INR m ^ 2 * Ex t (fun x => (Z x - sum t push) ^ 2) <= / 4).
    { apply (Rmult_le_reg_l (INR m ^ 2)); [nra|].
      rewrite <- Rmult_assoc.
      replace (_ * (8 / _)) with 8 by (field; lra).
      rewrite S_INR in Ht.
      generalize (variance t) (proj1 (proj2 long_run)) (pow2_ge_0 (be + 1)).
      generalize ((be + 1) ^ 2).
      clear - Ht Pm.
      intros; nra. }
    assert (Slow : 0 < / y ^ 10 <= sigma c t).
    { pose proof (ypow 10 10 ltac:(lia)).
      split; [apply inv_range; lra|].
      apply Rinv_le_contravar; [apply sqrt_lt_R0, lt_0_INR; lia|].
      rewrite <- (sqrt_square (y ^ 10)) by lra.
      apply sqrt_le_1_alt.
      destruct steps; lra. }
    assert (Q : W (S t) i + r - / 4 <= (1 - sigma c t) * (W t i + r - / 4))
      by (apply (Rmult_le_compat_l (sigma c t)) in Rare; lra).
    revert IHk Q Slow Hs.
    generalize (pos_INR k).
    generalize (W (S t) i + r - / 4) (W t i + r - / 4) (/ y ^ 10) (sigma c t) (INR k).
    clear.
    intros Y' Y s0 sg k Hk IH Q Slow Hs.
    assert (0 <= k * s0) by nra.
    apply Rle_trans with ((1 - sg) * Y * (1 + (k + 1) * s0)); [apply Rmult_le_compat_r; lra|].
    assert (0 <= (1 - sg) * (1 + (k + 1) * s0) <= 1 + k * s0) by nra.
    destruct (Rle_dec Y 0); nra.
  Qed.

  (* In the third quarter the optimum is 1, and each round costs at least 1/2. No round has a negative regret. *)
  Lemma switch_linear i : (i < n)%nat -> INR n * INR T / 8 <= regret c E sign (optimum T) i T.
  Proof.
    intros Hi.
    unfold regret.
    rewrite (sum_ext _ _ (fun t => INR n * (tilt T t * W t i + 1))), sum_scal.
    2: { intros t _.
      rewrite <- sum_const.
      apply sum_ext; intros j _.
      unfold W.
      rewrite (E_ext (HEx t) _ (fun x => tilt T t * w x i)).
      - rewrite (E_scal (HEx t)).
        unfold optimum; simpl cost.
        destruct (tilt_cases T t) as [[_ ->]|[_ ->]]; lra.
      - intros x _.
        etransitivity; [exact (signs_one n i (fun v => tilt T t * (w x i + delta c * v)) Hi)|lra]. }
    set (F := fun t => _ + 1).
    assert (Pos : forall t, 0 <= F t) by (intros t; generalize (W_range t i); unfold F;
      destruct (tilt_cases T t) as [[_ ->]|[_ ->]]; lra).
    enough (INR T / 8 <= sum T F) by (generalize (pos_INR n); nra).
    replace (INR T / 8) with (sum m (fun _ => / 2)) by (rewrite sum_const; unfold T; rewrite mult_INR; simpl; lra).
    replace (sum T F) with (sum (2 * m + m + m) F) by (f_equal; unfold T; lia).
    rewrite !sum_split.
    enough (sum m (fun _ => / 2) <= sum m (fun k => F (2 * m + k)%nat))
      by (generalize (sum_pos (2 * m) F (fun t _ => Pos t)) (sum_pos m _ (fun k _ => Pos (2 * m + m + k)%nat)); lra).
    apply sum_le; intros k Hk.
    unfold F.
    destruct (tilt_cases T (2 * m + k)) as [[? _]|[_ ->]]; [unfold T in *; lia|].
    pose proof (stays_left i (m + k) Hi ltac:(lia)) as Q.
    replace (m + (m + k))%nat with (2 * m + k)%nat in Q by lia.
    rewrite plus_INR in Q.
    assert (B : 7 <= (INR m + INR k) * / y ^ 10)
      by (generalize (proj2 (proj2 long_run)) (Rmult_le_pos _ (/ y ^ 10) (pos_INR k) ltac:(left;
      apply inv_range, (ypow 10 10); lia)); lra).
    revert Q B.
    generalize ((INR m + INR k) * / y ^ 10) (W (2 * m + k)%nat i).
    clear - Hr.
    intros; nra.
  Qed.
End Switch.

(* Take T so large that T^(1/10) > 32 |C|. *)
Lemma beats_any_constant n A s : mixing n A s -> forall (C : R) (T0 : nat), exists T, (T0 <= T)%nat /\
  forall r oracle w1 i path, admissible r oracle w1 -> (i < n)%nat -> let c := switch n A oracle w1 T in
  running c (interval 2) (interval r) s 2 1 4 (signs n) sign 1 /\ INR n * INR T / 8
  <= regret c (signs n) sign (optimum T) i T /\ regret c (signs n) sign (optimum T) i T > C * (Rpower (INR T)
  (9 / 10) * (1 + sqrt (variation c i path T)) + Rpower (INR T) (7 / 10)).
Proof.
  intros Net C T0.
  pose proof (spread_pos Net).
  pose proof (Rabs_pos C).
  pose (y0 := 88 + 64 * spread n s + 32 * Rabs C).
  destruct (archimed_cor1 (/ Rpower y0 20) (Rinv_0_lt_compat _ (exp_pos _))) as (k & Hk & Pk%lt_0_INR%Rinv_0_lt_compat).
  apply Rlt_le, (Rinv_le_contravar _ _ Pk) in Hk.
  rewrite !Rinv_inv in Hk.
  pose (m := S (k + T0)).
  exists (4 * m)%nat.
  split; [unfold m; lia|].
  intros r oracle w1 i path Adm Hi c.
  set (T := (4 * m)%nat) in *.
  assert (Hy : y0 <= Rpower (INR T) (/ 20)).
  { rewrite <- (Rpower_1 y0) by (unfold y0; lra).
    replace 1 with (20 * / 20) by lra.
    rewrite <- Rpower_mult.
    apply Rle_Rpower_l; [lra|].
    split; [apply exp_pos|].
    generalize (le_INR k T ltac:(unfold T, m; lia)).
    lra. }
  assert (Hm : (0 < m)%nat) by (unfold m; lia).
  assert (Large : 88 + 64 * spread n s <= Rpower (INR T) (/ 20)) by (unfold y0 in Hy; lra).
  assert (Linear : INR n * INR T / 8 <= regret c (signs n) sign (optimum T) i T) by now apply (switch_linear n A s r).
  split; [now apply switch_runs|].
  split; [easy|].
  eapply Rlt_le_trans, Linear.
  clear Hm Large Linear.
  assert (PT : 0 < INR T) by (apply lt_0_INR; unfold T, m; lia).
  replace (9 / 10) with (INR 18 / 20) by (simpl; lra).
  replace (7 / 10) with (INR 14 / 20) by (simpl; lra).
  replace (INR n * INR T) with (INR n * Rpower (INR T) (INR 20 / 20)) by (f_equal; rewrite <- Rpower_1 by easy; f_equal;
    simpl; lra).
  rewrite !power_of_root by easy.
  set (y := Rpower (INR T) (/ 20)) in *.
  unfold y0 in Hy.
  assert (V : 0 <= sqrt (variation c i path T) <= 2).
  { split; [apply sqrt_pos|].
    rewrite <- (sqrt_square 2) by lra.
    apply sqrt_le_1_alt.
    generalize (switch_variation n A oracle w1 T i path Hi).
    fold c.
    lra. }
  assert (P : 0 < y ^ 14 <= y ^ 18) by (split; [apply pow_lt|apply Rle_pow]; lra || lia).
  assert (Y : 32 * Rabs C < y ^ 2) by (assert (1 <= y) by lra; nra).
  replace (y ^ 20) with (y ^ 2 * y ^ 18) by ring.
  generalize (le_INR 1 n ltac:(lia)) (Rle_abs C) (Rabs_pos C).
  revert V P Y.
  simpl INR.
  generalize (sqrt (variation c i path T)) (y ^ 14) (y ^ 18) (y ^ 2) (Rabs C).
  clear.
  intros q p14 p18 p2 B V P Y Hn HC HB.
  assert (0 <= p18 * (1 + q) + p14 <= 4 * p18) by nra.
  assert (32 * B * p18 < p2 * p18) by nra.
  assert (C * (p18 * (1 + q) + p14) <= B * (4 * p18)) by nra.
  assert (0 <= p2 * p18) by nra.
  nra.
Qed.

Theorem theorem_III_1_false : theorem_III_1_false_statement.
Proof.
  intros n A s r oracle w1 C T0 Net Adm.
  destruct (beats_any_constant n A s Net C T0) as (T & Late & Beats).
  exists T.
  specialize (fun i path => Beats (r T) (oracle T) (w1 T) i path (Adm T)).
  split; [easy|].
  split; [easy|].
  split; [|split].
  - split; auto using Line_dimension, interval_closed, signs_expectation, signs_uniform.
    apply (Beats O (fun _ => 0)), Net.
  - intros t j u.
    apply optimum_best.
  - intros i path Hi.
    destruct (Beats i path Hi) as (_ & Linear & Above).
    split; [now apply switch_variation|].
    split; [now apply Rle_ge|easy].
Qed.

Example theorem_III_1_false_instance : satisfiable theorem_III_1_false_statement.
Proof.
  exists 2%nat, halves, 0, (fun _ => 1), (fun _ => corner 1), (fun _ _ => 0), 1000, O.
  split; [exact halves_mixing|].
  split; [intros _|easy].
  unfold admissible, interval, corner.
  repeat split; intros; try destruct (Rlt_dec g 0); simpl in *; nra.
Qed.
