(* Steps 2 to 6: the regret against a fixed comparator, given how near the iterates stay to (19) in the mean. *)
From Dpfoa Require Export Proofs.Static.Context.
Import Names.

Section Regret.
  Context {run : Run}.
  Let Ranges := ranges.
  Let la := lambda c.
  Variable S0 : R.
  Hypothesis Range : forall x y, K x -> K y -> dot x x - dot y y <= S0.

  (* The potential: the regularised leader's, and the remainder of summing the momentum by parts. *)
  Let Psi y x := 2 / eta c * Phi proj (zbar x) y - la * dot (vmean n (a x)) (q x -v y).
  Lemma static_bounded t y : K y -> bounded (Reach t) (Psi y).
  Proof.
    intros Ky.
    destruct (zbar_bounded t) as [b B].
    apply bounded_sub; (apply bounded_mul; [apply bounded_const|]).
    - apply bounded_mul; [|apply bounded_const].
      apply bounded_sub; eapply bounded_dot; intros x R; apply B; auto.
    - eapply bounded_dot; intros; [eapply (a_bar_small H)|apply Kd]; eauto.
  Qed.

  (* The comparator u is within b of a point y of K. For u in K take y = u and b = 0. *)
  Lemma regret_from_tracking err CT u y b i T : (i < n)%nat -> Om u -> K y -> norm (y -v u) <= b ->
    (forall t j, (t < T)%nat -> (j < n)%nat -> Ex t (fun x => norm (w x j -v q x)) <= err t) -> sum T err <= CT ->
    regret c E v (fun _ => u) i T / INR n <= 2 * delta c * M * INR T + 3 * M * CT + M * D + S0 / eta c
      + eta c * be * be * INR T / 4 + (1 - rho c) / rho c * (be * D + eta c * be * be * INR T / 2) + M * INR T * b.
  Proof.
    intros Hi Hu Ky Hb Near Sum.
    rewrite (regret_mean H).
    pose (k := eta c * be * be / 4 + la * be * (eta c / 2 * be)).
    assert (Hig : 0 < 2 / eta c) by (apply Rdiv_lt_0_compat; lra).
    pose proof (lambda_pos H) as Hla.
    fold la in Hla.
    assert (Q : sum T (fun t => Ex t (fun x => E (fun o => @loss _ _ c v i t x o u))) + Ex T (Psi y)
      <= Ex 0 (Psi y) + sum T (once D M) + 3 * M * sum T err + INR T * (k + M * (2 * delta c + b))).
    { clear Sum.
      induction T as [|t IH]; [simpl; lra|].
      specialize (IH ltac:(auto)).
      rewrite S_INR.
      cbn [sum].
      lapply (potential_round H i t (fun x => q x) (err t) u y b (Psi y) (Psi y) k Hi Ky Hu Hb
        (static_bounded _ _ Ky) (static_bounded _ _ Ky) (fun x => Kp _) (fun j => Near t j (le_n _))); [lra|].
      intros x o R.
      pose proof (static_moves t x o R) as Moves.
      assert (Q : norm ((q x -v y) -v (proj (zbar (step t x o)) -v y)) <= eta c / 2 * be)
        by (eapply Rle_trans, (proj_short K proj Proj _ _ _ Moves); right; unfold norm; f_equal; inner).
      pose proof (by_parts H t x o _ _ _ R Q) as Parts.
      cbv zeta in Parts.
      fold la be in Parts.
      set (x' := step t x o) in *.
      enough (dot (vmean n (a x')) (q x -v y) <= 2 / eta c * (Phi proj (zbar x) y - Phi proj (zbar x') y)
        + eta c * be * be / 4) by (unfold Psi, k; lra).
      apply (Rmult_le_reg_l (eta c / 2)); [lra|].
      rewrite Rmult_plus_distr_l, <- (Rmult_assoc _ (2 / _)).
      replace (eta c / 2 * (2 / eta c)) with 1 by (field; lra).
      generalize (step_4b K proj Proj (zbar x) (zbar x') y) (sq_le _ _ Moves).
      unfold x'.
      rewrite (dot_sym _ (q x -v y)), zbar_next.
      lra. }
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
    generalize Q (sum_once H T) (Rmult_le_compat_l _ _ _ HM Sum).
    change ((1 - rho c) / rho c) with la.
    unfold k.
    lra.
  Qed.
End Regret.
