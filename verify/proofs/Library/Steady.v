(* Algorithm 1 at steady state: its minimisers and gradients exist, and its estimates are bounded. *)
From Dpfoa Require Export Library.Rounds.

Lemma projection_minimises {X : Space} (K : X -> Prop) proj eta d : projects K proj ->
  minimises K (objective eta d) (proj (- (eta / 2) *v d)).
Proof.
  intros Proj.
  destruct (Proj (- (eta / 2) *v d)) as [Inside Obtuse].
  set (b := proj _) in *.
  split; [easy|].
  intros y Ky.
  generalize (Obtuse y Ky) (dot_pos _ (y -v b)).
  unfold objective.
  inner.
Qed.

Lemma standing_algorithm {X : Space} {Draw} {c : Setup R X} {Om K s D M V E} {v : Draw -> nat -> X} proj :
  standing c Om K s D M V E v -> kappa c = None -> (forall t, sigma c t = / sqrt (INR (S t))) -> projects K proj ->
  algorithm_1 c K s D (fun d => proj (- (eta c / 2) *v d)).
Proof.
  intros [[] _ _ _ _] Kappa Sigma Proj.
  split; auto using projection_minimises.
  split; auto.
Qed.

Lemma gradient_exists (X : Space) p : dimension X p -> exists gradient, forall Draw E (v : Draw -> X) delta f w e,
  expectation always E -> dot (gradient (slope E v p delta f w)) e = slope E v p delta f w e.
Proof.
  intros (_ & b & _ & Parseval).
  exists (fun along => vsum p (fun k => along (b k) *v b k)).
  intros Draw E v delta f w e HE.
  assert (Polar : forall x, dot x e = sum p (fun k => dot e (b k) * dot x (b k))).
  { intros x.
    pose proof (Parseval (x +v e)) as Q.
    rewrite (sum_ext _ _ (fun k => dot x (b k) * dot x (b k) + dot e (b k) * dot e (b k)
      + 2 * (dot e (b k) * dot x (b k)))) in Q by (intros; inner).
    rewrite !sum_add, sum_scal, <- !Parseval in Q.
    revert Q.
    generalize (sum p (fun k => dot e (b k) * dot x (b k))).
    intros r.
    inner. }
  unfold slope.
  rewrite dot_vsum.
  rewrite (E_ext HE _ (fun o => sum p (fun k => dot (b k) e * (INR p / delta * f (w +v delta *v v o) * dot (v o)
    (b k))))).
  - rewrite (E_sum HE).
    apply sum_ext; intros k _.
    rewrite (E_scal HE), dot_scal_l.
    ring.
  - intros o _.
    rewrite Polar, <- sum_scal.
    apply sum_ext; intros; inner.
Qed.

Section Steady.
  Context {X : Space} {Draw : Type} {c : Setup R X} {Om K : X -> Prop} {s D M V : R} {best : X -> X}.
  Context {E : (Draw -> R) -> R} {v : Draw -> nat -> X} {grad} (Steady : steady_state c Om K s D M V best E v grad).
  Let Alg := steady_algorithm Steady.
  Notation limit := (estimate_bound (INR (dim c)) (delta c) M D V).

  Lemma steady_running : running c Om K s D M V E v 1.
  Proof.
    apply standing_running; [apply Steady| |lra].
    intros t; generalize (sigma_range Alg t); lra.
  Qed.

  Let same_limit : limit = beta c D M V 1.
  Proof.
    unfold estimate_bound, beta.
    lra.
  Qed.

  Lemma steady_g t x o i : reached c v t x -> (i < size c)%nat -> norm (estimate (exact X) c t x (v o) i) <= limit.
  Proof.
    rewrite same_limit.
    apply (g_small steady_running).
  Qed.

  Lemma steady_a t x i : reached c v t x -> (i < size c)%nat -> norm (a x i) <= limit.
  Proof.
    rewrite same_limit.
    apply (a_small steady_running).
  Qed.

  Lemma steady_within draws : estimates_within c (fun t => v (draws t)) limit.
  Proof.
    intros t i.
    apply (steady_a (S t)), path_reached.
  Qed.

  Lemma gradient_small t x i : reached c v t x -> (i < size c)%nat -> norm (grad t i (w x i)) <= M.
  Proof.
    intros Reached Hi.
    apply norm_by_dir; [apply steady_running|].
    intros e.
    rewrite (steady_gradient Steady) by easy.
    now apply (smooth steady_running).
  Qed.

  Lemma error_small t x o i : reached c v t x -> (i < size c)%nat -> norm (gradient_error c v grad t i x o)
    <= M + limit.
  Proof.
    intros Reached Hi.
    apply norm_sub; [now apply gradient_small|].
    apply (steady_a (S t)); auto using reach_next.
  Qed.
End Steady.
