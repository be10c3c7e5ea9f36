(* Steps (7), (8) and (11) along one path, and the sets that w and u stay in. *)
From Dpfoa Require Export Statements.Paper.Model Library.Standing.

(* A hypothesis is read from its record alone, as in [set_convex Alg]. *)
Arguments no_anti_windup {X c K s D best}. Arguments printed_sigma {X c K s D best}.
Arguments steps_positive {X c K s D best}. Arguments network_mixes {X c K s D best}.
Arguments set_convex {X c K s D best}. Arguments set_diameter {X c K s D best}.
Arguments starts_inside {X c K s D best}. Arguments oracle_minimises {X c K s D best}.
Arguments best_minimises {X c K s D best}.
Arguments steady_algorithm {X Draw c Om K s D M V best E v grad}.
Arguments steady_standing {X Draw c Om K s D M V best E v grad}.
Arguments steady_gradient {X Draw c Om K s D M V best E v grad}.

Lemma norm_pow2 {X : Space} (x : X) : norm x ^ 2 = dot x x.
Proof.
  rewrite <- norm_sq.
  ring.
Qed.

Lemma norm_sub {X : Space} (x y : X) a b : norm x <= a -> norm y <= b -> norm (x -v y) <= a + b.
Proof.
  intros Hx Hy.
  apply norm_add; [easy|].
  rewrite norm_scal, Rabs_left; lra.
Qed.

Section Path.
  Context {X : Space} {c : Setup R X} {K : X -> Prop} {s D : R} {best : X -> X} (Alg : algorithm_1 c K s D best).
  Variable v : nat -> nat -> X.
  Notation n := (size c).

  Lemma sigma_range t : 0 < sigma c t <= 1 /\ sigma c t * sigma c t * INR (S t) = 1.
  Proof.
    rewrite (printed_sigma Alg).
    assert (Root : 1 <= sqrt (INR (S t))).
    { rewrite <- sqrt_1.
      apply sqrt_le_1_alt, (le_INR 1); lia. }
    repeat split.
    - apply Rinv_0_lt_compat; lra.
    - rewrite <- Rinv_1.
      apply Rinv_le_contravar; lra.
    - rewrite <- (sqrt_sqrt _ (pos_INR (S t))) at 3.
      field; lra.
  Qed.

  Lemma first_sigma : sigma c 0 = 1.
  Proof.
    rewrite (printed_sigma Alg).
    simpl INR.
    rewrite sqrt_1; lra.
  Qed.

  Lemma diameter_pos : 0 <= D.
  Proof.
    apply (bound_pos (start c O -v start c O)).
    apply Alg; apply Alg.
  Qed.

  Lemma best_inside d : K (best d).
  Proof. apply Alg. Qed.

  Lemma w_at_next t i : w_at c v (S t) i
    = (1 - sigma c t) *v w_at c v t i +v sigma c t *v lmo c t i (eta c *v d_at c v t i +v (1 + 1) *v w_at c v t i).
  Proof. reflexivity. Qed.

  Lemma a_at_next t i : a_at c v t i = (1 - rho c) *v a (state c v t) i +v rho c *v g_at c v t i.
  Proof. reflexivity. Qed.

  Lemma d_at_next t i e :
    dot (d_at c v (S t) i) e = mix n (weight c) (fun j => dot (d_at c v t j) e) i + dot (a_at c v t i) e.
  Proof.
    etransitivity; [exact (d_next (c := c) (v := v) t (state c v t) t i e)|].
    unfold message.
    now rewrite (no_anti_windup Alg).
  Qed.

  Lemma d_bar_next t e : dot (d_bar c v (S t)) e = dot (d_bar c v t) e + dot (a_bar c v t) e.
  Proof.
    unfold d_bar, a_bar.
    rewrite !dot_vmean.
    rewrite (mean_ext _ _ _ (fun i _ => d_at_next t i e)).
    now rewrite mean_add, (mean_mix (network_mixes Alg)).
  Qed.

  Lemma d_bar_first e : dot (d_bar c v 0) e = 0.
  Proof.
    unfold d_bar, d_at; simpl.
    rewrite dot_vmean, dot_zero_l.
    apply mean_const, Alg.
  Qed.

  Lemma w_inside t i : K (w_at c v t i).
  Proof.
    induction t as [|t IH]; [apply Alg|].
    rewrite w_at_next.
    apply Alg; [easy|apply Alg|].
    generalize (sigma_range t); lra.
  Qed.

  Lemma u_close t i : norm (v t i) <= 1 -> norm (u_at c v t i -v w_at c v t i) <= delta c.
  Proof.
    intros Unit.
    assert (Hdelta : 0 < delta c) by apply Alg.
    apply norm_le; [lra|].
    generalize (Rmult_le_compat_l _ _ _ (pow2_ge_0 (delta c)) (sq_le _ _ Unit)).
    unfold u_at, w_at, input; simpl.
    inner.
  Qed.

  Lemma beta_nonnegative beta : estimates_within c v beta -> 0 <= beta.
  Proof.
    intros Small.
    apply (bound_pos (a_at c v 0 0)), Small, Alg.
  Qed.

  Lemma a_bar_within beta t : estimates_within c v beta -> norm (a_bar c v t) <= beta.
  Proof.
    intros Small.
    apply norm_by_dir; [now apply beta_nonnegative|]; intros e.
    unfold a_bar; rewrite dot_vmean.
    apply mean_le; [apply Alg|]; intros i Hi.
    now apply dot_dir, Small.
  Qed.
End Path.
