(* Step 7: the price of a comparator that moves. *)
From Dpfoa Require Export Proofs.AntiWindup.Tracking Proofs.AntiWindup.Descent.
Import Names.

Section Comparator.
  Context {run : Run}.
  Let Ranges := ranges.
  Context {proj : X -> X} (Proj : projects K proj).
  Let Kp := proj_in K proj Proj.

  (* K holds a shrunk copy of the comparator, and the projection is no further. *)
  Lemma near_copy y : Om y -> norm (proj y -v y) <= delta c / r * D.
  Proof.
    intros Hy.
    destruct (K_copy Hyp) as (centre & Centre & Copy).
    assert (Ht : 0 <= delta c / r) by (apply div_pos; [left; apply H|apply Hyp]).
    pose proof (Copy y Hy) as Ky.
    set (t := delta c / r) in *.
    apply norm_le; [nra|].
    generalize (obtuse K proj Proj y _ Ky) (dot_pos _ (proj y -v ((1 - t) *v y +v t *v centre)))
      (Rmult_le_compat_l (t * t) _ _ ltac:(in_range) (sq_le _ _ (Diameter _ _ Hy Centre))).
    inner.
  Qed.

  Lemma Phi_bounded t y : K y -> bounded (Reach t) (fun x => Phi proj (zbar x) y).
  Proof.
    intros Ky.
    apply bounded_mul; [|apply bounded_const].
    apply bounded_sub; eapply bounded_dot; intros; rewrite norm_flip; eapply zbar_near; eauto.
  Qed.

  (* Step 4(d), as z starts at 0. *)
  Lemma Phi_first y : K y -> Phi proj (zbar (first_state (exact X) c)) y <= L * D.
  Proof.
    intros Ky.
    set (z0 := zbar _).
    assert (Z : forall e, dot z0 e = 0) by (intros; unfold z0, mean_aim; rewrite dot_vmean, (mean_ext _ _ (fun _ => 0)),
      mean_const by (easy || intros; unfold aim; simpl; inner); easy).
    generalize (Z y) (Z (proj z0)) (dot_le _ _ _ _ (norm_add _ _ _ _ (Radius y (In _ Ky)) (Radius _ (In _ (Kp z0))))
      (Kd y _ Ky (Kp z0))).
    unfold Phi.
    inner.
  Qed.

  (* By step 4(c) the change is linear in z, so only the mean of z counts. That has M where a single run has beta, which
     would lose the rate. *)
  Lemma projection_moves t y y' : Ex t (fun x => Phi proj (zbar x) (proj y'))
    <= Ex t (fun x => Phi proj (zbar x) (proj y)) + (L + gamma * M / k) * norm (proj y' -v proj y).
  Proof.
    pose (mid := (1 - / 2) *v proj y +v / 2 *v proj y').
    pose (e := proj y' -v proj y).
    assert (Mid : Om mid) by (apply In, (K_convex H); auto; lra).
    rewrite (E_ext (HEx t) _ (fun x => Phi proj (zbar x) (proj y) + mean n (fun i => dot (mid -v z x i) e)))
      by (intros x _; rewrite <- zbar_dot; unfold Phi, mid, e; inner).
    rewrite (E_add (HEx t)), (E_mean (HEx t)).
    apply Rplus_le_compat_l, mean_le; [easy|].
    intros i Hi.
    now apply no_windup_mean.
  Qed.

  Lemma comparator_moves t y y' : Ex t (fun x => Phi proj (zbar x) (proj y'))
    <= Ex t (fun x => Phi proj (zbar x) (proj y)) + (L + gamma * M / k) * norm (y' -v y).
  Proof.
    eapply Rle_trans; [apply (projection_moves t y)|].
    apply Rplus_le_compat_l, Rmult_le_compat_l; [|apply (proj_short K); [easy|lra]].
    apply Rplus_le_le_0_compat, div_pos; nra.
  Qed.

  (* Step 6 in the mean, summed over the rounds. *)
  Lemma linear_regret u P T : path_length u T <= P ->
  sum T (fun t => Ex t (fun x => E (fun o => dot (vmean n (a (step t x o))) (proj (zbar x) -v proj (u t)))))
  <= L * (D + P) / gamma + M * P / k + k * D * Ssum T / gamma + m * m * INR T / (2 * gamma).
  Proof.
    intros Path.
    set (loss := fun t => Ex t _).
    pose (pot t j := Ex t (fun x => Phi proj (zbar x) (proj (u j)))).
    assert (Round : forall t, gamma * loss t + pot (S t) t <= pot t t + (k * D * err t + m * m / 2)).
    { intros t.
      pose proof (fun l => Phi_bounded l _ (Kp (u t))) as B.
      assert (Small : forall x o, Reach t x -> - (be * D) <= dot (vmean n (a (step t x o)))
        (proj (zbar x) -v proj (u t)) <= be * D) by (intros; apply dot_between;
        [apply (a_bar_small H (S t)); now constructor|auto]).
      unfold loss, pot; cbn [after].
      rewrite <- (E_scal (HEx t)), <- (E_add (HEx t)), <- (E_const (HEx t) (_ + m * m / 2)), <- (E_add (HEx t)).
      apply (E_le (HEx t)).
      - apply bounded_add;
          [apply bounded_mul; [apply bounded_const|exact (bounded_E _ _ _ HE _ _ _ Small)]|exact
          (bounded_back _ _ _ HE _ _ (B (S t)))].
      - apply bounded_add; auto using bounded_const.
      - intros x R.
        rewrite <- (E_scal HE), <- (E_add HE).
        apply (E_le_const HE).
        + apply bounded_add;
            [apply bounded_mul; [apply bounded_const|eexists; intros;
            now apply Small]|exact (bounded_step _ _ _ _ _ (B (S t)) R)].
        + intros o _.
          generalize (descent Proj t x o _ _ R (Kp (u t)) (fun j => tracking Proj t x j R)).
          lra. }
    pose proof (telescope_moving _ _ _ pot T Round (fun t => comparator_moves (S t) (u t) (u (S t)))) as Total.
    rewrite sum_add, sum_const, !sum_scal in Total.
    assert (Last : 0 <= pot T (T - 1)%nat) by (apply (E_pos (HEx T)); auto using Phi_bounded; intros;
      now apply (Phi_pos K)).
    assert (First : pot O O <= L * D) by now apply Phi_first.
    apply (Rmult_le_reg_l gamma); [lra|].
    replace (gamma * (_ + _)) with (L * D + (L + gamma * M / k) * P + k * D * Ssum T + m * m * INR T / 2)
      by (field; lra).
    apply (Rmult_le_compat_l (L + gamma * M / k)) in Path; [|apply Rplus_le_le_0_compat, div_pos; nra].
    generalize (Rmult_le_compat_l (k * D) _ _ ltac:(in_range) (err_sum T)).
    unfold path_length in Path.
    lra.
  Qed.
End Comparator.

Theorem anti_windup_comparator : anti_windup_comparator_statement.
Proof.
  intros X Draw c Om K s D M V L r E v sg k proj u P t T Hyp Proj Hu Path.
  cbv beta zeta.
  repeat split; [generalize (near_copy (run := Build_Run Hyp) Proj _ (Hu t)); spell_out;
    lra| | |now apply (linear_regret (run := Build_Run Hyp) Proj)].
  - eapply Rle_trans, Path.
    apply sum_le; intros l _.
    now apply (proj_short K), Rle_refl.
  - change (potential proj) with (Phi proj).
    rewrite (E_sub (after_expectation _ _ _ (run_E (anti_windup_running Hyp)) (S t))).
    generalize (projection_moves (run := Build_Run Hyp) Proj (S t) (u t) (u (S t))); spell_out; lra.
Qed.
