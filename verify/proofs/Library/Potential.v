(* The potential Phi: how it changes when its arguments move, and how a Frank-Wolfe step lowers it. *)
From Dpfoa Require Export Library.InnerProducts.

(* The usual definition, a nearest point of a convex set, gives that inequality. *)
Lemma nearest_projects (X : Space) (K : X -> Prop) proj : convex K ->
  (forall z, K (proj z) /\ forall x, K x -> norm (z -v proj z) <= norm (z -v x)) -> projects K proj.
Proof.
  intros C H z.
  destruct (H z) as [Kp Near].
  split; [easy|].
  intros x Kx.
  set (a := dot (z -v proj z) (proj z -v x)).
  pose (b := dot (proj z -v x) (proj z -v x)).
  assert (0 <= b) by apply dot_pos.
  apply Rnot_lt_le; intros Ha.
  pose (t := - a / (b - a)).
  assert (Et : t * (b - a) = - a) by (unfold t; field; lra).
  assert (Ht : 0 < t <= 1) by (split; nra).
  assert (Q : 0 <= t * (2 * a + t * b)).
  { generalize (sq_le _ _ (Near _ (C _ _ t Kp Kx ltac:(lra)))).
    rewrite norm_sq.
    unfold a, b.
    inner. }
  assert (2 * a + t * b < 0) by nra.
  nra.
Qed.

Section Potential.
  Context {X : Space} (K : X -> Prop) (proj : X -> X) (Hproj : projects K proj).

  (* Half the paper's gap h, when u is the iterate and z = - eta d / 2. *)
  Definition Phi z u := (dot (z -v u) (z -v u) - dot (z -v proj z) (z -v proj z)) / 2.
  Lemma proj_in z : K (proj z).
  Proof. apply Hproj. Qed.

  Lemma obtuse z x : K x -> 0 <= dot (z -v proj z) (proj z -v x).
  Proof. apply Hproj. Qed.

  (* Step 4 of docs/findings/repair-proof.md: Phi bounds the distance to the projection, is 1-smooth in z, changes
     linearly with u, and starts small. *)
  Lemma step_4a z u : K u -> dot (proj z -v u) (proj z -v u) / 2 <= Phi z u.
  Proof.
    intros H.
    generalize (obtuse z u H).
    unfold Phi.
    inner.
  Qed.

  Lemma step_4b z z' u : Phi z' u <= Phi z u + dot (proj z -v u) (z' -v z) + dot (z' -v z) (z' -v z) / 2.
  Proof.
    generalize (obtuse z _ (proj_in z')) (dot_pos _ ((z' -v proj z') -v (z -v proj z))).
    unfold Phi.
    inner.
  Qed.

  Lemma step_4c z u u' : Phi z u' - Phi z u = dot (/ 2 *v (u +v u') -v z) (u' -v u).
  Proof.
    unfold Phi.
    inner.
  Qed.

  Lemma Phi_pos z u : K u -> 0 <= Phi z u.
  Proof.
    intros H.
    generalize (step_4a z u H) (dot_pos _ (proj z -v u)).
    lra.
  Qed.

  (* A projection shortens distances. *)
  Lemma proj_short z z' b : norm (z -v z') <= b -> norm (proj z -v proj z') <= b.
  Proof.
    intros H.
    apply norm_le; [exact (bound_pos _ _ H)|].
    generalize (obtuse z _ (proj_in z')) (obtuse z' _ (proj_in z)) (sq_le _ _ H)
      (dot_pos _ ((z' -v proj z') -v (z -v proj z))).
    inner.
  Qed.

  Variable D : R.
  Hypothesis diameter : forall x y, K x -> K y -> norm (x -v y) <= D.
  Lemma step_4d L u : (forall x, K x -> norm x <= L) -> K u -> Phi vzero u <= L * D /\ 2 * Phi vzero u <= L * L.
  Proof.
    intros HL Ku.
    pose proof (proj_in vzero) as K0.
    split; unfold Phi.
    - generalize (dot_le _ _ _ _ (norm_add _ _ _ _ (HL _ Ku) (HL _ K0)) (diameter _ _ Ku K0)).
      inner.
    - generalize (sq_le _ _ (HL _ Ku)) (dot_pos _ (proj vzero)).
      inner.
  Qed.

  (* Step 5 without roots: [lag z w x] says that sqrt (2 Phi z w) <= x. *)
  Definition lag z w x := 0 <= x /\ 2 * Phi z w <= x * x.
  Lemma lag_near z w x : K w -> lag z w x -> norm (proj z -v w) <= x.
  Proof.
    intros Kw [? ?].
    apply norm_le; [easy|].
    generalize (step_4a z w Kw).
    lra.
  Qed.

  Lemma lag_move z z' w x mu : K w -> lag z w x -> norm (z' -v z) <= mu -> lag z' w (x + mu).
  Proof.
    intros Kw H Hz.
    generalize (dot_le _ _ _ _ (lag_near _ _ _ Kw H) Hz) (sq_le _ _ Hz) (step_4b z z' w) (bound_pos _ _ Hz).
    destruct H; split; lra.
  Qed.

  (* A step toward the oracle's answer takes off the share sigma of the gap, and adds sigma^2 D^2. *)
  Lemma frank_wolfe z w s sigma : K w -> K s -> 0 <= sigma -> (forall x, K x -> dot (w -v z) s <= dot (w -v z) x) ->
    2 * Phi z ((1 - sigma) *v w +v sigma *v s) <= (1 - sigma) * (2 * Phi z w) + sigma * sigma * (D * D).
  Proof.
    intros Kw Ks H0 Best.
    generalize (Rmult_le_compat_l sigma _ _ H0 (Best _ (proj_in z))) (Rmult_le_pos _ _ H0 (dot_pos _ (w -v proj z)))
      (Rmult_le_compat_l (sigma * sigma) _ _ ltac:(nra) (sq_le _ _ (diameter _ _ Ks Kw))).
    unfold Phi.
    inner.
  Qed.

  (* A step that aims at z' loses little against z. *)
  Lemma frank_wolfe_inexact z z' w s sigma : K w -> K s -> 0 <= sigma ->
    (forall x, K x -> dot (w -v z') s <= dot (w -v z') x) -> 2 * Phi z ((1 - sigma) *v w +v sigma *v s)
    <= (1 - sigma) * (2 * Phi z w) + sigma * sigma * (D * D) + 2 * sigma * D * norm (z' -v z).
  Proof.
    intros Kw Ks H0 Best.
    generalize (Rmult_le_compat_l sigma _ _ H0 (Best _ (proj_in z))) (Rmult_le_pos _ _ H0 (dot_pos _ (w -v proj z)))
      (Rmult_le_compat_l (sigma * sigma) _ _ ltac:(nra) (sq_le _ _ (diameter _ _ Ks Kw)))
      (Rmult_le_compat_l sigma _ _ H0 (dot_le _ _ _ _ (Rle_refl (norm (z' -v z))) (diameter _ _ Ks (proj_in z)))).
    unfold Phi.
    inner.
  Qed.

  Hypothesis Kconvex : convex K.

  (* So what the lag has above D sqrt sigma shrinks by 1 - sigma / 2, and grows by the move mu of z. *)
  Lemma step_5_round z z' w s sigma y mu : K w -> K s -> 0 < sigma <= 1 -> 0 <= y ->
    (forall x, K x -> dot (w -v z) s <= dot (w -v z) x) -> norm (z' -v z) <= mu ->
    lag z w (D * sqrt sigma + y) ->
    lag z' ((1 - sigma) *v w +v sigma *v s) (D * sqrt sigma + (1 - sigma / 2) * y + mu).
  Proof.
    intros Kw Ks Hs Hy Best Hz [_ H].
    apply (lag_move z); [apply Kconvex; auto; lra| |easy].
    pose proof (frank_wolfe z w s sigma Kw Ks ltac:(lra) Best) as F.
    assert (Hb : 0 <= D * sqrt sigma) by (apply Rmult_le_pos;
      [exact (bound_pos _ _ (diameter _ _ Kw Kw))|apply sqrt_pos]).
    replace (sigma * sigma * (D * D)) with (sigma * (D * sqrt sigma * (D * sqrt sigma))) in F
      by (rewrite <- (sqrt_sqrt sigma) at 5 by lra; ring).
    set (b := D * sqrt sigma) in *.
    split; [nra|].
    apply (Rmult_le_compat_l (1 - sigma)) in H; [|lra].
    generalize (Rmult_le_pos sigma _ ltac:(lra) (Rmult_le_pos _ _ Hb Hy)) (pow2_ge_0 (sigma * y)).
    lra.
  Qed.

  (* The solution of that recursion, from a lag of L. *)
  Definition lag_bound sigma mu L t := D * sqrt sigma + (2 * mu / sigma + (1 - sigma / 2) ^ t * L).
  Lemma step_5_next z z' w s sigma mu L t : K w -> K s -> 0 < sigma <= 1 -> 0 <= L ->
    (forall x, K x -> dot (w -v z) s <= dot (w -v z) x) -> norm (z' -v z) <= mu ->
    lag z w (lag_bound sigma mu L t) -> lag z' ((1 - sigma) *v w +v sigma *v s) (lag_bound sigma mu L (S t)).
  Proof.
    intros Kw Ks Hs HL Best Hz H.
    eapply step_5_round in H; eauto.
    - eapply eq_ind; [exact H|].
      unfold lag_bound; simpl; field; lra.
    - generalize (bound_pos _ _ Hz) (Rinv_0_lt_compat sigma ltac:(lra)) (pow_le (1 - sigma / 2) t ltac:(lra)).
      nra.
  Qed.

  Lemma step_5_first z w sigma mu L : K w -> 0 < sigma -> 0 <= mu -> lag z w L -> lag z w (lag_bound sigma mu L 0).
  Proof.
    intros Kw Hs Hm [HL H].
    assert (L <= lag_bound sigma mu L 0); [|split; nra].
    unfold lag_bound; simpl.
    generalize (bound_pos _ _ (diameter _ _ Kw Kw)) (sqrt_pos sigma) (Rinv_0_lt_compat _ Hs).
    nra.
  Qed.

  (* Step 6: the pull of z toward its projection has the helpful sign, however far z is from K. *)
  Theorem step_6 z z' w a u kappa gamma e m : K u -> 0 <= kappa ->
    (forall y, dot (z' -v z) y = dot (kappa *v (w -v z) -v gamma *v a) y) ->
    norm (w -v proj z) <= e -> norm (z' -v z) <= m ->
    gamma * dot a (proj z -v u) <= Phi z u - Phi z' u + kappa * D * e + m * m / 2.
  Proof.
    intros Ku Hk Move He Hm.
    generalize (step_4b z z' u) (sq_le _ _ Hm) (Move (proj z -v u)) (Rmult_le_pos _ _ Hk (obtuse z u Ku))
      (Rmult_le_compat_l _ _ _ Hk (dot_le _ _ _ _ (diameter _ _ (proj_in z) Ku) He)).
    inner.
  Qed.
End Potential.
