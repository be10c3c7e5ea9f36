(* Lemma II.1, as far as it goes without the divergence theorem, and (24). *)
From Dpfoa Require Import Statements.Paper.Smoothing Statements.Paper.Inputs Library.Steady Library.OneInput.

Section Integral.
  Variables (f : Line -> R) (integrable : forall a b, Riemann_integrable f a b) (M : R).
  Hypothesis Lipschitz : lipschitz always M f.
  Notation integral a b := (RiemannInt (integrable a b)).

  Lemma constant_pos : 0 <= M.
  Proof.
    generalize (Lipschitz 0 1 I I) (Lipschitz 1 0 I I).
    rewrite (norm_flip (X := Line) 0), norm_line, Rabs_pos_eq; simpl; lra.
  Qed.

  Lemma integral_near a b x l : a <= b -> x - l <= a -> b <= x + l -> Rabs (integral a b - f x * (b - a))
    <= M * l * (b - a).
  Proof.
    intros Hab Left Right.
    assert (Near : forall y : R, a < y < b -> f x - M * l <= f y <= f x + M * l).
    { intros y Hy.
      assert (Close : norm (X := Line) (@vsub Line y x) <= l) by (apply norm_line_le; simpl; lra).
      generalize (Lipschitz x y I I) (Lipschitz y x I I) (Rmult_le_compat_l _ _ _ constant_pos Close).
      rewrite (norm_flip (X := Line) x).
      lra. }
    generalize (RiemannInt_P19 (RiemannInt_P14 a b (f x - M * l)) (integrable a b) Hab (fun y Hy => proj1 (Near y Hy))).
    generalize (RiemannInt_P19 (integrable a b) (RiemannInt_P14 a b (f x + M * l)) Hab (fun y Hy => proj2 (Near y Hy))).
    rewrite !RiemannInt_P15, abs_le.
    lra.
  Qed.

  Lemma integral_step a b h : b = a + h -> Rabs (integral a b / h - f a) <= M * Rabs h \/ h = 0.
  Proof.
    intros Eb.
    destruct (Req_dec h 0) as [Zero|Nonzero]; [now right|left].
    apply (Rmult_le_reg_r (Rabs h)); [now apply Rabs_pos_lt|].
    rewrite <- Rabs_mult.
    replace (_ * h) with (integral a b - f a * h) by now field.
    apply abs_le.
    unfold Rabs.
    destruct (Rcase_abs h).
    - rewrite (RiemannInt_P8 _ (integrable b a)).
      generalize (integral_near b a a (- h) ltac:(lra) ltac:(lra) ltac:(lra)).
      rewrite abs_le.
      replace (a - b) with (- h) by lra.
      lra.
    - generalize (integral_near a b a h ltac:(lra) ltac:(lra) ltac:(lra)).
      rewrite abs_le.
      replace (b - a) with h by lra.
      lra.
  Qed.
End Integral.

Theorem lemma_II_1_one_input : lemma_II_1_one_input_statement.
Proof.
  intros f integrable M dl w Lipschitz Hdl f_delta.
  simpl in w.
  pose proof (constant_pos f M Lipschitz) as HM.
  unfold f_delta, smoothing_bound.
  split.
  - generalize (integral_near f integrable M Lipschitz (w - dl) (w + dl) w dl ltac:(lra) ltac:(lra) ltac:(lra)).
    rewrite !abs_le.
    set (total := RiemannInt _).
    replace total with (total / (2 * dl) * (2 * dl)) at 1 2 by (field; lra).
    generalize (total / (2 * dl)).
    intros; split; nra.
  - rewrite slope_line by (easy || lia).
    intros e He.
    assert (Room : 0 < e * dl / (M + 1)) by (apply Rdiv_lt_0_compat; nra).
    exists (mkposreal _ Room); simpl.
    intros h Nonzero Short.
    destruct (integral_step f integrable M Lipschitz (w + dl) (w + h + dl) h) as [Top|]; [lra| |easy].
    destruct (integral_step f integrable M Lipschitz (w - dl) (w + h - dl) h) as [Bottom|]; [lra| |easy].
    pose proof (RiemannInt_P26 (integrable (w - dl) (w + dl)) (integrable _ (w + h + dl)) (integrable _ _)) as Upper.
    rewrite <- (RiemannInt_P26 (integrable _ (w + h - dl)) (integrable _ (w + h + dl))
      (integrable (w - dl) (w + h + dl))) in Upper.
    set (top := RiemannInt (integrable (w + dl) _)) in *.
    set (bottom := RiemannInt (integrable _ (w + h - dl))) in *.
    replace (RiemannInt (integrable (w + h - dl) _)) with (RiemannInt (integrable (w - dl) (w + dl)) + top - bottom)
      by lra.
    replace (_ - _) with (((top / h - f (w + dl)) - (bottom / h - f (w - dl))) * / (2 * dl)) by (field; lra).
    rewrite Rabs_mult, (Rabs_pos_eq (/ _)) by (left; apply Rinv_0_lt_compat; lra).
    apply (Rmult_lt_reg_r (2 * dl)); [lra|].
    rewrite Rmult_assoc, Rinv_l, Rmult_1_r by lra.
    apply (Rmult_lt_compat_r (M + 1)) in Short; [|lra].
    unfold Rdiv in Short.
    rewrite Rmult_assoc, Rinv_l in Short by lra.
    apply abs_le in Top, Bottom.
    apply Rabs_def1; generalize (Rabs_pos h); lra.
Qed.

Theorem eq_15 : eq_15_statement.
Proof.
  intros X Draw E b Om f M dl w HE Ball Lipschitz HM Hdl Ow Room.
  unfold smoothed, smoothing_bound.
  enough (Both : - (M * dl) <= E (fun o => f (w +v dl *v b o) - f w) <= M * dl)
    by (rewrite (E_sub HE), (E_const HE) in Both; lra).
  apply (E_between HE).
  intros o _.
  assert (Close : norm ((w +v dl *v b o) -v w) <= dl).
  { rewrite (norm_ext _ (dl *v b o)), norm_scal, Rabs_pos_eq by (lra || intros; inner).
    generalize (Ball o).
    unfold ball.
    nra. }
  generalize (Lipschitz _ _ (Room _ (Ball o)) Ow) (Lipschitz _ _ Ow (Room _ (Ball o)))
    (Rmult_le_compat_l _ _ _ HM Close).
  rewrite (norm_flip w).
  lra.
Qed.

Theorem eq_14_subgradient : eq_14_subgradient_statement.
Proof.
  intros X Draw E v p Om f M dl w u e HE Uniform Dimension ConvexOm Convex Lipschitz HM Hdl Ow Room Ou Room'.
  destruct (smoothing _ _ _ (uniform_sphere E v p HE Uniform Dimension) Om f M dl w); auto.
Qed.

Theorem eq_24 : eq_24_statement.
Proof.
  intros X c K s D best v Om M Draw E b y i j T Alg Unit HE Ball Margin HM Lipschitz Ky.
  cbv beta zeta.
  unfold exploration_price.
  rewrite (Rmult_comm _ (INR T)), <- sum_const, <- sum_add.
  apply sum_le; intros t _.
  assert (Smooth : forall x, K x -> Rabs (smoothed E b (delta c) (cost c t j) x - cost c t j x) <= M * delta c).
  { intros x Kx.
    apply abs_le.
    destruct (eq_15 X Draw E b Om (cost c t j) M (delta c) x); auto; [apply Alg|now apply Margin..|].
    unfold smoothing_bound in *; lra. }
  destruct (Margin _ (w_inside Alg v t i)) as [Ow Room].
  generalize (Smooth _ (w_inside Alg v t i)) (Smooth _ (Ky t)) (Lipschitz t (u_at c v t i) _ (Room _ (Unit t)) Ow).
  generalize (Rmult_le_compat_l _ _ _ HM (u_close Alg v t i (Unit t))).
  rewrite !abs_le.
  lra.
Qed.
