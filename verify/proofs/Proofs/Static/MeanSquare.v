(* Step 1 in mean square, with no momentum. Most of a move of d is noise of mean zero, which adds only to a square. *)
From Dpfoa Require Export Proofs.Static.Context Library.GapInduction Library.Rms.
Import Names.

Section MeanSquare.
  Context {run : Run}.
  Let Ranges := ranges.
  (* k is T^(-1/4), so sigma_t is at least k^2 up to the horizon. *)
  Variables k b : R.
  Hypotheses (Rho : rho c = 1) (Eta : eta c = k ^ 3) (Hk : 0 < k) (Beta : k * be <= b).
  Let Hb : 0 <= b. Proof. eapply Rle_trans, Beta; positive. Qed.

  (* The gap to (19). Its mean will stay below [level] times sigma_t. *)
  Let h i x := 2 * Phi proj (zbar x) (w x i).
  Definition level := 3 * D * D + 3 * D * alpha' * b + M * M + b * b / 2.

  Let h_bounded t i : bounded (Reach t) (h i).
  Proof.
    destruct (zbar_bounded t) as [far Far].
    apply bounded_mul, bounded_mul; [apply bounded_const| |apply bounded_const].
    apply bounded_sub; eapply bounded_dot; intros x R; apply Far; eauto using (w_in H).
  Qed.

  Section Round.
    Variables (t : nat) (x : State R X) (i : nat).
    Let sg := sigma c t.
    Hypotheses (Reached : Reach t x) (Hi : (i < n)%nat) (Early : k ^ 2 <= sg).
    Let Hsg : 0 < sg <= 1 := proj1 (sigma_facts t).
    Let w' := (1 - sg) *v w x i +v sg *v lmo c t i (direction (exact X) c x i).
    Let Kw : K w'. Proof. apply (K_convex H); [eauto using (w_in H)|apply H|lra]. Qed.

    Let move_small : 0 <= eta c / 2 * be <= sg * b / 2.
    Proof.
      split; [positive|].
      rewrite Eta.
      assert (0 <= k ^ 2 * (b - k * be) + (sg - k ^ 2) * b) by positive.
      lra.
    Qed.

    (* The oracle aims at the agent's own dual variable, which Lemma III.3 keeps near the mean. *)
    Lemma oracle_gains : 2 * Phi proj (zbar x) w' <= (1 - sg) * h i x + sg * sg * (D * D + D * alpha' * b).
    Proof.
      eapply Rle_trans.
      { apply (frank_wolfe_inexact K proj Proj D Kd _ (aim (d x i))); [eauto using (w_in H)|apply H|lra|apply oracle]. }
      pose proof (aim_near _ _ _ (lemma_III_3 t x i Reached Hi)) as Near.
      fold (zbar x) in Near.
      set (miss := norm _) in *.
      assert (0 <= sg * D * (eta c / 2 * (alpha' * be) - miss + alpha' * (sg * b / 2 - eta c / 2 * be))) by positive.
      unfold h.
      lra.
    Qed.

    (* Then the mean dual variable moves. Given the past, that move has a mean of length at most eta M / 2. *)
    Lemma move_costs :
      E (fun o => h i (step t x o)) <= (1 + sg / 2) * (2 * Phi proj (zbar x) w') + sg * sg * (M * M / 2 + b * b / 4).
    Proof.
      pose (e := w' -v q x).
      pose (g o := dot (vmean n (estimate (exact X) c t x (v o))) e).
      assert (Path : forall o, h i (step t x o) <= 2 * Phi proj (zbar x) w' + sg * b / 2 * (sg * b / 2) + eta c * g o).
      { intros o.
        assert (Move : dot (q x -v w') (zbar (step t x o) -v zbar x) = eta c / 2 * g o).
        { replace (g o) with (dot (vmean n (a (step t x o))) e).
          - rewrite dot_sym, zbar_next.
            unfold e.
            inner.
          - unfold g.
            rewrite !dot_vmean.
            apply mean_ext; intros j _.
            rewrite a_next, Rho.
            inner. }
        generalize (step_4b K proj Proj (zbar x) (zbar (step t x o)) w')
          (sq_le _ _ (Rle_trans _ _ _ (static_moves t x o Reached) (proj2 move_small))).
        change (h i _) with (2 * Phi proj (zbar (step t x o)) w').
        lra. }
      assert (Mean : E g <= M * norm e).
      { unfold g.
        rewrite (E_ext HE _ _ (fun o _ => dot_vmean _ _ _)), (E_mean HE).
        apply mean_le; [easy|].
        intros j Hj.
        rewrite (unbiased H) by easy.
        destruct t; [apply Rmult_le_pos, norm_pos; lra|now apply (smooth H)]. }
      assert (Young : eta c * (M * norm e) <= sg / 2 * (norm e * norm e) + sg * sg * (M * M) / 2).
      { assert (Cube : (k ^ 2) ^ 3 <= sg ^ 3) by (apply pow_incr; split; [positive|easy]).
        apply (Rmult_le_reg_l sg); [lra|].
        generalize (pow2_ge_0 (sg * norm e - k ^ 3 * M)) (Rmult_le_compat_l _ _ _ (pow2_ge_0 M) Cube).
        rewrite Eta.
        lra. }
      assert (Near : norm e * norm e <= 2 * Phi proj (zbar x) w').
      { rewrite norm_sq.
        generalize (step_4a K proj Proj (zbar x) w' Kw).
        unfold e.
        inner. }
      eapply Rle_trans.
      { apply (E_le HE); [exact (bounded_step _ _ t _ x (h_bounded (S t) i) Reached)| |intros o _; apply Path].
        apply bounded_add, bounded_mul; try apply bounded_const.
        apply (bounded_dot _ _ _ be (norm e)); intros; [|lra].
        apply (vmean_small H); intros; now apply (g_small H). }
      rewrite (E_add HE), (E_const HE), (E_scal HE).
      assert (0 <= eta c * (M * norm e - E g) + sg / 2 * (2 * Phi proj (zbar x) w' - norm e * norm e)) by positive.
      lra.
    Qed.

    Lemma one_round : E (fun o => h i (step t x o)) <= (1 + sg / 2) * (1 - sg) * h i x + sg * sg * level / 2.
    Proof.
      assert (0 <= sg * sg * (1 - sg) * (D * D + D * alpha' * b)) by positive.
      assert (Grows : 0 <= 1 + sg / 2) by lra.
      generalize move_costs (Rmult_le_compat_l _ _ _ Grows oracle_gains).
      unfold level.
      lra.
    Qed.
  End Round.

  Lemma level_large : D * D <= level.
  Proof.
    assert (0 <= 2 * D * D + 3 * D * alpha' * b + M * M + b * b / 2) by positive.
    unfold level.
    lra.
  Qed.

  Let Level : 0 <= level. Proof. unfold level; positive. Qed.

  (* The first step has sigma = 1, so the first gap drops out. *)
  Lemma gap_in_mean t i : (i < n)%nat -> (forall j, (j < t)%nat -> k ^ 2 <= sigma c j) ->
    t = O \/ Ex t (h i) <= level * sigma c t.
  Proof.
    intros Hi Early.
    induction t as [|t IH]; [now left|right].
    destruct (sigma_facts t) as [B1 E1], (sigma_facts (S t)) as [B2 E2].
    rewrite (S_INR (S t)) in E2.
    pose proof (next_step _ _ _ (le_INR 1 (S t) ltac:(lia)) B1 (proj1 B2) E1 E2) as Next.
    assert (Before : (1 - sigma c t) * Ex t (h i) <= (1 - sigma c t) * (level * sigma c t)).
    { destruct IH as [->|IH]; [auto| |apply Rmult_le_compat_l; lra].
      replace (sigma c 0) with 1 by (rewrite Sigma; simpl INR; rewrite sqrt_1; lra).
      lra. }
    eapply Rle_trans.
    { apply (E_le (HEx t)); [exact (bounded_back _ _ _ HE t _ (h_bounded (S t) i))| |].
      2: { intros x R.
        exact (one_round t x i R Hi (Early t (le_n _))). }
      auto using bounded_add, bounded_mul, bounded_const. }
    linear (HEx t).
    assert (Grows : 0 <= 1 + sigma c t / 2) by lra.
    generalize (Rmult_le_compat_l _ _ _ Grows Before) (Rmult_le_compat_l _ _ _ Level Next).
    change (fun x => h i x) with (h i).
    lra.
  Qed.

  Lemma mean_tracking t i : (i < n)%nat -> (forall j, (j < t)%nat -> k ^ 2 <= sigma c j) ->
    Ex t (fun x => norm (w x i -v q x)) <= sqrt level * / root4 (INR (S t)).
  Proof.
    intros Hi Early.
    assert (Root : 0 < / root4 (INR (S t))) by (apply Rinv_0_lt_compat, sqrt_lt_R0, sqrt_lt_R0, lt_0_INR; lia).
    destruct (gap_in_mean t i Hi Early) as [->|Gap].
    - apply (Rle_trans _ _ _ (Kd _ _ (start_in H i) (Kp _))).
      unfold root4; simpl INR.
      rewrite !sqrt_1, Rinv_1, Rmult_1_r.
      apply le_of_sq; [apply sqrt_pos|].
      rewrite sqrt_sqrt by easy.
      apply level_large.
    - apply (rms_E (HEx t)), (rms_sq (HEx t) _ (h i));
        [apply Rmult_le_pos; [apply sqrt_pos|lra]|apply h_bounded| |].
      + intros x R.
        rewrite norm_sq.
        generalize (step_4a K proj Proj (zbar x) _ (w_in H t x i R)).
        unfold h.
        inner.
      + rewrite <- (sqrt_sqrt _ Level), Sigma, <- (sqrt_sqrt _ (sqrt_pos (INR (S t)))), Rinv_mult in Gap.
        unfold root4.
        lra.
  Qed.
End MeanSquare.
