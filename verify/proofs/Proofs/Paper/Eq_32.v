(* (32). The iterate moves by the last round's sigma, whose square is at most twice this round's. *)
From Dpfoa Require Import Statements.Paper.Estimate Library.Steady Proofs.Paper.Eq_27.

Section Variance.
  Context {X : Space} {Draw : Type} {c : Setup R X} {Om K : X -> Prop} {s D M V : R} {best : X -> X}.
  Context {E : (Draw -> R) -> R} {v : Draw -> nat -> X} {grad} (Steady : steady_state c Om K s D M V best E v grad).
  Context (i : nat) (Hi : (i < size c)%nat).
  Notation factor := ((INR (dim c) / delta c * M) ^ 2).
  Let Alg := steady_algorithm Steady.
  Let Running := steady_running Steady.
  Let HE := run_E Running.
  Let Unit o : dot (v o i) (v o i) = 1 :=
    on_sphere _ _ (standing_uniform (steady_standing Steady) i Hi) o.

  Lemma dithered_square y k : bounded always (fun o => norm (y +v k *v v o i) ^ 2) /\
    E (fun o => norm (y +v k *v v o i) ^ 2) = norm y ^ 2 + k ^ 2.
  Proof.
    split.
    - apply bounded_square, (bounded_norm _ _ (norm y + Rabs k * 1)).
      intros o _.
      apply norm_add; [lra|].
      rewrite norm_scal.
      apply Rmult_le_compat_l; [apply Rabs_pos|now apply (v_small Running)].
    - rewrite (E_ext HE _ (fun o => norm y ^ 2 + k ^ 2 + 2 * k * dot (v o i) y)) by (intros o _; rewrite !norm_pow2;
        expand; rewrite Unit; lra).
      linear HE.
      rewrite (mean_zero _ _ _ (run_sphere Running i Hi)).
      ring.
  Qed.

  Lemma variance_given_past t x z : reached c v t x -> Om z ->
    0 <= E (fun o => norm (grad t i (w x i) -v auxiliary c v t x (cost c t i z) o i) ^ 2)
    <= factor * (norm (w x i -v z) ^ 2 + delta c ^ 2).
  Proof.
    intros Reached Oz.
    destruct (dithered_square (w x i -v z) (delta c)) as [Bounded <-].
    rewrite <- (E_scal HE).
    apply (variance_below HE _ _ (auxiliary_unbiased Steady i Hi t x _)); [auto using bounded_mul, bounded_const|].
    intros o.
    rewrite (norm_ext (_ +v _) (input (exact X) c x (v o) i -v z)) by (intros; unfold input; simpl; inner).
    pose proof (f_near Running t i _ z _ (u_in Running t x o i Reached Hi) Oz (Rle_refl _)) as
      Near%abs_le%(pow_maj_Rabs _ _ 2).
    unfold auxiliary.
    rewrite norm_pow2, dot_scal_l, dot_scal_r, Unit.
    generalize (Rmult_le_compat_l _ _ _ (pow2_ge_0 (INR (dim c) / delta c)) Near).
    lra.
  Qed.

  Lemma variance_later t : with_auxiliary c E v grad i t (fun G a g => norm (G -v g) ^ 2)
    <= factor * (sigma c t ^ 2 * D ^ 2 + 2 * delta c ^ 2).
  Proof.
    pose proof (after_expectation E (first_state (exact X) c) (next c v) HE t) as HEx.
    rewrite <- (E_const HEx (factor * _)).
    apply (E_squeeze _ _ _ _ HEx); [apply bounded_const|].
    intros x Reached.
    cbv zeta.
    pose (z := lmo c t i (direction (exact X) c x i)).
    pose (move := sigma c t *v (z -v w x i)).
    destruct (dithered_square move (- delta c)) as [Bounded Square].
    destruct (E_squeeze always E (fun o => E (fun o' => norm (grad (S t) i (w (next c v t x o) i) -v auxiliary c v (S t)
      (next c v t x o) (cost c (S t) i (input (exact X) c x (v o) i)) o' i) ^ 2))
      (fun o => factor * (norm (move +v - delta c *v v o i) ^ 2 + delta c ^ 2)) HE) as [Low High].
    - auto using bounded_mul, bounded_add, bounded_const.
    - intros o _.
      rewrite (norm_ext (move +v _) (w (next c v t x o) i -v input (exact X) c x (v o) i))
        by (intros; unfold move, z, input; rewrite w_next; cbn [add scale exact]; inner).
      apply variance_given_past; [now apply reach_next|now apply (u_in Running t)].
    - split; [easy|].
      eapply Rle_trans; [exact High|].
      linear HE.
      rewrite Square.
      apply Rmult_le_compat_l; [apply pow2_ge_0|].
      assert (Apart : norm (z -v w x i) <= D) by (apply Alg; [apply Alg|now apply (w_in Running t)]).
      generalize (Rmult_le_compat_l _ _ _ (pow2_ge_0 (sigma c t)) (sq_le _ _ Apart)).
      unfold move.
      rewrite norm_pow2, dot_scal_l, dot_scal_r.
      lra.
  Qed.

  Lemma under_variance_bound sg x : x <= 2 * (sg ^ 2 * D ^ 2 + 4 * delta c ^ 2) -> factor * x
    <= variance_bound (INR (dim c)) (delta c) M D sg.
  Proof.
    intros Below.
    eapply Rle_trans; [apply Rmult_le_compat_l, Below; apply pow2_ge_0|].
    right.
    unfold variance_bound.
    field.
    apply Rgt_not_eq, Alg.
  Qed.

  Lemma sigma_halves t : sigma c t ^ 2 <= 2 * sigma c (S t) ^ 2.
  Proof.
    destruct (sigma_range Alg t) as [_ Now], (sigma_range Alg (S t)) as [_ Next].
    rewrite !S_INR in *.
    apply (Rmult_le_reg_r (INR t + 1)); [generalize (pos_INR t); lra|].
    generalize (Rmult_le_pos _ _ (pow2_ge_0 (sigma c (S t))) (pos_INR t)).
    lra.
  Qed.
End Variance.

Theorem eq_32 : eq_32_statement.
Proof.
  intros X Draw c Om K s D M V best E v grad i t u0 Steady Hi Ku0.
  cbv zeta.
  pose proof (steady_algorithm Steady) as Alg.
  pose proof (pow2_ge_0 (delta c)) as Hdelta.
  pose proof (pow2_ge_0 D) as HD.
  repeat split.
  - eapply Rle_trans; [now apply (variance_later Steady)|].
    apply (under_variance_bound Steady).
    generalize (Rmult_le_compat_r _ _ _ HD (sigma_halves Steady t)).
    lra.
  - eapply Rle_trans; [now apply (variance_later Steady)|].
    apply (under_variance_bound Steady).
    destruct (sigma_range Alg t) as [Hs _].
    generalize (Rmult_le_compat_r _ _ _ HD (pow_incr (sigma c t) 1 2 ltac:(lra))).
    lra.
  - eapply Rle_trans; [apply (variance_given_past Steady i Hi); [apply reach_first|now apply (steady_running Steady)]|].
    apply (under_variance_bound Steady).
    generalize (sq_le _ _ (set_diameter Alg _ _ (starts_inside Alg i) Ku0)).
    rewrite norm_pow2.
    cbn [w first_state].
    lra.
Qed.
