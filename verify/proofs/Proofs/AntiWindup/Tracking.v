(* Step 5: one call of the oracle a round keeps the iterates near the projection of the mean z. *)
From Dpfoa Require Export Proofs.AntiWindup.Consensus.

Section Tracking.
  Context {X : Space} {Draw} {c : Setup R X} {Om K s D M V L r E} {v : Draw -> nat -> X} {sg k} (Hyp :
    anti_windup c Om K s D M V L r E v sg k).
  Notation n := (size c).
  Notation step := (next c v).
  Notation Reach := (reached c v).
  Let gamma := eta c / 2.
  Let be := beta c D M V sg.
  Let N := spread n s.
  Let m := k * L + 2 * gamma * be.
  Let mu := (1 + 2 * N) * m.
  Let err t := lag_bound D sg mu L t + N * m.
  Notation Ssum := (tracking_sum D L sg N m).
  Notation z := (@aim X gamma).
  Notation zbar := (@mean_aim X gamma n).
  Let H := anti_windup_running Hyp.
  Let Set_ : setting c Om K s D M V := H.
  Let Signs : 0 < gamma /\ 0 <= be /\ 0 <= N /\ 0 <= M /\ 0 <= D <= L /\ 0 < sg <= 1 /\ 0 < k <= 1 :=
    anti_windup_signs Hyp.
  Let Hm : 0 <= m. Proof. unfold m; nra. Qed.
  Let Sigma : forall t, sigma c t = sg. Proof. apply Hyp. Qed.
  Let Radius := Om_radius _ _ _ _ _ _ Hyp.
  Let In := K_inside _ _ _ _ _ _ _ H.
  Let Kd := K_diameter _ _ _ _ _ _ _ H.
  Context {proj : X -> X} (Proj : projects K proj).

  (* From the earlier steps, in these names. *)
  Let agreement t x i : Reach t x -> (i < n)%nat -> norm (z x i -v zbar x) <= N * m. Proof. apply (agreement Hyp). Qed.
  Let z_moves t x o i : Reach t x -> (i < n)%nat -> norm (z (step t x o) i -v z x i) <= mu.
  Proof. apply (z_moves Hyp). Qed.

  Let oracle t x i y : K y -> dot (w x i -v z x i) (lmo c t i (direction (exact X) c x i)) <= dot (w x i -v z x i) y.
  Proof.
    intros Ky.
    generalize (lmo_best _ _ _ _ _ _ _ Set_ t i (direction (exact X) c x i) y Ky).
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
      apply (step_5_first K); try easy; try lra; [unfold mu; nra|].
      split; [lra|].
      generalize (sq_le _ _ (Radius _ (In _ K0)))
        (dot_pos _ (z (first_state (exact X) c) i -v proj (z (first_state (exact X) c) i))).
      unfold Phi.
      set (p := proj _).
      unfold aim; simpl.
      inner.
    - rewrite w_next, Sigma.
      apply (step_5_next K) with (z := z x i); auto; try lra; try apply H; eauto using (w_in H).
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
    { generalize (Rmult_le_pos L (/ sg) ltac:(lra) ltac:(left; now apply Rinv_0_lt_compat))
        (pow_le (1 - sg / 2) T ltac:(lra)).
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
  - generalize (oracle_step Hyp Proj t _ o i (R t)); lra.
  - destruct (keeps_up Hyp Proj t _ i (R t) Hi) as [Pos Square].
    apply sqrt_le_1_alt in Square.
    rewrite sqrt_square in Square by easy.
    unfold lag_bound in Square; lra.
  - generalize (tracking Hyp Proj t _ i (R t) Hi).
    unfold lag_bound; lra.
  - eapply Rle_trans, (err_sum Hyp T).
    apply sum_le; intros l _.
    now apply (tracking Hyp Proj l).
Qed.

Example anti_windup_tracking_instance : satisfiable anti_windup_tracking_statement.
Proof.
  on_sample.
  exists clip, O, (nat_rect _ at_start (fun t x => next sample sign t x all_up)), all_up, O, 10%nat.
  split; [apply sample_meets|split; [apply sample_projects|split; [|simpl; lia]]].
  induction t; now constructor.
Qed.
