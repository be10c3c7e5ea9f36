(* Lemma III.1: a bound on the change of the measured cost bounds g and a. *)
From Dpfoa Require Import Statements.Paper.Inputs Library.Steady.

Section Estimates.
  Context {X : Space} {c : Setup R X} {K : X -> Prop} {s D : R} {best : X -> X} (Alg : algorithm_1 c K s D best).
  Variables (v : nat -> nat -> X) (i : nat).

  Lemma averaged beta : (forall t, norm (g_at c v t i) <= beta) -> forall t, norm (a_at c v t i) <= beta.
  Proof.
    intros G t.
    destruct (steps_positive Alg) as (Hrho & _).
    pose proof (bound_pos _ _ (G O)) as Hbeta.
    change (norm (a (state c v (S t)) i) <= beta).
    induction (S t) as [|k IH]; [apply norm_le; [easy|]; simpl; rewrite dot_zero_l; nra|].
    change (norm (a_at c v k i) <= beta).
    rewrite a_at_next.
    replace beta with ((1 - rho c) * beta + rho c * beta) by ring.
    apply norm_add; rewrite norm_scal, Rabs_pos_eq by lra; apply Rmult_le_compat_l; auto; lra.
  Qed.

  Hypothesis Unit : forall t, norm (v t i) <= 1.
  Notation u t := (u_at c v t i).

  Lemma estimates_by_change J : (forall t, Rabs (cost c (S t) i (u (S t)) - cost c t i (u t)) <= J) ->
    forall t, norm (g_at c v t i) <= INR (dim c) / delta c * J /\ norm (a_at c v t i) <= INR (dim c) / delta c * J.
  Proof.
    intros Change.
    destruct (steps_positive Alg) as (Hrho & _ & Hdelta).
    assert (Gain : 0 <= INR (dim c) / delta c) by (apply Rle_mult_inv_pos; [apply pos_INR|easy]).
    assert (HJ : 0 <= J) by exact (Rle_trans _ _ _ (Rabs_pos _) (Change O)).
    set (beta := _ * J).
    assert (Hbeta : 0 <= beta) by now apply Rmult_le_pos.
    assert (G : forall t, norm (g_at c v t i) <= beta).
    { intros t.
      unfold g_at, estimate; cbn [exact scale times minus].
      rewrite norm_scal, <- (Rmult_1_r beta).
      apply Rmult_le_compat; auto using Rabs_pos, norm_pos.
      destruct t; [apply abs_le; simpl; lra|].
      rewrite Rabs_mult, (Rabs_pos_eq _ Gain : Rabs (gain (exact X) c (S t)) = _).
      apply Rmult_le_compat_l; [easy|apply Change]. }
    intros t.
    exact (conj (G t) (averaged beta G t)).
  Qed.

  Lemma inputs_apart t : norm (u (S t) -v u t) <= D + 2 * delta c.
  Proof.
    replace (D + 2 * delta c) with (delta c + D + delta c) by ring.
    apply (norm_via (w_at c v t i)); [apply (norm_via (w_at c v (S t) i))|].
    - now apply (u_close Alg).
    - apply Alg; apply (w_inside Alg).
    - rewrite norm_flip.
      now apply (u_close Alg).
  Qed.

  Variables (Om : X -> Prop) (V : R).
  Hypothesis Margin : forall x y, K x -> norm y <= 1 -> Om (x +v delta c *v y).

  Lemma input_inside t : Om (u t).
  Proof. apply Margin; [apply (w_inside Alg)|apply Unit]. Qed.

  Lemma estimates_with_outputs (Y : Space) (Psi : nat -> X -> Y -> R) (y : nat -> Y) G Cy : 0 <= G ->
    (forall t x x' z z', Om x -> Om x' -> Rabs (Psi t x z - Psi t x' z') <= G * norm (x -v x') + G * norm (z -v z')) ->
    (forall t x z, Om x -> Rabs (Psi (S t) x z - Psi t x z) <= V) ->
    (forall t, norm (y t) <= Cy) -> (forall t, cost c t i (u t) = Psi t (u t) (y t)) ->
    forall t, let beta := output_estimate_bound (INR (dim c)) (delta c) G D Cy V in
    norm (g_at c v t i) <= beta /\ norm (a_at c v t i) <= beta.
  Proof.
    intros HG Lipschitz Drift Outputs Measured.
    apply estimates_by_change; intros t.
    pose proof (norm_sub _ _ _ _ (Outputs (S t)) (Outputs t)) as Apart.
    generalize (Lipschitz (S t) _ _ (y (S t)) (y t) (input_inside (S t)) (input_inside t)).
    generalize (Drift t _ (y t) (input_inside t)).
    generalize (Rmult_le_compat_l _ _ _ HG Apart) (Rmult_le_compat_l _ _ _ HG (inputs_apart t)).
    rewrite !Measured, !abs_le.
    lra.
  Qed.

  Lemma estimates_at_steady_state (f : nat -> X -> R) M : 0 <= M -> (forall t, lipschitz Om M (f t)) ->
    (forall t x, Om x -> Rabs (f (S t) x - f t x) <= V) -> (forall t, cost c t i (u t) = f t (u t)) ->
    forall t, let beta := estimate_bound (INR (dim c)) (delta c) M D V in
    norm (g_at c v t i) <= beta /\ norm (a_at c v t i) <= beta.
  Proof.
    intros HM Lipschitz Drift Measured.
    apply estimates_by_change; intros t.
    generalize (Lipschitz (S t) _ _ (input_inside (S t)) (input_inside t)).
    generalize (Lipschitz (S t) _ _ (input_inside t) (input_inside (S t))).
    generalize (Drift t _ (input_inside t)) (Rmult_le_compat_l _ _ _ HM (inputs_apart t)).
    rewrite (norm_flip (u t)), !Measured, !abs_le.
    lra.
  Qed.
End Estimates.

Theorem lemma_III_1_corrected : lemma_III_1_corrected_statement.
Proof.
  intros X c K s D best v i Om Y Psi y G Cy V t Alg Unit Margin HG Lipschitz Drift Outputs Measured.
  cbv zeta.
  pose proof (fun x z Kx => Margin x Kx z) as Room.
  split.
  - apply Rmax_lub; now apply (estimates_with_outputs Alg v i Unit Om V Room Y Psi y).
  - intros h M Settled HM Reduced.
    apply (estimates_at_steady_state Alg v i Unit Om V Room _ M HM Reduced); auto; intros k; now rewrite <- Settled.
Qed.

Theorem averaged_estimates : averaged_estimates_statement.
Proof.
  intros X c K s D best v beta t i Alg G Hi.
  assert (Small : estimates_within c v beta) by (intros k j Hj; apply (averaged Alg); auto).
  split; [now apply Small|now apply (a_bar_within Alg)].
Qed.
