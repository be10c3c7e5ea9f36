(* Step 10: the bound for any steps. Steps 6 to 9 are joined a round at a time, so that no sum over a whole run is
   needed inside an expectation. *)
From Dpfoa Require Export Proofs.AntiWindup.Comparator.
Import Names.

Section Step.
  Context {run : Run}.
  Let Ranges := ranges.
  Context {proj : X -> X} (Proj : projects K proj).
  Let Kp := proj_in K proj Proj.
  Let Hg : 0 < gamma. Proof. lra. Qed.

  (* The potential: Phi, and the remainder of summing the momentum by parts. *)
  Let Psi y x := / gamma * Phi proj (zbar x) y - la * dot (vmean n (a x)) (proj (zbar x) -v y).

  Lemma Psi_bounded t y : K y -> bounded (Reach t) (Psi y).
  Proof.
    intros Ky.
    apply bounded_sub; (apply bounded_mul; [apply bounded_const|]).
    - now apply (Phi_bounded Proj).
    - eapply bounded_dot; intros; [eapply (a_bar_small H)|apply Kd]; eauto.
  Qed.

  (* The price of a unit of the comparator's path, and that of a round. *)
  Let toll := (L + gamma * M / k) / gamma + la * be.

  Let rent := m * m / (2 * gamma) + la * be * m + (2 + D / r) * M * delta c.

  (* A round against y, after which the comparator moves to y'. *)
  Lemma one_round i t y y' : (i < n)%nat -> Om y ->
    Ex t (fun x => E (fun o => @loss _ _ c v i t x o y)) + Ex (S t) (Psi (proj y'))
    <= Ex t (Psi (proj y)) + once D M t + (3 * M + k * D / gamma) * err t + toll * norm (y' -v y) + rent.
  Proof.
    intros Hi Hy.
    pose proof (proj_short K proj Proj y' y _ (Rle_refl _)) as Short.
    set (l := norm (y' -v y)) in *.
    pose proof (Rinv_0_lt_compat _ Hg) as Hig.
    pose proof (potential_round H i t (fun x => proj (zbar x)) (err t) y _ _ (Psi (proj y))
      (fun x => Psi (proj y') x - / gamma * (Phi proj (zbar x) (proj y') - Phi proj (zbar x) (proj y)))
      (/ gamma * (k * D * err t + m * m / 2) + la * be * (m + l)) Hi (Kp y) Hy (near_copy Proj y Hy)
      (Psi_bounded t _ (Kp y)) ltac:(auto 6 using bounded_sub, bounded_mul, bounded_const, Psi_bounded,
      (Phi_bounded Proj))
      (fun x => Kp _) (fun j Hj => distance_in_mean H t _ j _ (fun x => Kp _) (fun x R => tracking Proj t x j R Hj)))
        as Q.
    rewrite (E_sub (HEx _)), (E_scal (HEx _)), (E_sub (HEx _) (fun x => Phi _ _ _)) in Q.
    lapply Q; clear Q.
    { generalize (Rmult_le_compat_l (/ gamma) _ _ ltac:(in_range) (comparator_moves Proj (S t) y y')).
      fold l.
      unfold toll, rent, Rdiv.
      rewrite Rinv_mult.
      change (fun x => Psi (proj y') x) with (Psi (proj y')).
      lra. }
    intros x o R.
    set (x' := step t x o).
    assert (Moves : norm ((proj (zbar x) -v proj y) -v (proj (zbar x') -v proj y')) <= m + l).
    { pose proof (proj_short K proj Proj _ _ _ (zbar_moves t x o R)) as Q.
      rewrite norm_flip in Q.
      eapply Rle_trans; [|apply (norm_add _ _ _ _ Q Short)].
      right; unfold norm; f_equal.
      fold x'.
      inner. }
    pose proof (by_parts H t x o _ _ _ R Moves) as Parts.
    cbv zeta in Parts.
    fold x' la be in Parts.
    pose proof (descent Proj t x o _ _ R (Kp y) (fun j => tracking Proj t x j R)) as Descent.
    fold x' in Descent.
    apply (Rmult_le_compat_l (/ gamma)) in Descent; [|lra].
    rewrite <- Rmult_assoc, Rinv_l in Descent by lra.
    unfold Psi.
    lra.
  Qed.

  (* The comparator is held still after the horizon, so that its last move is free. *)
  Lemma any_steps (y : nat -> X) P i T : (i < n)%nat -> (forall t, Om (y t)) ->
    sum (T - 1) (fun t => norm (y (S t) -v y t)) <= P ->
    regret c E v y i T / INR n <= M * D + (2 + D / r) * M * delta c * INR T + (3 * M + k * D / gamma) * Ssum T
      + m * m * INR T / (2 * gamma) + L * (D + P) / gamma + M * P / k + (1 - rho c) / rho c * be * (D + P + m * INR T).
  Proof.
    intros Hi Hy Path.
    rewrite (regret_mean H).
    pose (y' t := y (Nat.min t (T - 1))).
    rewrite (sum_ext _ _ (fun t => Ex t (fun x => E (fun o => @loss _ _ c v i t x o (y' t))))) by (intros; unfold y';
      now rewrite Nat.min_l by lia).
    assert (Path' : sum T (fun t => norm (y' (S t) -v y' t)) <= P).
    { destruct T; [exact Path|].
      unfold y'.
      replace (S T - 1)%nat with T in * by lia.
      cbn [sum].
      rewrite (sum_ext _ _ (fun t => norm (y (S t) -v y t))) by (intros; now rewrite !Nat.min_l by lia).
      rewrite !Nat.min_r by lia.
      enough (norm (y T -v y T) <= 0) by lra.
      apply norm_le; inner. }
    assert (Q : forall T, sum T (fun t => Ex t (fun x => E (fun o => @loss _ _ c v i t x o (y' t))))
      + Ex T (Psi (proj (y' T))) <= Ex 0 (Psi (proj (y' O))) + sum T (once D M) + (3 * M + k * D / gamma) * sum T err
      + toll * sum T (fun t => norm (y' (S t) -v y' t)) + INR T * rent).
    { intros t; induction t; [simpl; lra|].
      rewrite S_INR.
      cbn [sum].
      generalize (one_round i t (y' t) (y' (S t)) Hi (Hy _)).
      lra. }
    pose proof (Rinv_0_lt_compat _ Hg) as Hig.
    pose proof (lambda_pos H) as Hla.
    fold la in Hla.
    assert (Last : - Ex T (Psi (proj (y' T))) <= la * (be * D)).
    { apply Ropp_le_cancel.
      rewrite Ropp_involutive, <- (E_const (HEx T) (- _)).
      apply (E_le (HEx T)); auto using bounded_const, Psi_bounded.
      intros x R.
      unfold Psi.
      generalize (Phi_pos K proj Proj (zbar x) _ (Kp (y' T))) (dot_le _ _ _ _ (a_bar_small H T x R)
        (Kd _ _ (Kp (zbar x)) (Kp (y' T)))).
      fold be.
      nra. }
    assert (First : Ex 0 (Psi (proj (y' O))) <= / gamma * (L * D)).
    { simpl after.
      unfold Psi.
      rewrite dot_vmean, (mean_ext _ _ (fun _ => 0)), mean_const by (easy || intros; apply dot_zero_l).
      generalize (Phi_first Proj _ (Kp (y' O))).
      nra. }
    assert (T1 : 0 <= 3 * M + k * D / gamma) by (generalize (Rmult_le_pos k D); nra).
    assert (T2 : toll = L / gamma + M / k + la * be) by (unfold toll; field; lra).
    assert (T3 : 0 <= toll) by (rewrite T2; generalize (Rinv_0_lt_compat k ltac:(in_range)); nra).
    generalize (Q T) (sum_once H T) (Rmult_le_compat_l _ _ _ T1 (err_sum T)) (Rmult_le_compat_l _ _ _ T3 Path').
    change ((1 - rho c) / rho c) with la.
    rewrite T2.
    unfold rent.
    lra.
  Qed.
End Step.

Theorem anti_windup_theorem : anti_windup_theorem_statement.
Proof.
  intros X Draw c Om K s D M V L r E v sg k u P i T Hyp Hu Path Hi.
  destruct (standing_projection Hyp) as [proj Proj].
  exact (any_steps (run := Build_Run Hyp) Proj u P i T Hi Hu Path).
Qed.
