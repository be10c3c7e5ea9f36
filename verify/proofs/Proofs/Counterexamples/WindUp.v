(* Wind-up. The dual variable sums all past gradients, so after a change of sign it keeps the iterate on the wrong side
   for as long as the sum takes to come back. *)
From Dpfoa Require Export Proofs.Counterexamples.Tilted.

Lemma sum_grows k T f : (forall t, 0 <= f t) -> (k <= T)%nat -> sum k f <= sum T f.
Proof.
  intros Hf.
  induction 1 as [|T _ IH]; [lra|].
  generalize (Hf T); simpl; lra.
Qed.

Lemma sum_between n f g : (forall j, (j < n)%nat -> - g j <= f j <= g j) -> - sum n g <= sum n f <= sum n g.
Proof.
  induction n as [|n IH]; simpl; intros H; [lra|].
  generalize (IH ltac:(auto)) (H n ltac:(lia)); lra.
Qed.

Section WindUp.
  Context {n : nat} {A : nat -> nat -> R} {s r : R} {oracle : nat -> nat -> R -> R} {w1 : nat -> R}.
  Context (tilt : nat -> R) (rh et dl : R).
  Hypotheses (Net : mixing n A s) (Adm : admissible r oracle w1) (Tilt : forall t, -1 <= tilt t <= 1).
  Hypotheses (Hrho : 0 < rh <= 1) (Heta : 0 < et) (Hdelta : 0 < dl).
  Notation c := (tilted n A oracle w1 tilt rh et dl None).
  Notation step := (next c sign).
  Notation Reach := (reached c sign).
  Notation Ex := (expected c (signs n) sign).
  Let HE := signs_expectation n.
  Let HEx t : expectation (Reach t) (Ex t) := tilted_expectation _ _ _ _ _ t.
  Let Ex_le := after_le (signs n) (first_state (exact Line) c) step (signs_le n).

  (* The estimate (6) is [push], plus [noise] times a fair sign. *)
  Definition push t := match t with O => 0 | _ => tilt t end.
  Definition noise t (x : State R Line) j := match t with O => 0 | _ => (tilt t * w x j - last x j) / dl end.
  Definition noise_bound t := match t with O => 0 | S k => (dl + 2 * / root k + Rabs (tilt t - tilt k)) / dl end.

  Lemma push_range t : -1 <= push t <= 1.
  Proof. destruct t; [simpl; lra|apply Tilt]. Qed.

  Lemma momentum_next t x o j : a (step t x o) j = (1 - rh) * a x j + rh * (push t + noise t x j * sign o j).
  Proof.
    destruct t; cbn; unfold sign; destruct (o j); field; lra.
  Qed.

  Lemma dual_next t x o j : d (step t x o) j = mix n A (d x) j + a (step t x o) j.
  Proof.
    apply (f_equal2 Rplus); [|easy].
    change (total (exact Line) n (fun k => A j k * d x k) = sum n (fun k => A j k * d x k)).
    generalize (fun k => A j k * d x k), n.
    intros f m.
    induction m as [|m IH]; [easy|].
    exact (f_equal (fun x => x + f m) IH).
  Qed.

  Lemma noise_small t x j : Reach t x -> - noise_bound t <= noise t x j <= noise_bound t.
  Proof.
    destruct 1 as [|t x o Hx]; [simpl; lra|].
    unfold noise, noise_bound.
    change (last (step t x o) j) with (tilt t * (w x j + dl * sign o j)).
    pose proof (iterate_move _ _ _ _ _ Adm t x o j Hx) as Move.
    pose proof (iterate_range _ _ _ _ _ Adm t x j Hx) as Range.
    pose proof (proj1 (abs_le (tilt (S t) - tilt t) _) (Rle_refl _)) as Change.
    assert (Sign : -1 <= tilt t * sign o j <= 1) by (generalize (Tilt t); unfold sign; destruct (o j); lra).
    assert (Product : forall u v b, -1 <= u <= 1 -> - b <= v <= b -> - b <= u * v <= b) by (clear; intros; nra).
    generalize (Product _ _ _ (Tilt (S t)) Move) (Product _ _ _ Range Change) (Product _ dl dl Sign ltac:(lra)).
    intros.
    unfold Rdiv.
    rewrite Ropp_mult_distr_l.
    split; apply Rmult_le_compat_r; try (left; now apply Rinv_0_lt_compat); lra.
  Qed.

  (* The means of a and d, which are the same for all agents. *)
  Fixpoint mean_momentum t := match t with O => 0 | S k => (1 - rh) * mean_momentum k + rh * push k end.
  Fixpoint mean_dual t := match t with O => 0 | S k => mean_dual k + mean_momentum (S k) end.

  (* The mean of d is the sum of the tilts, less the first and less a lag. *)
  Lemma mean_dual_large t : sum t tilt - / rh <= mean_dual t.
  Proof.
    assert (Lag : mean_momentum t <= 1) by (induction t as [|t IH]; simpl; [|generalize (push_range t)]; nra).
    assert (Sum : mean_dual t = sum t push - (/ rh - 1) * mean_momentum t).
    { clear Lag.
      induction t as [|t IH]; cbn [mean_dual mean_momentum sum]; [|rewrite IH]; field; lra. }
    assert (First : sum t tilt - 1 <= sum t push).
    { clear Lag Sum.
      induction t as [|[|t] IH]; [|generalize (Tilt O)|]; simpl in *; lra. }
    assert (1 <= / rh) by (rewrite <- Rinv_1 at 1; apply Rinv_le_contravar; lra).
    nra.
  Qed.

  (* How far d and a are from their means, weighted over the agents by p and q. A round carries the weights back. *)
  Definition deviation t (p q : nat -> R) (x : State R Line) :=
    sum n (fun j => p j * (d x j - mean_dual t)) + sum n (fun j => q j * (a x j - mean_momentum t)).

  Lemma deviation_next t p q x o : deviation (S t) p q (step t x o)
    = deviation t (fun k => sum n (fun j => p j * A j k)) (fun j => (1 - rh) * (p j + q j)) x
      + sum n (fun j => rh * (p j + q j) * noise t x j * sign o j).
  Proof.
    unfold deviation.
    assert (Mixed : sum n (fun k => sum n (fun j => p j * A j k) * (d x k - mean_dual t))
      = sum n (fun j => p j * (mix n A (d x) j - mean_dual t))).
    { rewrite (sum_ext _ _ _ (fun k _ => eq_sym (sum_scal_r _ _ _))), sum_swap.
      apply sum_ext; intros j Hj.
      rewrite <- (mix_shift Net) by easy.
      unfold mix.
      rewrite <- sum_scal.
      apply sum_ext; intros; ring. }
    rewrite Mixed, <- !sum_add.
    apply sum_ext; intros j _.
    rewrite dual_next, momentum_next.
    cbn [mean_dual mean_momentum].
    ring.
  Qed.

  (* Each round's noises have weight at most 1 in all, so the network does not matter. *)
  Lemma variance t : forall p q, (forall j, (j < n)%nat -> 0 <= p j /\ 0 <= q j) -> sum n p = 1 ->
    rh * (1 + sum n q) <= 1 -> Ex t (fun x => deviation t p q x ^ 2) <= sum t (fun k => noise_bound k ^ 2).
  Proof.
    induction t as [|t IH]; intros p q Signs Hp Hq.
    { unfold deviation; simpl.
      rewrite !sum_scal_r.
      lra. }
    set (p' := fun k => sum n (fun j => p j * A j k)).
    set (q' := fun j => (1 - rh) * (p j + q j)).
    apply Rle_trans with (Ex t (fun x => deviation t p' q' x ^ 2 + noise_bound t ^ 2)).
    - cbn [after].
      apply Ex_le; intros x Hx.
      set (added o := sum n (fun j => rh * (p j + q j) * noise t x j * sign o j)).
      assert (Fair : signs n added = 0).
      { unfold added.
        rewrite (E_sum HE), (sum_ext _ _ (fun _ => 0)), sum_const; [lra|].
        intros j Hj.
        rewrite (signs_one n j (fun v => _ * v) Hj).
        lra. }
      assert (Small : forall o, added o ^ 2 <= noise_bound t ^ 2).
      { intros o.
        assert (Range : - sum n (fun j => rh * (p j + q j) * noise_bound t) <= added o
          <= sum n (fun j => rh * (p j + q j) * noise_bound t)).
        { apply sum_between; intros j Hj%Signs.
          assert (Weight : 0 <= rh * (p j + q j)) by positive.
          generalize (noise_small t x j Hx).
          unfold sign.
          clear - Weight.
          destruct (o j); nra. }
        rewrite sum_scal_r, sum_scal, sum_add, Hp in Range.
        assert (Bound : 0 <= noise_bound t) by (generalize (noise_small t x O Hx); lra).
        pose proof (Rmult_le_compat_r _ _ _ Bound Hq).
        assert (Within : - noise_bound t <= added o <= noise_bound t) by lra.
        clear - Within.
        nra. }
      set (before := deviation t p' q' x).
      apply Rle_trans with (signs n (fun o => before ^ 2 + noise_bound t ^ 2 + 2 * before * added o)).
      + apply signs_le; intros o.
        rewrite deviation_next.
        fold p' q' before (added o).
        generalize (Small o).
        lra.
      + rewrite (E_add HE), (E_const HE), (E_scal HE), Fair.
        lra.
    - rewrite (E_add (HEx t)), (E_const (HEx t)).
      apply Rplus_le_compat_r, IH; unfold p', q'.
      + intros k Hk.
        split; [|destruct (Signs k Hk); positive].
        apply sum_pos; intros j Hj.
        apply Rmult_le_pos; [now apply Signs|now apply Net].
      + rewrite sum_swap, <- Hp.
        apply sum_ext; intros j Hj.
        rewrite sum_scal.
        replace (sum n (A j)) with 1 by (symmetry; now apply Net).
        ring.
      + rewrite sum_scal, sum_add, Hp.
        generalize (Rmult_le_compat_l (1 - rh) _ _ ltac:(lra) Hq).
        lra.
  Qed.

  Variable i : nat.
  Hypothesis Hi : (i < n)%nat.

  Lemma dual_variance t : Ex t (fun x => (d x i - mean_dual t) ^ 2) <= sum t (fun k => noise_bound k ^ 2).
  Proof.
    eapply Rle_trans, (variance t (fun j => if Nat.eqb j i then 1 else 0) (fun _ => 0)).
    - apply Ex_le; intros x _.
      unfold deviation.
      rewrite sum_pick, sum_scal by easy.
      lra.
    - intros j _.
      destruct (Nat.eqb j i); lra.
    - etransitivity; [|exact (sum_pick n i (fun _ => 1) Hi)].
      apply sum_ext; intros; ring.
    - rewrite sum_const.
      lra.
  Qed.

  (* From round t1 on, no step is longer than [/ root t1]. [overshoot] is how far w is beyond that. *)
  Variable t1 : nat.
  Definition overshoot (x : State R Line) := Rmax (w x i - / root t1) 0.

  (* If d is positive, the overshoot shrinks. If not, d is at least m below its mean, as in Chebyshev's inequality. *)
  Lemma overshoot_next t x o m : Reach t x -> (t1 <= t)%nat -> 0 < m <= mean_dual t ->
    overshoot (step t x o) <= (1 - / root t) * overshoot x + / root t * / m ^ 2 * (d x i - mean_dual t) ^ 2.
  Proof.
    intros Hx Late Hm.
    pose proof (step_range t) as Step.
    assert (Short : / root t <= / root t1) by (generalize (root_large t1) (root_grows _ _ Late); intros;
      apply Rinv_le_contravar; lra).
    set (answer := oracle t i (direction (exact Line) c x i)).
    pose proof (oracle_range Adm t i _ : -1 <= answer <= 1) as Answer.
    set (chance := / m ^ 2 * (d x i - mean_dual t) ^ 2).
    assert (Inverse : 0 < / m ^ 2) by (apply Rinv_0_lt_compat, pow_lt; lra).
    assert (Chance : 0 <= chance) by (apply Rmult_le_pos; [lra|apply pow2_ge_0]).
    assert (Cases : w x i < 0 \/ answer <= chance).
    { destruct (Rlt_dec (w x i) 0) as [|Right]; [now left|right].
      destruct (Rlt_dec 0 (d x i)) as [Up|Down].
      - assert (Push : 0 < direction (exact Line) c x i).
        { change (0 < et * d x i + (1 + 1) * w x i).
          generalize (Rmult_lt_0_compat _ _ Heta Up).
          lra. }
        destruct Adm as (Hr & _ & Best).
        pose proof (proj2 (Best t i (direction (exact Line) c x i)) 0 ltac:(unfold interval; lra)) as Least.
        apply (Rmult_le_reg_l _ _ _ Push) in Least.
        fold answer in Least.
        lra.
      - apply Rle_trans with (/ m ^ 2 * m ^ 2); [rewrite Rinv_l by (apply pow_nonzero; lra); lra|].
        apply Rmult_le_compat_l; [lra|].
        clear - Down Hm.
        nra. }
    unfold overshoot.
    rewrite tilted_next, Rmult_assoc.
    fold answer chance.
    generalize (Rmax_l (w x i - / root t1) 0) (Rmax_r (w x i - / root t1) 0).
    generalize (Rmax (w x i - / root t1) 0).
    clearbody answer chance.
    clear - Step Short Answer Chance Cases.
    intros y Above Positive.
    apply Rmax_lub; [destruct Cases|]; nra.
  Qed.

  Lemma mean_overshoot_range t : 0 <= Ex t overshoot <= 1.
  Proof.
    rewrite <- (E_const (HEx t) 0), <- (E_const (HEx t) 1) at 1.
    split; apply Ex_le; intros x Hx; [apply Rmax_r|].
    generalize (iterate_range _ _ _ _ _ Adm t x i Hx) (step_range t1).
    intros; apply Rmax_lub; lra.
  Qed.

  Lemma mean_overshoot_next t m v : (t1 <= t)%nat -> 0 < m <= mean_dual t -> sum t (fun k => noise_bound k ^ 2) <= v ->
    Ex t overshoot <= root t * (Ex t overshoot - Ex (S t) overshoot) + v / m ^ 2.
  Proof.
    intros Late Hm Hv.
    pose proof (root_large t) as Root.
    assert (Next : Ex (S t) overshoot
      <= (1 - / root t) * Ex t overshoot + / root t * / m ^ 2 * Ex t (fun x => (d x i - mean_dual t) ^ 2)).
    { rewrite <- !(E_scal (HEx t)), <- (E_add (HEx t)).
      cbn [after].
      apply Ex_le; intros x Hx.
      rewrite <- (E_const HE).
      apply signs_le; intros o.
      now apply overshoot_next. }
    apply (Rmult_le_compat_l (root t)) in Next; [|lra].
    rewrite Rmult_plus_distr_l, <- !Rmult_assoc, Rmult_minus_distr_l, Rinv_r in Next by lra.
    assert (Inverse : 0 <= / m ^ 2) by (left; apply Rinv_0_lt_compat, pow_lt; lra).
    generalize (Rmult_le_compat_l _ _ _ Inverse (Rle_trans _ _ _ (dual_variance t) Hv)).
    lra.
  Qed.

  (* For [span] rounds from t1 the cost is -u, and the mean of d is above m after them. Its variance is at most v. *)
  Variables (span T : nat) (m v : R).
  Hypotheses (Within : (t1 + span < T)%nat) (Flipped : forall k, (k < span)%nat -> tilt (t1 + k) = -1).
  Hypotheses (Hm : 0 < m) (Wound : INR span + m + / rh <= sum t1 tilt) (Hv : sum T (fun k => noise_bound k ^ 2) <= v).

  Lemma overshoot_sum : sum span (fun k => Ex (t1 + k) overshoot) <= v / m + sqrt (INR T).
  Proof.
    assert (Variance : forall t, (t <= T)%nat -> sum t (fun k => noise_bound k ^ 2) <= v).
    { intros t Ht.
      eapply Rle_trans, Hv.
      apply sum_grows; auto using pow2_ge_0. }
    pose proof (Variance O ltac:(lia) : 0 <= v) as Positive.
    assert (Potential : forall k, (k <= span)%nat -> sum k (fun k => Ex (t1 + k) overshoot)
      <= root (t1 + k) * (1 - Ex (t1 + k) overshoot) + v / (INR span - INR k + m)).
    { induction k as [|k IH]; intros Hk.
      - generalize (root_large (t1 + 0)) (mean_overshoot_range (t1 + 0)) (pos_INR span).
        intros; cbn [sum]; apply Rplus_le_le_0_compat; [apply Rmult_le_pos|apply div_pos]; simpl INR; lra.
      - specialize (IH ltac:(lia)).
        pose proof (le_INR _ _ Hk) as Left.
        rewrite Nat.add_succ_r.
        rewrite S_INR in *.
        set (height := INR span - INR k + m) in *.
        replace (INR span - (INR k + 1) + m) with (height - 1) by (unfold height; ring).
        assert (High : 1 < height <= mean_dual (t1 + k)).
        { generalize (mean_dual_large (t1 + k)).
          rewrite sum_split, (sum_ext k _ (fun _ => -1)), sum_const by (intros; apply Flipped; lia).
          unfold height.
          lra. }
        pose proof (mean_overshoot_next (t1 + k) height v ltac:(lia) ltac:(lra) (Variance (t1 + k)%nat ltac:(lia))).
        assert (Telescope : 0 <= v / (height - 1) - v / height - v / height ^ 2).
        { replace (_ - _ - _) with (v / height / height / (height - 1)) by (field; lra).
          repeat apply div_pos; lra. }
        generalize (Rmult_le_compat_r (1 - Ex (S (t1 + k)) overshoot) _ _
          ltac:(generalize (mean_overshoot_range (S (t1 + k))); lra) (root_grows _ _ (Nat.le_succ_diag_r (t1 + k)))).
        cbn [sum].
        lra. }
    specialize (Potential span (le_n _)).
    replace (INR span - INR span + m) with m in Potential by ring.
    assert (root (t1 + span) <= sqrt (INR T)) by now apply sqrt_le_1_alt, le_INR.
    generalize (Rmult_le_pos (root (t1 + span)) _ (sqrt_pos _) (proj1 (mean_overshoot_range (t1 + span)))).
    lra.
  Qed.

  (* Each of those rounds loses 1 - E w, and no other round gains. *)
  Lemma wound_up_regret :
    INR n * (INR span * (1 - / root t1) - v / m - sqrt (INR T)) <= regret c (signs n) sign (optimum tilt) i T.
  Proof.
    rewrite tilted_regret by easy.
    apply Rmult_le_compat_l; [apply pos_INR|].
    set (loss := fun t => _ + Rabs _).
    assert (No_gain : forall t, 0 <= loss t).
    { intros t.
      generalize (mean_iterate_range (n := n) (A := A) tilt rh et dl None Adm t i).
      unfold loss, Rabs.
      clear.
      destruct (Rcase_abs _); nra. }
    eapply Rle_trans, (sum_grows (t1 + span)); [|easy|lia].
    rewrite sum_split.
    assert (Window : sum span (fun k => 1 - / root t1 - Ex (t1 + k) overshoot)
      <= sum span (fun k => loss (t1 + k)%nat)).
    { apply sum_le; intros k Hk.
      unfold loss, mean_iterate.
      rewrite Flipped, Rabs_left by (easy || lra).
      generalize (Ex_le (t1 + k)%nat (fun x => w x i - / root t1) overshoot (fun x _ => Rmax_l _ _)).
      rewrite (E_sub (HEx _)), (E_const (HEx _)).
      lra. }
    rewrite sum_sub, sum_const in Window.
    generalize overshoot_sum (sum_pos t1 loss (fun t _ => No_gain t)).
    lra.
  Qed.
End WindUp.
