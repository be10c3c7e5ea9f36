(* (34) and Proposition III.2. At steady state the estimate (6) is itself unbiased, so no auxiliary one is needed. *)
From Dpfoa Require Import Statements.Paper.Estimate Library.Steady Proofs.Paper.Eq_27.

Lemma sum_below_root T (m squares : nat -> R) : (forall t, m t ^ 2 <= squares t) -> sum T m
  <= sqrt (INR T * sum T squares).
Proof.
  intros Below.
  rewrite sqrt_mult_alt by apply pos_INR.
  rewrite (sum_ext _ m (fun t => 1 * m t)) by (intros; ring).
  apply (@dot_le (Euclid T) (fun _ => 1) m); apply sqrt_le_1_alt; simpl.
  - rewrite sum_const.
    lra.
  - apply sum_le; intros t _.
    generalize (Below t).
    lra.
Qed.

Lemma root_of_squares M rho beta DT T squares : 0 <= M -> 0 < rho -> 0 <= beta -> 0 <= DT -> 0 <= T ->
  rho * squares <= M ^ 2 + T * rho ^ 2 * beta ^ 2 + DT / rho -> sqrt (T * squares) <= tracking_bound M rho beta DT T.
Proof.
  intros HM Hrho Hbeta HDT HT Solved.
  unfold tracking_bound.
  assert (Three : forall x y z, 0 <= x -> 0 <= y -> 0 <= z -> T * squares <= x ^ 2 + y ^ 2 + z ^ 2 -> sqrt (T * squares)
    <= x + y + z).
  { clear.
    intros x y z Hx Hy Hz Below.
    rewrite <- (sqrt_pow2 (x + y + z)) by lra.
    apply sqrt_le_1_alt.
    generalize (Rmult_le_pos _ _ Hx Hy) (Rmult_le_pos _ _ Hx Hz) (Rmult_le_pos _ _ Hy Hz).
    lra. }
  apply Three; try (positive; apply sqrt_pos).
  unfold Rdiv at 2.
  rewrite !Rpow_mult_distr, !pow2_sqrt by positive.
  replace (T * squares) with (T / rho * (rho * squares)) by (field; lra).
  eapply Rle_trans; [apply Rmult_le_compat_l, Solved; positive|].
  right; field; lra.
Qed.

Section Tracking.
  Context {X : Space} {Draw : Type} {c : Setup R X} {Om K : X -> Prop} {s D M V : R} {best : X -> X}.
  Context {E : (Draw -> R) -> R} {v : Draw -> nat -> X} {grad} (Steady : steady_state c Om K s D M V best E v grad).
  Context (i : nat) (Hi : (i < size c)%nat).
  Notation Mean := (in_round c E v).
  Notation limit := (estimate_bound (INR (dim c)) (delta c) M D V).
  Let Running := steady_running Steady.
  Let HE := run_E Running.
  Let Hrho : 0 < rho c <= 1 := rho_range Running.
  Let error t := Mean t (fun x o => norm (gradient_error c v grad t i x o) ^ 2).
  Let change t := Mean t (fun x o => norm (gradient_change c v grad t i x o) ^ 2).

  Lemma square_between t (f : State R X -> Draw -> X) b : (forall x o, reached c v t x -> norm (f x o) <= b) ->
    0 <= Mean t (fun x o => norm (f x o) ^ 2) <= b ^ 2.
  Proof.
    intros Small.
    apply (round_between c v HE).
    intros x o Reached.
    split; [apply pow2_ge_0|].
    apply pow_incr; auto using norm_pos.
  Qed.

  Lemma error_pos t : 0 <= error t.
  Proof.
    eapply square_between.
    intros; now apply (error_small Steady).
  Qed.

  Lemma change_pos t : 0 <= change t.
  Proof.
    eapply square_between.
    intros; apply norm_sub; apply (gradient_small Steady); auto using reach_next.
  Qed.

  Lemma first_error : error 0 <= M ^ 2.
  Proof.
    apply square_between.
    intros x o Reached.
    eapply Rle_trans, (gradient_small Steady 0 x i Reached Hi).
    inversion Reached.
    right; apply norm_ext; intros e.
    unfold gradient_error.
    rewrite a_next.
    unfold estimate; simpl.
    inner.
  Qed.

  Lemma next_error t : error (S t) <= contraction_bound (rho c) (limit ^ 2) (change t) (error t).
  Proof.
    pose (g x o o' := estimate (exact X) c (S t) (next c v t x o) (v o') i).
    assert (Unbiased : forall x o e, E (fun o' => dot (g x o o') e) = dot (grad (S t) i (w (next c v t x o) i)) e)
      by (intros x o; exact (auxiliary_unbiased Steady i Hi (S t) (next c v t x o) _)).
    eapply Rle_trans; [|eapply Rle_trans; [exact (error_contracts Steady i Hi t g Unbiased)|]].
    - right.
      apply (round_ext c v HE t).
      intros x o.
      apply (E_ext HE); intros o' _.
      f_equal.
      apply norm_ext; intros e.
      unfold gradient_error.
      rewrite (a_next (S t)).
      unfold g.
      inner.
    - apply Rplus_le_compat_r, Rplus_le_compat_r, Rmult_le_compat_l; [apply pow2_ge_0|].
      apply (round_between c v HE).
      intros x o Reached.
      rewrite <- (E_const HE (limit ^ 2)).
      apply (variance_below HE _ _ (Unbiased x o)); [apply bounded_const|].
      intros o'.
      apply pow_incr; split; [apply norm_pos|].
      apply (steady_g Steady); auto using reach_next.
  Qed.

  Lemma errors_solved T : rho c * sum T error <= M ^ 2 + INR T * rho c ^ 2 * limit ^ 2 + mean_variation c E v grad i T
    / rho c.
  Proof.
    pose proof (pow2_ge_0 (rho c * limit)) as Noise.
    assert (Summed : forall k, rho c * sum k error + error k <= M ^ 2 + INR k * rho c ^ 2 * limit ^ 2
      + sum k change / rho c).
    { induction k as [|k IH]; [generalize first_error; cbn [sum INR]; lra|].
      rewrite S_INR.
      cbn [sum].
      generalize (next_error k) (change_pos k).
      unfold contraction_bound.
      replace ((1 - rho c) / rho c) with (/ rho c - 1) by (field; lra).
      lra. }
    unfold mean_variation.
    fold change.
    destruct T as [|T]; [generalize (pow2_ge_0 M); cbn [sum INR Nat.sub]; lra|].
    rewrite S_INR, Nat.sub_succ, Nat.sub_0_r.
    cbn [sum].
    generalize (Summed T) (Rmult_le_pos (1 - rho c) _ ltac:(lra) (error_pos T)).
    lra.
  Qed.

  Lemma errors_by_squares T : summed_error c E v grad i T <= sqrt (INR T * sum T error).
  Proof.
    apply sum_below_root; intros t.
    apply (round_jensen c v HE).
    eapply bounded_norm.
    intros; now apply (error_small Steady).
  Qed.

  Lemma tracking T D_T : mean_variation c E v grad i T <= D_T -> summed_error c E v grad i T
    <= tracking_bound M (rho c) limit D_T (INR T).
  Proof.
    intros Variation.
    eapply Rle_trans; [apply errors_by_squares|].
    apply root_of_squares; try apply Running.
    - exact (bound_pos _ _ (steady_a Steady 0 _ i (reach_first _ _) Hi)).
    - eapply Rle_trans, Variation.
      apply sum_pos; intros; apply change_pos.
    - apply pos_INR.
    - generalize (errors_solved T) (Rmult_le_compat_r _ _ _ (Rlt_le _ _ (Rinv_0_lt_compat _ (proj1 Hrho))) Variation).
      lra.
  Qed.
End Tracking.

Theorem eq_34 : eq_34_statement.
Proof.
  intros X Draw c Om K s D M V best E v grad i T Steady Hi.
  now apply (errors_by_squares Steady).
Qed.

Theorem proposition_III_2_corrected : proposition_III_2_corrected_statement.
Proof.
  intros X Draw c Om K s D M V best E v grad i T Steady Hi.
  apply (tracking Steady i Hi), Rle_refl.
Qed.

Theorem steady_state_exists : steady_state_exists_statement.
Proof.
  intros X Draw c Om K s D M V E v Standing Kappa Sigma.
  destruct (standing_projection Standing) as [proj Proj].
  destruct (gradient_exists X (dim c)) as [gradient Gradient]; [apply Standing|].
  exists (fun d => proj (- (eta c / 2) *v d)),
    (fun t j w => gradient (slope E (fun o => v o j) (dim c) (delta c) (cost c t j) w)).
  split; [now apply (standing_algorithm proj Standing)|easy|].
  intros; apply Gradient, Standing.
Qed.
