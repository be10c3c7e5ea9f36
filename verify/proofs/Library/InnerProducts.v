(* Rules for inner products and lengths, and the tactic [inner] that applies them. *)
From Dpfoa Require Export Library.Sums.

Section Rules.
  Context {X : Space}.
  Implicit Types x y z : X.
  Lemma dot_zero_r x : dot x vzero = 0.
  Proof. now rewrite dot_sym, dot_zero_l. Qed.

  Lemma dot_add_r x y z : dot z (x +v y) = dot z x + dot z y.
  Proof. now rewrite !(dot_sym _ z), dot_add_l. Qed.

  Lemma dot_scal_r c x y : dot y (c *v x) = c * dot y x.
  Proof. now rewrite !(dot_sym _ y), dot_scal_l. Qed.

  Lemma dot_sub_l x y z : dot (x -v y) z = dot x z - dot y z.
  Proof. unfold vsub; rewrite dot_add_l, dot_scal_l; ring. Qed.

  Lemma dot_sub_r x y z : dot z (x -v y) = dot z x - dot z y.
  Proof. now rewrite !(dot_sym _ z), dot_sub_l. Qed.

  Lemma dot_vsum n (f : nat -> X) y : dot (vsum n f) y = sum n (fun i => dot (f i) y).
  Proof.
    induction n; simpl; [apply dot_zero_l|].
    now rewrite dot_add_l, IHn.
  Qed.

  Lemma dot_vmean n (f : nat -> X) y : dot (vmean n f) y = mean n (fun i => dot (f i) y).
  Proof.
    unfold vmean.
    now rewrite dot_scal_l, dot_vsum.
  Qed.
End Rules.

(* [expand] writes the goal in inner products of atoms, each pair in one order. *)
Ltac bilinear := rewrite ?dot_sub_l, ?dot_sub_r, ?dot_add_l, ?dot_add_r, ?dot_scal_l, ?dot_scal_r,
                   ?dot_zero_l, ?dot_zero_r.
Ltac orient := repeat match goal with |- context [dot ?a ?b] =>
  tryif constr_eq a b then fail else match goal with |- context [dot b a] => rewrite (dot_sym _ b a) end end.
Ltac expand := repeat (progress bilinear); orient.
(* [inner] proves what follows linearly, after expanding, from the facts put in front of the goal. *)
Ltac inner := expand; intros; lra.

Section Norm.
  Context {X : Space}.
  Implicit Types x y z : X.
  Lemma norm_pos x : 0 <= norm x.
  Proof. apply sqrt_pos. Qed.

  Lemma norm_sq x : norm x * norm x = dot x x.
  Proof. apply sqrt_sqrt, dot_pos. Qed.

  Lemma norm_le x b : 0 <= b -> dot x x <= b * b -> norm x <= b.
  Proof. intros; apply le_of_sq; now rewrite ?norm_sq. Qed.

  Lemma sq_le x b : norm x <= b -> dot x x <= b * b.
  Proof. rewrite <- norm_sq; pose proof (norm_pos x); nra. Qed.

  (* The quadratic t -> |x - t y|^2 is never negative. *)
  Lemma cauchy_schwarz x y : dot x y <= norm x * norm y.
  Proof.
    apply le_of_sq; [apply Rmult_le_pos; apply norm_pos|].
    replace (_ * _ * _) with (dot x x * dot y y) by (rewrite <- !norm_sq; ring).
    assert (Q : forall t, 0 <= dot x x - 2 * t * dot x y + t * t * dot y y)
      by (intros t; generalize (dot_pos _ (x -v t *v y)); inner).
    destruct (dot_pos _ y) as [Hy|Hy].
    - specialize (Q (dot x y / dot y y)).
      apply (Rmult_le_compat_r (dot y y)) in Q; [|lra].
      field_simplify in Q; lra.
    - rewrite <- Hy in *.
      destruct (Req_dec (dot x y) 0) as [->|]; [lra|].
      specialize (Q ((dot x x + 1) / (2 * dot x y))).
      replace (2 * _ * dot x y) with (dot x x + 1) in Q by now field.
      lra.
  Qed.

  Lemma dot_le x y a b : norm x <= a -> norm y <= b -> dot x y <= a * b.
  Proof. generalize (cauchy_schwarz x y) (norm_pos x) (norm_pos y); nra. Qed.

  Lemma norm_scal c x : norm (c *v x) = Rabs c * norm x.
  Proof.
    unfold norm; expand.
    rewrite <- Rmult_assoc, sqrt_mult by (apply dot_pos || nra).
    f_equal; apply sqrt_Rsqr_abs.
  Qed.

  Lemma dot_between x y a b : norm x <= a -> norm y <= b -> - (a * b) <= dot x y <= a * b.
  Proof.
    intros Hx Hy.
    split; [|now apply dot_le].
    assert (H : norm (-1 *v x) <= a) by (rewrite norm_scal, Rabs_left; lra).
    generalize (dot_le _ _ _ _ H Hy); inner.
  Qed.

  Lemma dot_dir x e a : norm x <= a -> - (a * norm e) <= dot x e <= a * norm e.
  Proof. intros; apply dot_between; lra. Qed.

  (* A bound on a length is proved along each direction, where it is linear. *)
  Lemma norm_by_dir x b : 0 <= b -> (forall e, dot x e <= b * norm e) -> norm x <= b.
  Proof.
    intros Hb H.
    generalize (H x) (norm_sq x) (norm_pos x); nra.
  Qed.

  Lemma bound_pos x a : norm x <= a -> 0 <= a.
  Proof. generalize (norm_pos x); lra. Qed.

  Lemma norm_add x y a b : norm x <= a -> norm y <= b -> norm (x +v y) <= a + b.
  Proof.
    intros Hx Hy.
    apply norm_by_dir; [generalize (bound_pos _ _ Hx) (bound_pos _ _ Hy); lra|].
    intros e; generalize (dot_dir _ e _ Hx) (dot_dir _ e _ Hy); inner.
  Qed.

  Lemma norm_flip x y : norm (x -v y) = norm (y -v x).
  Proof. unfold norm; f_equal; inner. Qed.

  (* The triangle inequality, by way of y. *)
  Lemma norm_via y x z a b : norm (x -v y) <= a -> norm (y -v z) <= b -> norm (x -v z) <= a + b.
  Proof.
    intros Hx Hy.
    eapply Rle_trans; [|apply (norm_add _ _ _ _ Hx Hy)].
    right; unfold norm; f_equal; inner.
  Qed.
End Norm.
