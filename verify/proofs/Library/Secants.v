(* Reflections, Lipschitz functions on the ball, and the secants of a convex function. *)
From Dpfoa Require Export Library.Basics.

Section Geometry.
  Context {X : Space}.
  Implicit Types x y z e : X.
  Lemma norm_ext x y : (forall z, dot x z = dot y z) -> norm x = norm y.
  Proof.
    intros H.
    unfold norm.
    now rewrite H, dot_sym, H.
  Qed.

  Lemma null_dot x e : dot e e = 0 -> dot x e = 0.
  Proof.
    intros H.
    generalize (dot_between x e _ 0 (Rle_refl _) ltac:(apply norm_le; lra)).
    lra.
  Qed.

  (* The reflection in the plane orthogonal to the unit vector e. *)
  Definition mirror e x := x -v 2 * dot x e *v e.
  Lemma mirror_keeps e : dot e e = 1 -> forall x y, dot (mirror e x) (mirror e y) = dot x y.
  Proof.
    intros H x y.
    unfold mirror.
    expand.
    rewrite H.
    ring.
  Qed.

  (* Lipschitz on the unit ball: the functions whose mean [uniform] speaks of. *)
  Definition tame (F : X -> R) := exists L, 0 <= L /\ lipschitz ball L F.
  Lemma tame_bounded F : tame F -> exists B, 0 <= B /\ forall x, ball x -> - B <= F x <= B.
  Proof.
    intros (L & HL & H).
    exists (Rabs (F vzero) + L).
    split; [generalize (Rabs_pos (F vzero)); lra|].
    intros x Hx.
    assert (B0 : ball (@vzero X)) by (apply norm_le; inner).
    generalize (H _ _ Hx B0) (H _ _ B0 Hx) (proj1 (abs_le (F vzero) _) (Rle_refl _)).
    rewrite (norm_flip vzero), (norm_ext (x -v vzero) x) by (intros; inner).
    unfold ball in Hx.
    nra.
  Qed.

  Lemma tame_const c : tame (fun _ => c).
  Proof. exists 0; split; [|intros x y _ _]; lra. Qed.

  Lemma tame_dot e : tame (fun x => dot x e).
  Proof.
    exists (norm e); split; [apply norm_pos|].
    intros x y _ _.
    generalize (cauchy_schwarz (x -v y) e).
    rewrite dot_sub_l.
    lra.
  Qed.

  Lemma tame_mul F G : tame F -> tame G -> tame (fun x => F x * G x).
  Proof.
    intros TF TG.
    destruct (tame_bounded _ TF) as (a & Pa & Ha), (tame_bounded _ TG) as (b & Pb & Hb), TF as (k & Pk & Hk),
      TG as (l & Pl & Hl).
    exists (a * l + b * k); split; [nra|].
    intros x y Hx Hy.
    assert (Q : forall p q u w, - u <= p <= u -> - w <= q <= w -> p * q <= u * w) by (clear; intros; nra).
    generalize (Hk _ _ Hx Hy) (Hk _ _ Hy Hx) (Hl _ _ Hx Hy) (Hl _ _ Hy Hx).
    rewrite (norm_flip y).
    intros.
    generalize (Q _ (G x - G y) _ (l * norm (x -v y)) (Ha x Hx) ltac:(lra)) (Q _ (F x - F y) _ (k * norm (x -v y))
      (Hb y Hy) ltac:(lra)).
    lra.
  Qed.

  Variables (Om : X -> Prop) (f : X -> R) (M : R).
  Hypotheses (COm : convex Om) (Cf : convex_on Om f) (Lf : lipschitz Om M f).

  (* x is the point base + t e. On a line, a convex function lies below its chords. *)
  Definition on_line base e t x := Om x /\ forall z, dot x z = dot base z + t * dot e z.
  Lemma line_chord base e a b c x y z : on_line base e a x -> on_line base e b y -> on_line base e c z -> a <= b <= c ->
    a < c -> (c - a) * f y <= (c - b) * f x + (b - a) * f z.
  Proof.
    intros [Ox Ex] [Oy Ey] [Oz Ez] Hb Hac.
    pose (t := (b - a) / (c - a)).
    assert (Et : b = a + t * (c - a)) by (unfold t; field; lra).
    clearbody t.
    assert (Ht : 0 <= t <= 1) by (split; nra).
    pose proof (Lf _ _ Oy (COm _ _ t Ox Oz Ht)) as Q.
    rewrite (norm_ext _ vzero) in Q by (intros; bilinear; rewrite Ex, Ey, Ez, Et; ring).
    unfold norm in Q.
    rewrite dot_zero_l, sqrt_0 in Q.
    assert (B : f y <= (1 - t) * f x + t * f z) by (generalize (Cf _ _ t Ox Oz Ht); lra).
    apply (Rmult_le_compat_l (c - a)) in B; [|lra].
    rewrite Et.
    lra.
  Qed.

  (* The secant through the points at -r and r, carried on to the point at l. *)
  Lemma secant base e r l B xm x0 xp xl : 0 < r -> 0 <= l ->
    on_line base e (- r) xm -> on_line base e 0 x0 -> on_line base e r xp -> on_line base e l xl ->
    (forall t x, on_line base e t x -> - r <= t - l <= r -> f x <= B) -> l * (f xp - f xm) <= 2 * r * (B - f x0).
  Proof.
    intros Hr Hl Hm H0 Hp HL Near.
    pose proof (line_chord _ _ _ _ _ _ _ _ Hm H0 Hp ltac:(lra) ltac:(lra)) as Mid.
    destruct (Rle_dec r l); [|destruct (Rle_dec (f xm) (f xp))].
    - generalize (line_chord _ _ _ _ _ _ _ _ Hm Hp HL ltac:(lra) ltac:(lra)) (Near _ _ HL ltac:(lra)).
      nra.
    - generalize (Near _ _ Hp ltac:(lra)).
      nra.
    - generalize (Near _ _ H0 ltac:(lra)).
      nra.
  Qed.
End Geometry.
