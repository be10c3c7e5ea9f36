(* (27) to (31): an unbiased estimate makes the error contract. *)
From Dpfoa Require Import Statements.Paper.Estimate Library.Steady Proofs.Paper.Eq_29.

Lemma carried_error {X : Space} rho (y z : X) : 0 < rho <= 1 ->
  (1 - rho) ^ 2 * norm (y +v z) ^ 2 <= (1 - rho) / rho * norm y ^ 2 + (1 - rho) * norm z ^ 2.
Proof.
  intros Hrho.
  rewrite !norm_pow2.
  apply (Rmult_le_reg_l rho); [lra|].
  replace (rho * (_ + _)) with ((1 - rho) * (dot y y + rho * dot z z)) by (field; lra).
  generalize (Rmult_le_pos (1 - rho) _ ltac:(lra) (dot_pos _ ((1 - rho) *v y -v rho *v z))).
  generalize (Rmult_le_pos (rho * (1 - rho)) _ ltac:(nra) (dot_pos _ y)).
  inner.
Qed.

Section Unbiased.
  Context {X : Space} {Draw} {E : (Draw -> R) -> R} (HE : expectation always E).
  Context (g : Draw -> X) (G : X) (Unbiased : forall e, E (fun o => dot (g o) e) = dot G e).

  Lemma noise_is_orthogonal rho a : E (fun o => norm (G -v (1 - rho) *v a -v rho *v g o) ^ 2)
    = rho ^ 2 * E (fun o => norm (G -v g o) ^ 2) + (1 - rho) ^ 2 * norm (G -v a) ^ 2.
  Proof.
    rewrite (E_ext HE _ (fun o => rho ^ 2 * norm (G -v g o) ^ 2 + (1 - rho) ^ 2 * norm (G -v a) ^ 2
      + 2 * rho * (1 - rho) * (dot G (G -v a) - dot (g o) (G -v a)))) by (intros; rewrite !norm_pow2; inner).
    linear HE.
    rewrite Unbiased.
    ring.
  Qed.

  Lemma variance_below (B : Draw -> R) : bounded always B -> (forall o, norm (g o) ^ 2 <= B o) ->
    0 <= E (fun o => norm (G -v g o) ^ 2) <= E B.
  Proof.
    intros Bounded Below.
    split.
    - apply (E_squeeze _ _ _ (fun o => 2 * (dot G G + B o)) HE); [auto using bounded_mul, bounded_add, bounded_const|].
      intros o _.
      split; [apply pow2_ge_0|].
      generalize (Below o) (dot_pos _ (G +v g o)).
      rewrite !norm_pow2.
      inner.
    - rewrite (E_ext HE _ (fun o => norm (g o) ^ 2 + dot G G - 2 * dot (g o) G)) by (intros; rewrite !norm_pow2; inner).
      linear HE.
      rewrite Unbiased.
      generalize (E_squeeze _ _ _ _ HE Bounded (fun o _ => conj (pow2_ge_0 _) (Below o))) (dot_pos _ G).
      lra.
  Qed.
End Unbiased.

Section Contraction.
  Context {X : Space} {Draw : Type} {c : Setup R X} {Om K : X -> Prop} {s D M V : R} {best : X -> X}.
  Context {E : (Draw -> R) -> R} {v : Draw -> nat -> X} {grad} (Steady : steady_state c Om K s D M V best E v grad).
  Context (i : nat) (Hi : (i < size c)%nat).
  Notation Mean := (in_round c E v).
  Let Running := steady_running Steady.
  Let HE := run_E Running.

  Lemma auxiliary_unbiased t x b e : E (fun o => dot (auxiliary c v t x b o i) e) = dot (grad t i (w x i)) e.
  Proof.
    rewrite (steady_gradient Steady) by easy.
    rewrite (E_ext HE _ (fun o => INR (dim c) / delta c * cost c t i (w x i +v delta c *v v o i) * dot (v o i) e
      - INR (dim c) / delta c * b * dot (v o i) e)) by (intros; unfold auxiliary, input; simpl; inner).
    rewrite (E_sub HE), (E_scal HE), (mean_zero _ _ _ (run_sphere Running i Hi)).
    unfold slope.
    ring.
  Qed.

  (* [g x o] is any unbiased estimate in round t + 1, after the state x and the draw o of round t. *)
  Lemma error_contracts t (g : State R X -> Draw -> Draw -> X) : let G x o := grad (S t) i (w (next c v t x o) i) in
    (forall x o e, E (fun o' => dot (g x o o') e) = dot (G x o) e) ->
    Mean t (fun x o => E (fun o' => norm (G x o -v (1 - rho c) *v a (next c v t x o) i -v rho c *v g x o o') ^ 2))
    <= contraction_bound (rho c) (Mean t (fun x o => E (fun o' => norm (G x o -v g x o o') ^ 2)))
    (Mean t (fun x o => norm (gradient_change c v grad t i x o) ^ 2))
    (Mean t (fun x o => norm (gradient_error c v grad t i x o) ^ 2)).
  Proof.
    intros G Unbiased.
    rewrite (round_ext c v HE t _ _ (fun x o => noise_is_orthogonal HE _ _ (Unbiased x o) _ _)).
    unfold contraction_bound.
    rewrite (round_add c v HE), (round_scal c v HE), Rplus_assoc.
    apply Rplus_le_compat_l.
    rewrite <- !(round_scal c v HE), <- (round_add c v HE).
    assert (Small : forall xo, possible c v t xo -> norm (G (fst xo) (snd xo)) <= M)
      by (intros; apply (gradient_small Steady); auto using reach_next).
    apply (round_le c v HE); [|apply bounded_add|]; try (apply bounded_mul; [apply bounded_const|];
      eapply bounded_square, bounded_norm; intros xo Reached).
    - apply norm_sub; [now apply Small|].
      apply (steady_a Steady (S t)); auto using reach_next.
    - apply norm_sub; [now apply Small|now apply (gradient_small Steady)].
    - now apply (error_small Steady).
    - intros x o _.
      eapply Rle_trans, carried_error, Running.
      right.
      unfold gradient_change, gradient_error, G.
      rewrite !norm_pow2.
      inner.
  Qed.
End Contraction.

Theorem eq_27_unbiased : eq_27_unbiased_statement.
Proof.
  intros X Draw c Om K s D M V best E v grad i t x b e Steady Hi.
  split; [now apply (auxiliary_unbiased Steady)|].
  rewrite (unbiased (steady_running Steady)), (steady_gradient Steady) by easy.
  destruct t; cbn [in_first]; ring.
Qed.

Theorem eq_27 : eq_27_statement.
Proof.
  intros X c v t i G g' beta Hrho Small Small'.
  unfold mismatch_bound.
  set (r := rho c) in *.
  assert (Tau : 0 < tau r) by (apply Rdiv_lt_0_compat; lra).
  split.
  - set (x := _ -v r *v g').
    pose proof (norm_sub _ _ _ _ Small' Small) as Apart.
    rewrite (norm_ext _ (x +v r *v (g' -v g_at c v t i))) by (intros; rewrite a_at_next; unfold x, r; inner).
    clearbody x.
    set (m := g' -v _) in *.
    clearbody m.
    generalize (eq_29 X (tau r) (r *v m) x Tau).
    unfold young_bound.
    rewrite !norm_pow2.
    unfold Rdiv.
    rewrite Rinv_mult.
    generalize (Rmult_le_compat_l ((1 + / tau r) * r ^ 2) _ _ ltac:(generalize (Rinv_0_lt_compat _ Tau); positive;
      intros; positive) (sq_le _ _ Apart)).
    inner.
  - replace (tau r / _) with (r / (2 - r)) by (unfold tau; field; lra).
    apply (Rmult_lt_reg_r (2 - r)); [lra|].
    replace (r / _ * _) with r by (field; lra).
    nra.
Qed.

Theorem eq_28_expansion_corrected : eq_28_expansion_corrected_statement.
Proof.
  intros X rho G G0 g a.
  cbv zeta.
  rewrite !norm_pow2.
  inner.
Qed.

Theorem eq_28 : eq_28_statement.
Proof.
  intros X Draw c Om K s D M V best E v grad i t x b G0 Steady Hi.
  cbv beta zeta.
  rewrite (noise_is_orthogonal (run_E (steady_running Steady)) _ _ (auxiliary_unbiased Steady i Hi t x b)).
  apply Rplus_eq_compat_l.
  rewrite !norm_pow2.
  inner.
Qed.

Theorem eq_30 : eq_30_statement.
Proof.
  intros X Draw c Om K s D M V best E v grad i t x b G0 Steady Hi.
  cbv beta zeta.
  rewrite (eq_28 _ _ _ _ _ _ _ _ _ _ _ _ _ i t x b G0 Steady Hi).
  generalize (carried_error (rho c) (grad t i (w x i) -v G0) (G0 -v a x i) ltac:(apply Steady)).
  unfold contraction_bound.
  lra.
Qed.

Theorem eq_31 : eq_31_statement.
Proof.
  intros X Draw c Om K s D M V best E v grad i t Steady Hi.
  apply (error_contracts Steady i Hi t).
  intros x o e.
  now apply (auxiliary_unbiased Steady).
Qed.
