(* The steps of the `guaranteed` preset turn the bound for any steps into the rate. *)
From Dpfoa Require Export Statements.Guaranteed.Plant Proofs.Guaranteed.AnySteps.

(* The shares, by round, that keep the rate at the pace k, and the factor J that each puts in the constant. *)
Inductive schedule k : (nat -> R) -> R -> Prop :=
| each_round : schedule k (fun _ => 1) 1
| in_blocks B th : 0 < th <= 1 -> th / 2 <= k ^ 2 * INR B <= 2 * th -> schedule k (every B th) 18.

Lemma pace_range T guess : 0 < guaranteed_pace T guess <= 1.
Proof. split; [apply Rmin_glb_lt; [lra|apply exp_pos]|apply Rmin_l]. Qed.

(* The rate is q T, where q is the pace before it is cut off at 1. *)
Lemma pace_root T guess : (0 < T)%nat -> 0 <= guess -> exists q, 0 < q /\ guaranteed_pace T guess = Rmin 1 q /\
  1 + guess = q ^ 4 * INR T /\ Rpower (INR T) (3 / 4) * Rpower (1 + guess) (/ 4) = q * INR T.
Proof.
  intros PT%lt_0_INR Hg.
  exists (Rpower ((1 + guess) / INR T) (/ 4)).
  assert (0 < (1 + guess) / INR T) by (apply Rdiv_lt_0_compat; lra).
  split; [apply exp_pos|].
  split; [easy|].
  split.
  - rewrite <- Rpower_pow, Rpower_mult by apply exp_pos.
    replace (/ 4 * INR 4) with 1 by (simpl; lra).
    rewrite Rpower_1 by easy.
    field; lra.
  - replace (1 + guess) with (INR T * ((1 + guess) / INR T)) at 1 by (field; lra).
    rewrite <- Rpower_mult_distr, <- Rmult_assoc, <- Rpower_plus by easy.
    replace (3 / 4 + / 4) with 1 by lra.
    rewrite Rpower_1 by easy.
    apply Rmult_comm.
Qed.

Lemma pace_large T guess : (0 < T)%nat -> 0 <= guess -> 1 <= guaranteed_pace T guess ^ 4 * INR T <= 1 + guess.
Proof.
  intros HT Hg.
  destruct (pace_root T guess HT Hg) as (q & Hq & -> & Q & _).
  pose proof (le_INR 1 T HT) as T1.
  simpl in T1.
  unfold Rmin.
  destruct (Rle_dec 1 q) as [Q1|]; [|lra].
  generalize (pow_R1_Rle q 4 Q1).
  nra.
Qed.

(* A round either ends a block or goes on with it. *)
Lemma phase B t : (0 < B)%nat -> (S t mod B = 0 /\ S (t mod B) = B \/ S t mod B = S (t mod B))%nat.
Proof.
  intros HB.
  pose proof (Nat.mod_upper_bound t B ltac:(lia)).
  pose proof (Nat.div_mod t B ltac:(lia)).
  destruct (Nat.eq_dec (S (t mod B)) B); [left; split; [|easy]|right]; symmetry.
  - apply (Nat.mod_unique _ _ (S (t / B))); lia.
  - apply (Nat.mod_unique _ _ (t / B)); lia.
Qed.

(* At most one round in B exchanges. *)
Lemma every_sum B th T : (0 < B)%nat -> 0 <= th -> INR B * sum T (every B th) <= th * INR T.
Proof.
  intros HB Hth.
  enough (INR B * sum T (every B th) + th * INR (T mod B) = th * INR T) by (generalize (pos_INR (T mod B)); nra).
  induction T; [rewrite Nat.mod_0_l by lia; simpl; lra|].
  cbn [sum].
  unfold every at 2.
  destruct (phase B T HB) as [[-> Q%(f_equal INR)]| ->]; cbn [Nat.eqb]; rewrite !S_INR in *; simpl INR; nra.
Qed.

(* Each block forgets the share th (1 - s) of the disagreement. *)
Lemma every_memory s B th tau t : (0 < B)%nat -> 0 < th * (1 - s) <= 1 -> INR B <= th * (1 - s) * tau ->
  memory s (every B th) t <= tau.
Proof.
  intros HB Hl Tau.
  pose proof (lt_0_INR _ HB).
  assert (INR B <= tau) by nra.
  enough (memory s (every B th) t <= tau - INR B + INR (S (t mod B)))
    by (generalize (le_INR _ _ (Nat.mod_upper_bound t B ltac:(lia))); lra).
  induction t; [generalize (pos_INR (S (0 mod B))); simpl memory; lra|].
  cbn [memory].
  unfold every at 1.
  destruct (phase B t HB) as [[-> Q]| ->]; cbn [Nat.eqb]; [rewrite Q in IHt; simpl INR; nra|rewrite (S_INR (S _));
    lra].
Qed.

Lemma schedule_range k theta J t : schedule k theta J -> 0 <= theta t <= 1.
Proof. destruct 1; [|unfold every; destruct (Nat.eqb _ _)]; lra. Qed.

Section Pace.
  Context {X : Space} {St Draw : Type} {c : Setup R X} {Om K : X -> Prop} {s D M V L r : R} {E : (Draw -> R) -> R} {v :
    Draw -> nat -> X} {first : St} {step : nat -> St -> Draw -> St} {W Z : St -> nat -> X} {g : nat -> St -> Draw ->
    nat -> X} {theta : nat -> R}.
  Variables (J b x guess : R) (T : nat).
  Let k := guaranteed_pace T guess.
  Hypotheses (H : descent c Om K s D M V L r E v first step W Z g theta (k ^ 2) (k ^ 3) (k ^ 3 / 2) (b / k) (x * k))
    (Delta : delta c <= k) (Plan : schedule k theta J) (HT : (0 < T)%nat) (Guess : 0 <= guess).
  Let N := sqrt (INR (size c)) / (1 - s).
  Let B := L + (M + x + b) / 2.
  Let G := B + D + (M + x) / 2.
  Let C := D + b / 2 + 2 * G + 2 * L + J * N * (G + b / 2).
  Let Hk : 0 < k <= 1. Proof. apply pace_range. Qed.
  Let kpow j : 0 < k ^ j <= 1. Proof. induction j; simpl; nra. Qed.
  Let Large : 1 <= k ^ 4 * INR T <= 1 + guess. Proof. now apply pace_large. Qed.
  Let Net := network H.
  Let Hs := gap Net.
  Let HM : 0 <= M := M_pos H.
  Let HD : 0 <= D := bound_pos _ _ (K_diameter H _ _ (proj1 (de_first H O)) (proj1 (de_first H O))).
  Let HL : 0 <= L := Rle_trans _ _ _ HD (L_large H).
  Let Hr : 0 < r := r_pos H.
  Let Hx : 0 <= x.
  Proof.
    generalize (de_steps H).
    nra.
  Qed.

  Let Hb : 0 <= b.
  Proof.
    replace b with (b / k * k) by (field; lra).
    apply Rmult_le_pos; [apply (g_square H O O), Net|lra].
  Qed.

  Let HN : 0 <= N. Proof. apply div_pos; [apply sqrt_pos|lra]. Qed.
  Let HB : 0 <= B. Proof. unfold B; lra. Qed.
  Let HG : 0 <= G. Proof. unfold G; lra. Qed.
  Let HJ : 0 <= J. Proof. destruct Plan; lra. Qed.
  Let HC : 0 <= C. Proof. unfold C; positive. Qed.
  Let Hmu : M + x * k <= M + x. Proof. nra. Qed.
  Let Hwob : 0 <= b / 2. Proof. lra. Qed.
  Let M1 : k ^ 3 / 2 * (b / k) = k ^ 2 * b / 2. Proof. field; lra. Qed.
  Let EB : L + k ^ 3 / 2 * (M + x) / k ^ 3 + b / 2 = B. Proof. unfold B; field; lra. Qed.
  Let M0 : k ^ 3 * (B + D) + k ^ 3 / 2 * (M + x) = k ^ 3 * G. Proof. unfold G; lra. Qed.
  Let Wobble : k ^ 3 / 2 * (b / k) * (k ^ 3 / 2 * (b / k)) <= k ^ 3 * (b / 2 * (b / 2)).
  Proof.
    rewrite M1.
    assert (0 <= k ^ 3 * (b * b) * (1 - k)) by positive.
    lra.
  Qed.

  Let Start : L / k ^ 2 <= L * (k * INR T).
  Proof.
    apply div_le; [apply kpow|].
    assert (0 <= L * (k ^ 3 * INR T * (1 - k) + (k ^ 4 * INR T - 1))) by positive.
    lra.
  Qed.

  Let run proj (Proj : projects K proj) : Names.Run :=
    {| Names.H := H; Names.Proj := Proj; Names.Hmu := Hmu; Names.Wobble := conj Hwob Wobble |}.

  (* Under either schedule, the tracking error is of order k a round. *)
  Lemma tracks_rate proj Proj : @tracks (run proj Proj) T (C * (k * INR T)).
  Proof.
    enough (exists S0, @tracks (run proj Proj) T S0 /\ S0 <= C * (k * INR T)) as (S0 & (err & ? & ?) & ?)
      by (exists err; split; [lra|easy]).
    assert (I1 : 1 <= / (1 - s)) by (rewrite <- Rinv_1 at 1; apply Rinv_le_contravar; lra).
    pose proof (@tracks_mean (run proj Proj)) as Mean.
    pose proof (@tracks_own (run proj Proj)) as Own.
    set (tracked := @tracks (run proj Proj)) in *.
    clearbody tracked.
    unfold run in Mean, Own.
    Names.spell_out Mean.
    Names.spell_out Own.
    rewrite EB, M0, M1 in Mean, Own.
    unfold C.
    pose proof Start as St0.
    pose proof (pos_INR T) as PT.
    pose proof (kpow 2) as K2.
    clear - Plan Mean Own St0 I1 PT K2 Hk Hs HD Hb HN HG.
    destruct Plan as [|Bl th Hth Fit].
    - eexists; split; [apply (Mean (/ (1 - s)) (/ (1 - s))) with (b := k * (D + b / 2 + N * (G + b / 2)))|].
      + induction t; simpl; [lra|].
        apply Rle_trans with (s * / (1 - s) + 1); [nra|right; field; lra].
      + nra.
      + positive.
      + replace (sqrt _ * _) with (k ^ 2 * (N * (k * G + b / 2))) by (unfold N; field; lra).
        assert (0 <= k ^ 4 * (2 * D * N * G * (1 - k) + D * b + b * (N * (G + b / 2)) + N * (G + b / 2) *
          (N * (G + b / 2)))) by positive.
        lra.
      + replace (2 / k ^ 2 * _) with (2 * (L / k ^ 2) + 2 * G * (k * INR T)) by (field; lra).
        lra.
    - assert (B0 : (0 < Bl)%nat) by (destruct Bl; [simpl in Fit; lra|lia]).
      pose (h := 2 * / (1 - s)).
      assert (Sum : sum T (every Bl th) <= 2 * k ^ 2 * INR T).
      { apply (Rmult_le_reg_l (INR Bl)); [now apply lt_0_INR|].
        generalize (every_sum Bl th T B0 ltac:(lra)) (Rmult_le_compat_l _ _ _ PT (proj1 Fit)).
        lra. }
      eexists; split; [apply (Own (h / k ^ 2) (h / k)) with (b := k * (D + b / 2))|].
      + intros t.
        apply every_memory; [easy|nra|].
        apply (Rmult_le_reg_l (k ^ 2)); [lra|].
        eapply Rle_trans; [apply Fit|right; unfold h; field; lra].
      + split; [apply div_pos; unfold h; lra|].
        apply div_le; [lra|].
        replace (h / k * _ * _) with (h * h) by (field; lra).
        unfold h.
        nra.
      + positive.
      + assert (0 <= k ^ 4 * (D * b)) by positive.
        lra.
      + replace (sqrt _ * _) with (2 * k * (N * (G + b / 2))) by (unfold N, h; field; lra).
        replace (2 / k ^ 2 * _) with (2 * (L / k ^ 2) + 2 * G * (k * INR T) + 8 * (N * (G + b / 2)) / k * sum T
          (every Bl th)) by (field; lra).
        apply (Rmult_le_compat_l (8 * (N * (G + b / 2)) / k)) in Sum; [|positive].
        replace (_ / k * (2 * k ^ 2 * INR T)) with (16 * (N * (G + b / 2)) * (k * INR T)) in Sum by (field; lra).
        lra.
  Qed.

  (* Every term of the bound for any steps is at most a constant times k T. *)
  Lemma descent_rate u P extra i : (i < size c)%nat -> (forall t, Om (u t)) ->
    exchangeable K E first step (size c) g u T P extra ->
    regret_of c E v first step W u i T / INR (size c)
    <= Rpower (INR T) (3 / 4) * Rpower (1 + guess) (/ 4) * rate_constant (size c) s D M L r J b x guess P + extra.
  Proof.
    intros Hi Hu Exchange.
    destruct (de_space H) as (_ & proj & Proj).
    assert (HP : 0 <= P).
    { destruct (proj2 Exchange proj Proj) as (z & _ & Path & _).
      eapply Rle_trans, Path.
      apply sum_pos; intros; apply norm_pos. }
    destruct (pace_root T guess HT Guess) as (q & Hq & Kq & Q4 & ->).
    fold k in Kq.
    pose proof (lt_0_INR _ HT) as PT.
    unfold rate_constant.
    fold N B G C.
    destruct (Rle_dec q 1) as [Q1|Q1].
    - rewrite Rmin_right in Kq by easy.
      rewrite <- Kq in *.
      pose proof (@mean_square_regret (run proj Proj) u P extra _ i T (tracks_rate proj Proj) Hi Hu Exchange) as Bound.
      unfold run in Bound.
      Names.spell_out Bound.
      apply (Rle_trans _ _ _ Bound), Rplus_le_compat_r.
      clear Bound.
      rewrite EB, M0, M1, Q4.
      apply Rminus_le.
      match goal with |- ?y <= 0 => replace y with (- (M * D * (k * INR T - 1) + (2 + D / r) * M * (k - delta c) * INR
        T + G * G * k * INR T * (1 - k ^ 2))) by (field; lra) end.
      assert (1 <= k * INR T) by (generalize (kpow 3) (Rmult_le_pos k (INR T)); nra).
      pose proof (kpow 2).
      apply Ropp_le_cancel.
      rewrite Ropp_involutive, Ropp_0.
      positive.
    - eapply Rle_trans; [exact (@regret_trivial (run proj Proj) u i T Hi Hu)|].
      rewrite <- (Rplus_0_r (INR T * _)).
      apply Rplus_le_compat, Exchange.
      change (INR T * _) with (INR T * (M * D)).
      assert (0 <= x * D + (2 + D / r) * M + G * G + b * b / 4 + (3 * M + 2 * D) * C + 2 * (L * D + B * P) /
        (1 + guess)) by (clearbody G C B; positive).
      apply Rmult_le_compat; [lra|positive|clear - Q1 PT; nra|lra].
  Qed.
End Pace.
