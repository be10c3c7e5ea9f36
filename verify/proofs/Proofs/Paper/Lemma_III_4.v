(* The minimiser of F: its optimality condition, strong convexity and Lemma III.4. *)
From Dpfoa Require Import Statements.Paper.Consensus Library.Steady.

Section Minimiser.
  Context {X : Space} {K : X -> Prop} {eta : R} (Convex : convex K).

  (* Were the slope toward y negative, a short step toward y would lower F. *)
  Lemma optimality d b y : minimises K (objective eta d) b -> K y -> 0 <= dot (eta *v d +v 2 *v b) (y -v b).
  Proof.
    intros [Kb Least] Ky.
    set (m := dot _ _).
    pose (l := dot (y -v b) (y -v b)).
    assert (Hl : 0 <= l) by apply dot_pos.
    apply Rnot_lt_le; intros Hm.
    pose (t := - m / (l - m)).
    assert (Et : t * (l - m) = - m) by (unfold t; field; lra).
    assert (Ht : 0 < t <= 1) by (split; nra).
    assert (Rise : 0 <= t * (m + t * l)).
    { generalize (Least _ (Convex _ _ t Kb Ky ltac:(lra))).
      unfold objective, m, l.
      inner. }
    assert (m + t * l < 0) by nra.
    nra.
  Qed.

  Lemma strong_convexity d b y : minimises K (objective eta d) b -> K y ->
    norm (y -v b) ^ 2 <= objective eta d y - objective eta d b.
  Proof.
    intros Min Ky.
    generalize (optimality d b y Min Ky).
    rewrite norm_pow2.
    unfold objective.
    inner.
  Qed.

  Lemma minimiser_lipschitz d d' b b' : 0 <= eta ->
    minimises K (objective eta d) b -> minimises K (objective eta d') b' ->
    norm (b -v b') <= minimiser_move_bound eta (norm (d -v d')).
  Proof.
    intros Heta Min Min'.
    unfold minimiser_move_bound.
    apply norm_le; [apply Rmult_le_pos; [lra|apply norm_pos]|].
    replace (_ * _) with (eta * eta / 4 * norm (d -v d') ^ 2) by field.
    rewrite norm_pow2.
    generalize (optimality d b b' Min (proj1 Min')) (optimality d' b' b Min' (proj1 Min)).
    generalize (dot_pos _ ((b -v b') +v eta / 2 *v (d -v d'))).
    inner.
  Qed.
End Minimiser.

Theorem lemma_III_4 : lemma_III_4_statement.
Proof.
  intros X K eta u v x y Convex Heta Hx Hy.
  pose proof (minimiser_lipschitz Convex u v x y (Rlt_le _ _ Heta) Hx Hy) as Half.
  split; [easy|split; [|intros proj Proj; now apply (proj_short K), Rle_refl]].
  generalize (norm_pos (x -v y)).
  unfold minimiser_move_bound in Half.
  lra.
Qed.
