(* Algorithm 1: how its dual variables and iterates stay together, and its regret against a fixed comparator. *)
From Dpfoa Require Export Library.Basics Library.Run.

Definition root4 x := sqrt (sqrt x).
Lemma root4_pow x : 0 <= x -> root4 x ^ 4 = x.
Proof.
  intros.
  change 4%nat with (2 * 2)%nat.
  unfold root4.
  now rewrite pow_mult, !pow2_sqrt by (easy || apply sqrt_pos).
Qed.

(* The sum of t^(-1/4) is at most its integral. *)
Lemma sum_root4 T : sum T (fun t => / root4 (INR (S t))) <= 4 / 3 * root4 (INR T) ^ 3.
Proof.
  induction T; [unfold root4; simpl; rewrite !sqrt_0; lra|].
  cbn [sum].
  pose proof (root4_pow _ (pos_INR T)) as Ea.
  pose proof (root4_pow _ (pos_INR (S T))) as Eb.
  rewrite S_INR in Eb at 2.
  assert (Ha : 0 <= root4 (INR T)) by apply sqrt_pos.
  assert (Hb : 0 < root4 (INR (S T))) by (apply sqrt_lt_R0, sqrt_lt_R0, lt_0_INR; lia).
  set (a := root4 (INR T)) in *.
  set (b := root4 (INR (S T))) in *.
  enough (4 / 3 * a ^ 3 + / b <= 4 / 3 * b ^ 3) by lra.
  apply (Rmult_le_reg_r b); [easy|].
  rewrite Rmult_plus_distr_r, Rinv_l by lra.
  generalize (Rmult_le_pos _ (3 * a * a + 2 * a * b + b * b) (pow2_ge_0 (a - b)) ltac:(nra)).
  lra.
Qed.

(* The induction of step 1, with sg = 1/sqrt t and sg' = 1/sqrt (t+1). *)
Lemma step_1_induction t sg sg' h h' DD ee : 1 <= t -> 0 < sg <= 1 -> 0 < sg' -> sg * sg * t = 1 -> sg' * sg' * (t + 1)
  = 1 -> 0 <= DD -> 0 <= ee -> (1 - sg) * h <= (1 - sg) * (4 * DD * sg + ee * t) -> sg * ((1 - sg / 2) * h')
  <= sg * ((1 - sg) * h + sg * sg * DD) + ee / 2 -> h' <= 4 * DD * sg' + ee * (t + 1).
Proof.
  intros Ht Hs Hs' E1 E2 HD He IH Rec.
  assert (Low : sg * (1 - sg * sg / 2) <= sg').
  { apply le_of_sq; [lra|].
    apply (Rmult_le_reg_r (t + 1)); [lra|].
    rewrite E2.
    replace (_ * (t + 1)) with ((sg * sg * t + sg * sg) * (1 - sg * sg / 2) ^ 2) by ring.
    rewrite E1.
    assert (Q : 0 <= sg * sg <= 1) by nra.
    revert Q.
    generalize (sg * sg).
    clear.
    intros; nra. }
  assert (Q1 : 4 * sg - 3 * sg * sg <= 4 * sg' * (1 - sg / 2))
    by (generalize (Rmult_le_compat_r (1 - sg / 2) _ _ ltac:(lra) Low) (Rmult_le_pos (sg * sg) _ ltac:(nra)
    (pow2_ge_0 (1 - sg))); lra).
  apply (Rmult_le_reg_l (sg * (1 - sg / 2))); [nra|].
  generalize (Rmult_le_compat_l sg _ _ ltac:(lra) IH) (Rmult_le_compat_l (sg * DD) _ _ ltac:(clear - Hs HD; nra) Q1)
    (f_equal (Rmult ee) E1) (Rmult_le_pos ee (sg * (1 - sg / 2)) He ltac:(clear - Hs; nra)).
  lra.
Qed.

Section Static.
  Context {X : Space} {Draw : Type} (c : Setup R X) (Om K : X -> Prop) (s D M V : R)
    (E : (Draw -> R) -> R) (v : Draw -> nat -> X) (proj : X -> X) (S0 : R).
  Hypotheses (Set_ : setting c Om K s D M V) (HE : expectation always E)
    (Sphere : forall i, (i < size c)%nat -> sphere E (fun o => v o i) (dim c))
    (Sigma : forall t, sigma c t = / sqrt (INR (S t))) (Kappa : kappa c = None) (Proj : projects K proj)
    (Range : forall x y, K x -> K y -> dot x x - dot y y <= S0).
  Notation n := (size c).
  Notation step := (next c v).
  Notation A := (weight c).
  Notation Reach := (reach (first_state (exact X) c) step).
  Notation Ex := (after E (first_state (exact X) c) step).
  Let be := beta c D M V 1.
  Let alpha := sqrt (INR n) * (1 + s) / (1 - s) + 1.
  Let alpha' := sqrt (INR n) / (1 - s).
  Let eps := eta c * alpha * be.
  Let sigma_facts t : 0 < sigma c t <= 1 /\ sigma c t * sigma c t * INR (S t) = 1.
  Proof.
    rewrite Sigma.
    assert (Q : 1 <= sqrt (INR (S t))) by (rewrite <- sqrt_1; apply sqrt_le_1_alt, (le_INR 1); lia).
    split; [split; [apply Rinv_0_lt_compat; lra|rewrite <- Rinv_1; apply Rinv_le_contravar; lra]|].
    rewrite <- (sqrt_sqrt _ (pos_INR (S t))) at 3.
    field; lra.
  Qed.

  Let H : running c Om K s D M V E v 1.
  Proof.
    split; auto.
    intros t; generalize (sigma_facts t); lra.
  Qed.

  Let Net : mixing n A s. Proof. apply H. Qed.
  Let npos : (0 < n)%nat. Proof. apply Net. Qed.
  Let Hs : 0 <= s < 1. Proof. apply Net. Qed.
  Let HEx := after_expectation E (first_state (exact X) c) step HE.
  Let Heta : 0 < eta c. Proof. apply H. Qed.
  Let Hbe : 0 <= be := beta_pos H.
  Let HD : 0 <= D := D_pos H.
  Let HM : 0 <= M. Proof. apply H. Qed.
  Let Ha' : 0 <= alpha'. Proof. apply Rmult_le_pos; [apply sqrt_pos|left; apply Rinv_0_lt_compat; lra]. Qed.
  Let Ealpha : alpha = alpha' * (1 + s) + 1. Proof. unfold alpha, alpha'; field; lra. Qed.
  Let Ha : 0 <= alpha. Proof. rewrite Ealpha; nra. Qed.
  Let Heps : 0 <= eps.
  Proof.
    unfold eps.
    apply Rmult_le_pos; [apply Rmult_le_pos|]; lra.
  Qed.

  Let Kd : forall x y, K x -> K y -> norm (x -v y) <= D. Proof. apply H. Qed.
  Let Kp := proj_in K proj Proj.

  (* Line (8), along e. *)
  Lemma dual_next t x o i e : dot (d (step t x o) i) e = mix n A (fun j => dot (d x j) e) i + dot (a (step t x o) i) e.
  Proof.
    rewrite d_next.
    unfold message.
    now rewrite Kappa.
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
    rewrite dot_sub_l, dual_next, Ealpha.
    pose proof (dual_agrees t x e R) as B.
    generalize (coordinate _ _ i Hi B) (dot_dir _ e _ (a_small H _ _ i (reach_next _ _ _ _ o R) Hi))
      (coordinate _ _ i Hi (Rle_trans _ _ _ (contracts _ _ _ Net _ (centred_sum Net _))
      (Rmult_le_compat_l s _ _ (proj1 Hs) B))).
    unfold centred.
    rewrite (mix_shift Net) by easy.
    fold be.
    lra.
  Qed.

  (* The minimiser of (9) is the projection of [aim (d x i)]. *)
  Let aim (y : X) := - (eta c / 2) *v y.
  Lemma aim_near y y' b : norm (y -v y') <= b -> norm (aim y -v aim y') <= eta c / 2 * b.
  Proof.
    intros B.
    apply norm_le; [generalize (bound_pos _ _ B); nra|].
    generalize (Rmult_le_compat_l _ _ _ (pow2_ge_0 (eta c / 2)) (sq_le _ _ B)).
    unfold aim.
    inner.
  Qed.

  (* The paper's gap h. *)
  Let h (x : State R X) i := 2 * Phi proj (aim (d x i)) (w x i).

  (* Recursion (22), after Young's inequality. *)
  Lemma h_next t x o i : Reach t x -> (i < n)%nat -> let sg := sigma c t in
    sg * ((1 - sg / 2) * h (step t x o) i) <= sg * ((1 - sg) * h x i + sg * sg * (D * D)) + eps * eps / 2.
  Proof.
    intros R Hi sg.
    destruct (sigma_facts t) as [Hsg _].
    fold sg in Hsg.
    assert (F : 2 * Phi proj (aim (d x i)) (w (step t x o) i) <= (1 - sg) * h x i + sg * sg * (D * D)).
    { rewrite w_next.
      apply (frank_wolfe K); auto; [eauto using (w_in H)|apply H|fold sg; lra|].
      intros y Ky.
      generalize (lmo_best _ _ _ _ _ _ _ Set_ t i (direction (exact X) c x i) y Ky).
      set (s' := lmo _ _ _ _).
      unfold direction, aim; simpl.
      inner. }
    pose proof (sq_le _ _ (aim_near _ _ _ (lemma_III_2 t x o i R Hi))) as Moves.
    pose proof (w_in H _ _ i (reach_next _ _ _ _ o R)) as Kw.
    unfold h at 1.
    revert F Moves Kw.
    generalize (aim (d x i)) (aim (d (step t x o) i)) (w (step t x o) i).
    intros z z' w' F Moves Kw.
    assert (Up : Phi proj z' w' <= Phi proj z w' + dot (proj z' -v w') (z' -v z))
      by (generalize (obtuse K proj Proj z _ (Kp z')) (dot_pos _ (proj z -v proj z')); unfold Phi; inner).
    generalize (Rmult_le_compat_l sg _ _ ltac:(lra) F) (Rmult_le_compat_l sg _ _ ltac:(lra) Up) Moves
      (Rmult_le_compat_l _ _ _ (pow2_ge_0 sg) (step_4a K proj Proj z' w' Kw))
      (dot_pos _ (sg *v (proj z' -v w') -v 2 *v (z' -v z))).
    unfold eps.
    inner.
  Qed.

  (* The first step has sigma = 1, so the first gap drops out. *)
  Lemma h_small t x i : Reach t x -> (i < n)%nat -> t = O \/ h x i <= 4 * (D * D) * sigma c t + eps * eps * INR (S t).
  Proof.
    intros R Hi.
    induction R as [|t x o R IH]; [now left|right].
    rewrite (S_INR (S t)).
    destruct (sigma_facts t) as [B1 E1], (sigma_facts (S t)) as [B2 E2].
    rewrite (S_INR (S t)) in E2.
    apply (step_1_induction _ (sigma c t) _ (h x i)); try easy;
      [apply (le_INR 1); lia|apply Rle_0_sqr|apply Rle_0_sqr| |now apply h_next].
    destruct IH as [->|IH]; [|apply Rmult_le_compat_l; lra].
    rewrite Sigma.
    simpl INR.
    rewrite sqrt_1.
    lra.
  Qed.

  Let zbar (x : State R X) := aim (vmean n (d x)).
  Let err t := 2 * D * / root4 (INR (S t)) + eps * sqrt (INR (S t)) + eta c / 2 * (alpha' * be).

  (* Step 1 of docs/findings/static-regret.md: the iterates stay near the minimiser for the mean of d. *)
  Lemma static_tracking t x i : Reach t x -> (i < n)%nat -> norm (w x i -v proj (zbar x)) <= err t.
  Proof.
    intros R Hi.
    apply (norm_via (proj (aim (d x i)))); [|apply (proj_short K _ Proj), aim_near; eauto using lemma_III_3].
    rewrite norm_flip.
    pose proof (w_in H t x i R) as Kw.
    destruct (h_small t x i R Hi) as [->|B].
    - unfold root4; simpl INR.
      rewrite !sqrt_1.
      generalize (Kd _ _ (Kp (aim (d x i))) Kw).
      lra.
    - apply (lag_near K); auto.
      assert (P : 0 < / root4 (INR (S t))) by (apply Rinv_0_lt_compat, sqrt_lt_R0, sqrt_lt_R0, lt_0_INR; lia).
      pose proof (Rmult_le_pos D _ HD (Rlt_le _ _ P)) as P1.
      pose proof (Rmult_le_pos _ _ Heps (sqrt_pos (INR (S t)))) as P2.
      split; [lra|].
      rewrite <- (sqrt_sqrt _ (pos_INR (S t))) in B.
      rewrite Sigma in B.
      replace (/ sqrt (INR (S t))) with (/ root4 (INR (S t)) * / root4 (INR (S t))) in B by (unfold root4;
        now rewrite <- Rinv_mult, sqrt_sqrt by apply sqrt_pos).
      generalize (Rmult_le_pos _ _ P1 P2).
      unfold h in B.
      lra.
  Qed.

  Let CT T := 8 / 3 * D * root4 (INR T) ^ 3 + eps * (INR T * sqrt (INR T)) + eta c * alpha' * be * INR T / 2.
  Lemma static_err_sum T : sum T err <= CT T.
  Proof.
    unfold err, CT.
    rewrite !sum_add, sum_const, !sum_scal.
    assert (Q : sum T (fun t => sqrt (INR (S t))) <= INR T * sqrt (INR T)) by (rewrite <- sum_const; apply sum_le;
      intros; now apply sqrt_le_1_alt, le_INR).
    generalize (Rmult_le_compat_l _ _ _ Heps Q) (Rmult_le_compat_l _ _ _ HD (sum_root4 T)).
    lra.
  Qed.

  (* Mixing keeps the mean of d, so it moves by the mean momentum alone. *)
  Lemma dbar_next t x o e : dot (vmean n (d (step t x o))) e = dot (vmean n (d x)) e + dot (vmean n (a (step t x o))) e.
  Proof. now rewrite !dot_vmean, (mean_ext _ _ _ (fun i _ => dual_next t x o i e)), mean_add, (mean_mix Net). Qed.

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

  Let la := lambda c.

  (* The potential: the regularised leader's, and the remainder of summing the momentum by parts. *)
  Let Psi y x := 2 / eta c * Phi proj (zbar x) y - la * dot (vmean n (a x)) (proj (zbar x) -v y).
  Lemma static_bounded t y : K y -> bounded (Reach t) (Psi y).
  Proof.
    intros Ky.
    assert (B : exists b, forall x, Reach t x -> norm (zbar x -v y) <= b).
    { induction t as [|t [b IH]]; eexists; intros x R; inversion R; subst; [apply Rle_refl|].
      apply (norm_via (zbar x0)); [now apply static_moves|now apply IH]. }
    destruct B as [b B].
    apply bounded_sub; (apply bounded_mul; [apply bounded_const|]).
    - apply bounded_mul; [|apply bounded_const].
      apply bounded_sub; [eapply bounded_dot; exact B|].
      eapply bounded_dot; intros x R; apply (norm_via y); auto.
    - eapply bounded_dot; intros; [eapply (a_bar_small H)|apply Kd]; eauto.
  Qed.

  (* Steps 2 to 6, a round at a time. The comparator u is within b of a point y of K. For u in K take y = u and b =
     0. *)
  Theorem static_regret u y b i T : (i < n)%nat -> Om u -> K y -> norm (y -v u) <= b ->
    regret c E v (fun _ => u) i T / INR n <= 2 * delta c * M * INR T + 3 * M * CT T + M * D + S0 / eta c
      + eta c * be * be * INR T / 4 + (1 - rho c) / rho c * (be * D + eta c * be * be * INR T / 2) + M * INR T * b.
  Proof.
    intros Hi Hu Ky Hb.
    rewrite (regret_mean H).
    pose (k := eta c * be * be / 4 + la * be * (eta c / 2 * be)).
    assert (Hig : 0 < 2 / eta c) by (apply Rdiv_lt_0_compat; lra).
    pose proof (lambda_pos H) as Hla.
    fold la in Hla.
    assert (Q : forall T, sum T (fun t => Ex t (fun x => E (fun o => @loss _ _ c v i t x o u))) + Ex T (Psi y)
      <= Ex 0 (Psi y) + sum T (once D M) + 3 * M * sum T err + INR T * (k + M * (2 * delta c + b))).
    { intros t; induction t; [simpl; lra|].
      rewrite S_INR.
      cbn [sum].
      lapply (potential_round H i t (fun x => proj (zbar x)) (err t) u y b (Psi y) (Psi y) k Hi Ky Hu Hb
        (static_bounded _ _ Ky) (static_bounded _ _ Ky)); [lra|].
      intros x R.
      split; [easy|].
      split; [intros; now apply static_tracking|].
      intros o.
      pose proof (static_moves t x o R) as Moves.
      pose proof (dbar_next t x o (proj (zbar x) -v y)) as Next.
      assert (Q : norm ((proj (zbar x) -v y) -v (proj (zbar (step t x o)) -v y)) <= eta c / 2 * be)
        by (eapply Rle_trans, (proj_short K proj Proj _ _ _ Moves); right; unfold norm; f_equal; inner).
      pose proof (by_parts H t x o _ _ _ R Q) as Parts.
      cbv zeta in Parts.
      fold la be in Parts.
      set (x' := step t x o) in *.
      enough (dot (vmean n (a x')) (proj (zbar x) -v y) <= 2 / eta c * (Phi proj (zbar x) y - Phi proj (zbar x') y)
        + eta c * be * be / 4) by (unfold Psi, k; lra).
      apply (Rmult_le_reg_l (eta c / 2)); [lra|].
      rewrite Rmult_plus_distr_l, <- (Rmult_assoc _ (2 / _)).
      replace (eta c / 2 * (2 / eta c)) with 1 by (field; lra).
      generalize (step_4b K proj Proj (zbar x) (zbar x') y) (sq_le _ _ Moves).
      replace (dot (proj (zbar x) -v y) _) with (- (eta c / 2) * dot (vmean n (a x')) (proj (zbar x) -v y)); [lra|].
      revert Next.
      generalize (proj (zbar x) -v y).
      intros e Next.
      unfold zbar, aim.
      rewrite (dot_sym _ e), dot_sub_l, !dot_scal_l, Next.
      ring. }
    assert (Last : - Ex T (Psi y) <= la * (be * D)).
    { apply Ropp_le_cancel.
      rewrite Ropp_involutive, <- (E_const (HEx T) (- _)).
      apply (E_le (HEx T)); auto using bounded_const, static_bounded.
      intros x R.
      unfold Psi.
      generalize (Rmult_le_pos _ _ (Rlt_le _ _ Hig) (Phi_pos K proj Proj (zbar x) _ Ky))
        (Rmult_le_compat_l _ _ _ Hla (dot_le _ _ _ _ (a_bar_small H T x R) (Kd _ _ (Kp (zbar x)) Ky))).
      fold be.
      lra. }
    assert (First : Ex 0 (Psi y) <= S0 / eta c).
    { assert (Z : forall e : X, dot (vmean n (fun _ => vzero)) e = 0)
        by (intros; now rewrite dot_vmean, dot_zero_l, mean_const).
      simpl after.
      unfold Psi.
      simpl a.
      rewrite Z.
      set (z0 := zbar _).
      assert (Z0 : forall e, dot z0 e = 0) by (intros; unfold z0, zbar, aim; simpl d; rewrite dot_scal_l, Z; ring).
      assert (B : Phi proj z0 y <= S0 / 2) by (generalize (Z0 y) (Z0 (proj z0)) (Range _ _ Ky (Kp z0)); unfold Phi;
        inner).
      generalize (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Hig) B).
      lra. }
    generalize (Q T) (sum_once H T) (Rmult_le_compat_l _ _ _ HM (static_err_sum T)).
    change ((1 - rho c) / rho c) with la.
    unfold k.
    lra.
  Qed.
End Static.
