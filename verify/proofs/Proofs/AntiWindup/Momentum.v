(* Step 8: the momentum costs little. *)
From Dpfoa Require Export Proofs.AntiWindup.Consensus.
Import Names.

Section Momentum.
  Context {run : Run}.
  Let Ranges := ranges.
  Context {proj : X -> X} (Proj : projects K proj).
  Let Kp := proj_in K proj Proj.

  (* Summation by parts: what is left is the momentum against the moves of the projection and of the comparator. *)
  Lemma momentum_cost u P (x : nat -> State R X) o T : path_length u T <= P -> x O = first_state (exact X) c ->
    (forall t, x (S t) = step t (x t) (o t)) ->
    sum T (fun t => dot (vmean n (estimate (exact X) c t (x t) (v (o t))) -v vmean n (a (x (S t))))
    (proj (zbar (x t)) -v proj (u t))) <= la * be * (D + P + m * INR T).
  Proof.
    intros Path First Next.
    assert (R : forall t, Reach t (x t)) by (induction t; rewrite ?First, ?Next; now constructor).
    pose proof (lambda_pos H) as Hla.
    fold la in Hla.
    set (loss := fun t => dot _ _).
    pose (pot t j := - la * dot (vmean n (a (x t))) (proj (zbar (x t)) -v proj (u j))).
    assert (Round : forall t, loss t + pot (S t) t <= pot t t + la * be * m).
    { intros t.
      assert (Moves : norm ((proj (zbar (x t)) -v proj (u t)) -v (proj (zbar (x (S t))) -v proj (u t))) <= m).
      { eapply Rle_trans, (proj_short K proj Proj _ _ _ (zbar_moves t _ (o t) (R t))).
        rewrite Next.
        right; unfold norm; f_equal; inner. }
      generalize (by_parts H t _ (o t) _ _ _ (R t) Moves).
      unfold loss, pot.
      cbv zeta.
      rewrite dot_sub_l, <- Next.
      fold la be.
      lra. }
    assert (Move : forall t, pot (S t) (S t) <= pot (S t) t + la * be * norm (u (S t) -v u t)).
    { intros t.
      generalize (Rmult_le_compat_l _ _ _ Hla (dot_le _ _ _ _ (a_bar_small H _ _ (R (S t)))
        (proj_short K proj Proj (u (S t)) (u t) _ (Rle_refl _)))).
      unfold pot.
      fold be.
      inner. }
    pose proof (telescope_moving _ _ _ pot T Round Move) as Total.
    rewrite sum_const, sum_scal in Total.
    assert (Zero : pot O O = 0) by (unfold pot; rewrite First, dot_vmean; simpl a;
      rewrite dot_zero_l, (mean_const n npos); ring).
    generalize (Rmult_le_compat_l _ _ _ Hla (dot_le _ _ _ _ (a_bar_small H _ _ (R T))
      (Kd _ _ (Kp (zbar (x T))) (Kp (u (T - 1)%nat))))) (Rmult_le_compat_l (la * be) _ _ ltac:(in_range) Path).
    unfold path_length.
    unfold pot at 1 in Total.
    fold be.
    lra.
  Qed.
End Momentum.

Theorem anti_windup_momentum : anti_windup_momentum_statement.
Proof.
  intros X Draw c Om K s D M V L r E v sg k proj u P x o T Hyp Proj.
  apply (momentum_cost (run := Build_Run Hyp) Proj).
Qed.
