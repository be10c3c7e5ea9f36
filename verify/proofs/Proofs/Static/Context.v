(* What the static bounds share: one run of Algorithm 1, the names for its parts, and how its dual variables agree.

   In the files that import [Names], there is one [Run], and these stand for its parts:
     X c Om K s D M V E v    as in Definitions/Setting.v; n and A are the size and the weights of c
     be, alpha, alpha'       the constants of Lemmas III.1, III.2 and III.3
     aim y                   the point whose projection minimises (9), for the dual variable y
     zbar x, q x             that point for the agents' mean in the state x, and its projection: (19)
     step, Reach t, Ex t     the round; the states before round t, and the mean over them *)
From Dpfoa Require Export Statements.StaticRegret Library.Standing.

Module Names.
  Class Run := {
    X : Space; Draw : Type; c : Setup R X; Om : X -> Prop; K : X -> Prop;
    s : R; D : R; M : R; V : R; E : (Draw -> R) -> R; v : Draw -> nat -> X; proj : X -> X;
    Standing : standing c Om K s D M V E v;
    Printed : as_printed c;
    Proj : projects K proj }.
  Arguments Build_Run {_ _ _ _ _ _ _ _ _ _ _ _}.

  Notation n := (size c).
  Notation A := (weight c).
  Notation step := (next c v).
  Notation Reach := (reached c v).
  Notation Ex := (expected c E v).

  Section Facts.
    Context {run : Run}.
    Definition be := beta c D M V 1.
    Definition alpha := sqrt (INR n) * (1 + s) / (1 - s) + 1.
    Definition alpha' := sqrt (INR n) / (1 - s).
    Definition aim (y : X) := - (eta c / 2) *v y.
    Definition zbar (x : State R X) := aim (vmean n (d x)).

    Definition Sigma : forall t, sigma c t = / sqrt (INR (S t)) := proj2 Printed.
    Lemma sigma_facts t : 0 < sigma c t <= 1 /\ sigma c t * sigma c t * INR (S t) = 1.
    Proof.
      rewrite Sigma.
      assert (Q : 1 <= sqrt (INR (S t))) by (rewrite <- sqrt_1; apply sqrt_le_1_alt, (le_INR 1); lia).
      split; [split; [apply Rinv_0_lt_compat; lra|rewrite <- Rinv_1; apply Rinv_le_contravar; lra]|].
      rewrite <- (sqrt_sqrt _ (pos_INR (S t))) at 3.
      field; lra.
    Qed.

    Lemma H : running c Om K s D M V E v 1.
    Proof.
      apply (standing_running Standing); [|lra].
      intros t; generalize (sigma_facts t); lra.
    Qed.

    Definition HE : expectation always E := run_E H.
    Definition HEx t : expectation (Reach t) (Ex t) := after_expectation E _ step HE t.
    Definition Net : mixing n A s := network H.
    Definition npos : (0 < n)%nat := agents Net.
    Definition Kd : forall x y, K x -> K y -> norm (x -v y) <= D := K_diameter H.
    Definition Kp : forall z, K (proj z) := proj_in K proj Proj.
    Definition HD : 0 <= D := D_pos H.
    Definition HM : 0 <= M := M_pos H.

    Lemma alpha_is : alpha = alpha' * (1 + s) + 1.
    Proof. generalize (gap Net); intros; unfold alpha, alpha'; field; lra. Qed.

    Lemma ranges : 0 <= s < 1 /\ 0 < eta c /\ 0 <= be /\ 0 <= D /\ 0 <= M /\ 0 <= alpha' /\ 0 <= alpha.
    Proof.
      generalize (gap Net) (eta_pos H) (beta_pos H) HD HM (sqrt_pos (INR n)); intros.
      assert (0 <= alpha') by (unfold alpha'; positive).
      repeat split; try easy.
      rewrite alpha_is; positive.
    Qed.
  End Facts.
  #[export] Hint Resolve Proj npos Kd Kp HM HD : core.
  Notation q x := (proj (zbar x)).

  Ltac in_range := in_range_of Run.
  (* [spell_out] puts the parts of a given run for these names in the goal. *)
  Ltac spell_out := cbv beta iota delta [be alpha alpha' X Draw c Om K s D M V E v proj].
End Names.
Import Names.

Section Agreement.
  Context {run : Run}.
  Let Ranges := ranges.

  (* Line (8), along e. *)
  Lemma dual_next t x o i e : dot (d (step t x o) i) e = mix n A (fun j => dot (d x j) e) i + dot (a (step t x o) i) e.
  Proof.
    rewrite d_next.
    unfold message.
    now rewrite (proj1 Printed).
  Qed.

  (* The momentum pushes each dual variable by at most beta a round. *)
  Lemma dual_agrees t x e : Reach t x -> norm (@centred n (fun i => dot (d x i) e)) <= alpha' * (be * norm e).
  Proof.
    intros R.
    replace (alpha' * _) with (sqrt (INR n) * (be * norm e) / (1 - s)) by (unfold alpha'; field; lra).
    induction R as [|t x o R IH].
    - apply (agree_zero Net); [generalize (norm_pos e); nra|].
      intros; apply dot_zero_l.
    - eapply (agree_next Net), IH.
      intros i Hi.
      rewrite dual_next.
      generalize (dot_dir _ e _ (a_small H _ _ i (reach_next _ _ _ _ o R) Hi)).
      fold be.
      lra.
  Qed.

  Lemma coordinate (y : Euclid n) b i : (i < n)%nat -> norm y <= b -> - b <= y i <= b.
  Proof.
    intros Hi B.
    enough (y i * y i <= dot y y) by (generalize (sq_le _ _ B) (bound_pos _ _ B); split; nra).
    rewrite <- (sum_pick n i (fun j => y j * y j) Hi).
    apply sum_le; intros j _.
    destruct (Nat.eqb j i); nra.
  Qed.

  (* Lemmas III.3 and III.2 of the paper, with the singular value s. *)
  Theorem lemma_III_3 t x i : Reach t x -> (i < n)%nat -> norm (d x i -v vmean n (d x)) <= alpha' * be.
  Proof.
    intros R Hi.
    apply norm_by_dir; [nra|].
    intros e.
    rewrite dot_sub_l, dot_vmean, Rmult_assoc.
    apply (coordinate _ _ i Hi (dual_agrees t x e R)).
  Qed.

  Theorem lemma_III_2 t x o i : Reach t x -> (i < n)%nat -> norm (d (step t x o) i -v d x i) <= alpha * be.
  Proof.
    intros R Hi.
    apply norm_by_dir; [nra|].
    intros e.
    rewrite dot_sub_l, dual_next, alpha_is.
    pose proof (dual_agrees t x e R) as B.
    generalize (coordinate _ _ i Hi B) (dot_dir _ e _ (a_small H _ _ i (reach_next _ _ _ _ o R) Hi))
      (coordinate _ _ i Hi (Rle_trans _ _ _ (contracts Net _ (centred_sum Net _))
      (Rmult_le_compat_l s _ _ (proj1 (gap Net)) B))).
    unfold centred.
    rewrite (mix_shift Net) by easy.
    fold be.
    lra.
  Qed.

  Lemma aim_near y y' b : norm (y -v y') <= b -> norm (aim y -v aim y') <= eta c / 2 * b.
  Proof.
    intros B.
    apply norm_le; [generalize (bound_pos _ _ B); nra|].
    generalize (Rmult_le_compat_l _ _ _ (pow2_ge_0 (eta c / 2)) (sq_le _ _ B)).
    unfold aim.
    inner.
  Qed.

  (* Mixing keeps the mean of d, so it moves by the mean momentum alone. *)
  Lemma dbar_next t x o e : dot (vmean n (d (step t x o))) e = dot (vmean n (d x)) e + dot (vmean n (a (step t x o))) e.
  Proof. now rewrite !dot_vmean, (mean_ext _ _ _ (fun i _ => dual_next t x o i e)), mean_add, (mean_mix Net). Qed.

  Lemma zbar_next t x o e : dot (zbar (step t x o) -v zbar x) e = - (eta c / 2) * dot (vmean n (a (step t x o))) e.
  Proof.
    unfold zbar, aim.
    rewrite dot_sub_l, !dot_scal_l, dbar_next.
    ring.
  Qed.

  Lemma static_moves t x o : Reach t x -> norm (zbar (step t x o) -v zbar x) <= eta c / 2 * be.
  Proof.
    intros R.
    apply aim_near, norm_by_dir; [easy|].
    intros e.
    rewrite dot_sub_l, dbar_next.
    generalize (dot_dir _ e _ (a_bar_small H _ _ (reach_next _ _ _ _ o R))).
    fold be.
    lra.
  Qed.

  Lemma zbar_bounded t : exists b, forall x y, Reach t x -> K y -> norm (zbar x -v y) <= b.
  Proof.
    induction t as [|t [b IH]]; eexists; intros x y R Ky; inversion R; subst.
    - apply (norm_via (proj vzero)); [apply Rle_refl|auto].
    - apply (norm_via (zbar x0)); [now apply static_moves|now apply IH].
  Qed.

  (* The oracle aims at the agent's own dual variable. *)
  Lemma oracle t x i y : K y ->
    dot (w x i -v aim (d x i)) (lmo c t i (direction (exact X) c x i)) <= dot (w x i -v aim (d x i)) y.
  Proof.
    intros Ky.
    generalize (lmo_best H t i (direction (exact X) c x i) y Ky).
    set (s' := lmo _ _ _ _).
    unfold direction, aim; simpl.
    inner.
  Qed.
End Agreement.
