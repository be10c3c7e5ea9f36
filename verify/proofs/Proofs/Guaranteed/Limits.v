(* The exact penalty. A step toward the Slater point mends any input, at a price in proportion to its excess. *)
From Dpfoa Require Import Statements.Guaranteed.Limits Library.Rounds Proofs.Guaranteed.Rate.

Lemma positive_parts x y b : 0 <= b -> x - y <= b -> Rmax x 0 - Rmax y 0 <= b.
Proof.
  unfold Rmax.
  destruct (Rle_dec x 0), (Rle_dec y 0); lra.
Qed.

Section Penalty.
  Context {X : Space} {Draw : Type} {c : Setup R X} {Om K : X -> Prop} {s D M V L r : R} {E : (Draw -> R) ->
    R} {v : Draw -> nat -> X}.
  Context {m limit Mc Vc s0} (Standing : standing c Om K s D M V E v) (Geometry : geometry c Om K D L r)
    (Slater : slater c m limit Om Mc Vc s0).
  Notation n := (size c).
  Notation over := (excess m limit).
  Notation least := (least_penalty (INR n) M D s0).
  Let HM : 0 <= M := M_pos Standing.
  Let HMc : 0 <= Mc := proj1 (limit_constants _ _ _ _ _ _ _ Slater).
  Let Hs0 : 0 < s0 := proj2 (limit_constants _ _ _ _ _ _ _ Slater).
  Let Diameter := Om_diameter Geometry.

  Lemma least_pos : 0 <= least.
  Proof.
    destruct (slater_point _ _ _ _ _ _ _ Slater O) as (o & Oo & _).
    pose proof (bound_pos _ _ (Diameter o o Oo Oo)).
    unfold least_penalty.
    positive.
  Qed.

  Lemma excess_pos t j x : 0 <= over t j x.
  Proof. apply sum_pos; intros; apply Rmax_r. Qed.

  Lemma excess_none t j x : (j < n)%nat -> keeps c m limit t 0 x -> over t j x = 0.
  Proof.
    intros Hj Keeps.
    rewrite <- (Rmult_0_r (INR m)), <- sum_const.
    apply sum_ext; intros l Hl.
    apply Rmax_right.
    generalize (Keeps j l Hj Hl).
    lra.
  Qed.

  Lemma excess_apart t t' j x x' b : 0 <= b -> (forall l, limit t j l x - limit t' j l x' <= b) ->
    over t j x - over t' j x' <= INR m * b.
  Proof.
    intros Hb Apart.
    unfold excess.
    rewrite <- sum_sub, <- sum_const.
    apply sum_le; intros; now apply positive_parts.
  Qed.

  Lemma excess_lipschitz t j : lipschitz Om (INR m * Mc) (over t j).
  Proof.
    intros x y Ox Oy.
    rewrite Rmult_assoc.
    apply excess_apart; [apply Rmult_le_pos; auto using norm_pos|].
    intros; now apply Slater.
  Qed.

  Lemma excess_convex t j : convex_on Om (over t j).
  Proof.
    intros x y k Ox Oy Hk.
    unfold excess.
    rewrite <- !sum_scal, <- sum_add.
    apply sum_le; intros l _.
    apply Rmax_lub.
    - eapply Rle_trans; [now apply (limit_convex _ _ _ _ _ _ _ Slater)|].
      apply Rplus_le_compat; apply Rmult_le_compat_l, Rmax_l; lra.
    - apply Rplus_le_le_0_compat; apply Rmult_le_pos, Rmax_r; lra.
  Qed.

  Lemma excess_drift t j x : Om x -> - (INR m * Vc) <= over (S t) j x - over t j x <= INR m * Vc.
  Proof.
    intros Ox.
    pose proof (fun l => proj1 (abs_le _ _) (limit_drift _ _ _ _ _ _ _ Slater t j l x Ox)) as Drift.
    assert (HVc : 0 <= Vc) by (generalize (Drift O); lra).
    generalize (excess_apart (S t) t j x x Vc HVc (fun l => proj2 (Drift l))) (excess_apart t (S t) j x x Vc HVc
      ltac:(intros l; generalize (Drift l); lra)).
    lra.
  Qed.

  Lemma penalised_standing Lambda : 0 <= Lambda ->
    standing (penalised c m limit Lambda) Om K s D (M + Lambda * INR m * Mc) (V + Lambda * INR m * Vc) E v.
  Proof.
    intros Pos.
    destruct Standing as [[? ? ? ? ? ? ? ? ? ? Convex Lipschitz Drift ? ? ?] ? ? ? ?].
    split; auto.
    split; auto; cbn [cost penalised].
    - positive.
    - intros t j x y k Ox Oy Hk.
      generalize (Convex t j x y k Ox Oy Hk) (Rmult_le_compat_l _ _ _ Pos (excess_convex t j x y k Ox Oy Hk)).
      lra.
    - intros t j x y Ox Oy.
      generalize (Lipschitz t j x y Ox Oy) (Rmult_le_compat_l _ _ _ Pos (excess_lipschitz t j x y Ox Oy)).
      lra.
    - intros t j x Ox.
      destruct (excess_drift t j x Ox) as [Low High].
      generalize (Drift t j x Ox) (Rmult_le_compat_l _ _ _ Pos Low) (Rmult_le_compat_l _ _ _ Pos High).
      lra.
  Qed.

  Lemma penalty_is_exact t u x : constrained_optimum c m limit Om t u -> Om x ->
    0 <= sum n (fun j => cost c t j x - cost c t j u + least * over t j x).
  Proof.
    intros (Ou & _ & Least) Ox.
    destruct (slater_point _ _ _ _ _ _ _ Slater t) as (o & Oo & Room).
    rewrite sum_add, sum_sub, sum_scal.
    set (e := sum n (fun j => over t j x)).
    assert (He : 0 <= e) by (apply sum_pos; intros; apply excess_pos).
    pose (k := e / (e + s0)).
    assert (Ek : k * (e + s0) = e) by (unfold k; field; lra).
    assert (Hk : 0 <= k <= 1) by (clear - Ek He Hs0; split; nra).
    pose (z := (1 - k) *v x +v k *v o).
    assert (Oz : Om z) by now apply Standing.
    assert (Keeps : keeps c m limit t 0 z).
    { intros j l Hj Hl.
      assert (Below : limit t j l x <= e).
      { eapply Rle_trans, (sum_term n (fun j => over t j x) j Hj); [|intros; apply excess_pos].
        eapply Rle_trans, (sum_term m _ l Hl); [apply Rmax_l|intros; apply Rmax_r]. }
      generalize (limit_convex _ _ _ _ _ _ _ Slater t j l x o k Ox Oo Hk) (Rmult_le_compat_l (1 - k) _ _ ltac:(lra)
        Below) (Rmult_le_compat_l k _ _ (proj1 Hk) (Room j l Hj Hl)).
      fold z.
      lra. }
    assert (Near : norm (z -v x) <= e / s0 * D).
    { rewrite (norm_ext _ (k *v (o -v x))), norm_scal, Rabs_pos_eq by (lra || intros; unfold z; inner).
      apply Rmult_le_compat; auto using norm_pos; [lra|].
      apply Rmult_le_compat_l, Rinv_le_contravar; lra. }
    assert (Price : sum n (fun j => cost c t j z - cost c t j x) <= sum n (fun _ => M * (e / s0 * D))).
    { apply sum_le; intros j _.
      eapply Rle_trans, Rmult_le_compat_l, Near; [now apply Standing|easy]. }
    rewrite sum_sub, sum_const in Price.
    generalize (Least z Oz Keeps).
    unfold least_penalty.
    lra.
  Qed.

  Variables (Lambda : R) (u : nat -> X) (i T : nat).
  Hypotheses (Pos : 0 <= Lambda) (Sigma : forall t, 0 <= sigma c t <= 1) (Hi : (i < n)%nat) (Optimum : forall t,
    constrained_optimum c m limit Om t (u t)).
  Notation run := (penalised c m limit Lambda).
  Notation Charged F := (charged c m limit Lambda E v F i T).
  Notation loss := (fun t j x => cost c t j x - cost c t j (u t)).
  Let HE := standing_expectation Standing.

  Lemma charged_by_round F : Charged F = sum T (fun t => in_round run E v t
    (fun x o => sum n (fun j => F t j (input (exact X) c x (v o) i)))).
  Proof.
    apply sum_ext; intros t _.
    now rewrite (round_sum run v HE).
  Qed.

  Lemma charged_linear F G k : Charged (fun t j x => F t j x + k * G t j x) = Charged F + k * Charged G.
  Proof.
    unfold charged.
    rewrite <- sum_scal, <- sum_add.
    apply sum_ext; intros t _.
    rewrite <- sum_scal, <- sum_add.
    apply sum_ext; intros j _.
    etransitivity; [apply (round_add run v HE)|].
    now rewrite (round_scal run v HE).
  Qed.

  Lemma charged_pos F b : (forall t x, Om x -> 0 <= sum n (fun j => F t j x)) -> (forall t j x, (j < n)%nat -> Om x ->
    F t j x <= b) -> 0 <= Charged F.
  Proof.
    intros Low High.
    rewrite charged_by_round.
    apply sum_pos; intros t _.
    apply (round_between run v HE t _ (sum n (fun _ => b))).
    intros x o Reached.
    pose proof (u_in (standing_running (penalised_standing Lambda Pos) 1 Sigma (Rle_refl 1)) t x o i Reached Hi) as
      Inside.
    split; [now apply Low|].
    apply sum_le; intros; now apply High.
  Qed.

  Lemma excess_small t j x : (j < n)%nat -> Om x -> over t j x <= INR m * Mc * D.
  Proof.
    intros Hj Ox.
    destruct (Optimum t) as (Ou & Keeps & _).
    generalize (excess_lipschitz t j x _ Ox Ou).
    rewrite (excess_none t j (u t)) by easy.
    generalize (Rmult_le_compat_l (INR m * Mc) _ _ ltac:(positive) (Diameter _ _ Ox Ou)).
    lra.
  Qed.

  Lemma violation_pos : 0 <= Charged over.
  Proof.
    eapply charged_pos, excess_small.
    intros; apply sum_pos; intros; apply excess_pos.
  Qed.

  Lemma gain_is_paid_for : 0 <= Charged loss + least * Charged over.
  Proof.
    rewrite <- charged_linear.
    apply (charged_pos _ (M * D + least * (INR m * Mc * D))); [intros; now apply penalty_is_exact|].
    intros t j x Hj Ox.
    apply Rplus_le_compat; [|apply Rmult_le_compat_l; [apply least_pos|now apply excess_small]].
    eapply Rle_trans, Rmult_le_compat_l, (Diameter x (u t) Ox (proj1 (Optimum t))); [|easy].
    apply (cost_lipschitz Standing); [easy|apply Optimum].
  Qed.

  Lemma penalised_regret : regret run E v u i T = Charged loss + Lambda * Charged over.
  Proof.
    rewrite <- charged_linear.
    apply sum_ext; intros t _.
    apply sum_ext; intros j Hj.
    cbn [cost penalised].
    rewrite (excess_none t j (u t) Hj) by apply Optimum.
    rewrite <- (round_const run v HE t (cost c t j (u t) + _)).
    etransitivity; [symmetry; apply (round_sub run v HE)|].
    apply (round_ext run v HE); intros x o.
    change (input (exact X) run) with (input (exact X) c).
    ring.
  Qed.
End Penalty.

Theorem any_exact_penalty : any_exact_penalty_statement.
Proof.
  intros X Draw c Om K s D M V L r E v guess u P i T m limit Mc Vc s0 Lambda n Standing Geometry Steps Guess Path Hi
    HT Slater Optimum Exact bound.
  pose proof (least_pos Standing Geometry Slater) as Least.
  fold n in Least.
  assert (Pos : 0 <= Lambda) by lra.
  assert (Hn : 0 < / n) by (apply Rinv_0_lt_compat, lt_0_INR; lia).
  assert (Sigma : forall t, 0 <= sigma c t <= 1).
  { intros t.
    destruct Steps as (_ & _ & -> & _).
    generalize (pace_range T guess).
    nra. }
  assert (Bound : regret (penalised c m limit Lambda) E v u i T / n <= bound).
  { apply (guaranteed_rate X Draw (penalised c m limit Lambda) Om K); auto;
      [now apply (penalised_standing Standing Slater)|split; apply Geometry|apply Optimum]. }
  rewrite (penalised_regret Standing Lambda u i T Optimum) in Bound.
  pose proof (Rmult_le_pos _ _ (violation_pos Standing Geometry Slater Lambda u i T Pos Sigma Hi Optimum)
    (Rlt_le _ _ Hn)) as Violation.
  pose proof (Rmult_le_pos _ _ (gain_is_paid_for Standing Geometry Slater Lambda u i T Pos Sigma Hi Optimum)
    (Rlt_le _ _ Hn)) as Paid.
  fold n in Paid.
  split.
  - generalize (Rmult_le_pos _ _ Pos Violation).
    lra.
  - apply (Rmult_le_reg_r (Lambda - least_penalty n M D s0)); [lra|].
    unfold Rdiv at 2.
    rewrite (Rmult_assoc bound), Rinv_l; lra.
Qed.

Theorem guaranteed_limits : guaranteed_limits_statement.
Proof.
  intros X Draw c Om K s D M V L r E v guess u P i T m limit Mc Vc s0 n Lambda Standing Geometry Steps Guess Path Hi
    HT Slater Optimum Pos bound.
  replace (2 * bound / Lambda) with (bound / (Lambda - least_penalty n M D s0)) by (unfold Lambda in *; field; lra).
  apply (any_exact_penalty X Draw c Om K); auto.
  fold n.
  unfold Lambda in *.
  lra.
Qed.
