(* Step 1 on every path, for any steps: the iterates stay near the minimiser for the agents' mean dual variable. *)
From Dpfoa Require Export Proofs.Static.Context Library.GapInduction.
Import Names.

Section Tracking.
  Context {run : Run}.
  Let Ranges := ranges.
  Let eps := eta c * alpha * be.
  Let Heps : 0 <= eps. Proof. unfold eps; positive. Qed.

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
      apply (frank_wolfe K); auto using oracle; [eauto using (w_in H)|apply H|fold sg; lra]. }
    pose proof (sq_le _ _ (aim_near _ _ _ (lemma_III_2 t x o i R Hi))) as Moves.
    pose proof (w_in H _ _ i (reach_next _ _ _ _ o R)) as Kw.
    unfold h at 1.
    revert F Moves Kw.
    generalize (aim (d x i)) (aim (d (step t x o) i)) (w (step t x o) i).
    intros z z' w' F Moves Kw.
    assert (Up : Phi proj z' w' <= Phi proj z w' + dot (proj z' -v w') (z' -v z))
      by (generalize (obtuse K proj Proj z _ (Kp z')) (dot_pos _ (proj z -v proj z')); unfold Phi; inner).
    generalize (Rmult_le_compat_l sg _ _ ltac:(in_range) F) (Rmult_le_compat_l sg _ _ ltac:(in_range) Up) Moves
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

  Definition err t := 2 * D * / root4 (INR (S t)) + eps * sqrt (INR (S t)) + eta c / 2 * (alpha' * be).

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

  Definition CT T :=
    8 / 3 * D * root4 (INR T) ^ 3 + eps * (INR T * sqrt (INR T)) + eta c * alpha' * be * INR T / 2.
  Lemma static_err_sum T : sum T err <= CT T.
  Proof.
    unfold err, CT.
    rewrite !sum_add, sum_const, !sum_scal.
    assert (Q : sum T (fun t => sqrt (INR (S t))) <= INR T * sqrt (INR T)) by (rewrite <- sum_const; apply sum_le;
      intros; now apply sqrt_le_1_alt, le_INR).
    generalize (Rmult_le_compat_l _ _ _ Heps Q) (Rmult_le_compat_l _ _ _ HD (sum_root4 T)).
    lra.
  Qed.
End Tracking.
