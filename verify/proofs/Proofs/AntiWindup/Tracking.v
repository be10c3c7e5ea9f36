(* Step 5: one call of the oracle a round keeps the iterates near the projection of the mean z. *)
From Dpfoa Require Export Proofs.AntiWindup.Consensus.
Import Names.

Section Tracking.
  Context {run : Run}.
  Let Ranges := ranges.
  Context {proj : X -> X} (Proj : projects K proj).
  Let Sigma : forall t, sigma c t = sg. Proof. apply Hyp. Qed.

  Let oracle t x i y : K y -> dot (w x i -v z x i) (lmo c t i (direction (exact X) c x i)) <= dot (w x i -v z x i) y.
  Proof.
    intros Ky.
    generalize (lmo_best H t i (direction (exact X) c x i) y Ky).
    set (s' := lmo _ _ _ _).
    unfold direction, aim, gamma; simpl.
    inner.
  Qed.

  Lemma oracle_step t x o i : Reach t x ->
    2 * Phi proj (z x i) (w (step t x o) i) <= (1 - sg) * (2 * Phi proj (z x i) (w x i)) + sg * sg * (D * D).
  Proof.
    intros R.
    rewrite w_next, Sigma.
    apply (frank_wolfe K); auto; try lra; [now apply (w_in H t)|apply H].
  Qed.

  (* Each agent follows its own z, which moves by at most mu a round. *)
  Lemma keeps_up t x i : Reach t x -> (i < n)%nat -> lag proj (z x i) (w x i) (lag_bound D sg mu L t).
  Proof.
    intros R Hi.
    induction R as [|t x o R IH].
    - assert (K0 : K (start c i)) by apply H.
      apply (step_5_first K); auto; try lra; [unfold mu; positive|].
      split; [lra|].
      generalize (sq_le _ _ (Radius _ (In _ K0)))
        (dot_pos _ (z (first_state (exact X) c) i -v proj (z (first_state (exact X) c) i))).
      unfold Phi.
      set (p := proj _).
      unfold aim; simpl.
      inner.
    - rewrite w_next, Sigma.
      apply (step_5_next K) with (z := z x i); auto; try lra; try apply H; eauto using (w_in H), z_moves.
  Qed.

  (* And its own z is within N m of the mean. *)
  Lemma tracking t x i : Reach t x -> (i < n)%nat -> norm (w x i -v proj (zbar x)) <= err t.
  Proof.
    intros R Hi.
    apply (norm_via (proj (z x i))); [|eapply proj_short, agreement; eauto].
    rewrite norm_flip.
    apply (lag_near K); eauto using (w_in H), keeps_up.
  Qed.

  (* A geometric series. *)
  Lemma err_sum T : sum T err <= Ssum T.
  Proof.
    enough (sum T err = Ssum T - 2 * L / sg * (1 - sg / 2) ^ T) as ->.
    { generalize (Rmult_le_pos L (/ sg) ltac:(in_range) ltac:(left; now apply Rinv_0_lt_compat))
        (pow_le (1 - sg / 2) T ltac:(in_range)).
      nra. }
    unfold tracking_sum.
    induction T; [simpl; lra|].
    rewrite S_INR.
    simpl.
    rewrite IHT.
    unfold err, lag_bound, mu.
    field; lra.
  Qed.
End Tracking.

Theorem anti_windup_tracking : anti_windup_tracking_statement.
Proof.
  intros X Draw c Om K s D M V L r E v sg k proj t x o i T Hyp Proj R Hi.
  cbv beta zeta.
  change (potential proj) with (Phi proj).
  change (estimate_bound c D M V sg) with (beta c D M V sg).
  change (network_factor (size c) s) with (spread (size c) s).
  repeat split.
  - generalize (oracle_step (run := Build_Run Hyp) Proj t _ o i (R t)); spell_out; lra.
  - destruct (keeps_up (run := Build_Run Hyp) Proj t _ i (R t) Hi) as [Pos Square].
    apply sqrt_le_1_alt in Square.
    rewrite sqrt_square in Square by easy.
    revert Square.
    spell_out.
    unfold lag_bound; lra.
  - generalize (tracking (run := Build_Run Hyp) Proj t _ i (R t) Hi).
    spell_out.
    unfold lag_bound; lra.
  - eapply Rle_trans, (err_sum (run := Build_Run Hyp) T).
    apply sum_le; intros l _.
    now apply (tracking (run := Build_Run Hyp) Proj l).
Qed.
