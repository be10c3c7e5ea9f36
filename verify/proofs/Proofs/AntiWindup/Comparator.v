(* Step 7: the price of a comparator that moves. *)
From Dpfoa Require Export Proofs.AntiWindup.Tracking Proofs.AntiWindup.Descent.

Section Comparator.
  Context {X : Space} {Draw} {c : Setup R X} {Om K s D M V L r E} {v : Draw -> nat -> X} {sg k} (Hyp :
    anti_windup c Om K s D M V L r E v sg k).
  Notation n := (size c).
  Notation step := (next c v).
  Notation Reach := (reached c v).
  Notation Ex := (expected c E v).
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
  Let HE := run_E H.
  Let HEx := after_expectation E (first_state (exact X) c) step HE.
  Let npos : (0 < n)%nat. Proof. apply H. Qed.
  Let Signs : 0 < gamma /\ 0 <= be /\ 0 <= N /\ 0 <= M /\ 0 <= D <= L /\ 0 < sg <= 1 /\ 0 < k <= 1 :=
    anti_windup_signs Hyp.
  Let Radius := Om_radius _ _ _ _ _ _ Hyp.
  Let Diameter := Om_diameter _ _ _ _ _ _ Hyp.
  Let In := K_inside _ _ _ _ _ _ _ H.
  Let Kd := K_diameter _ _ _ _ _ _ _ H.
  Context {proj : X -> X} (Proj : projects K proj).
  Let Kp := proj_in K proj Proj.

  (* From the earlier steps, in these names. *)
  Let zbar_dot y x e : dot (y -v zbar x) e = mean n (fun i => dot (y -v z x i) e). Proof. apply (zbar_dot Hyp). Qed.
  Let tracking t x i : Reach t x -> (i < n)%nat -> norm (w x i -v proj (zbar x)) <= err t.
  Proof. apply (tracking Hyp Proj). Qed.
  Let err_sum T : sum T err <= Ssum T. Proof. apply (err_sum Hyp). Qed.
  Let descent t x o u e : Reach t x -> K u -> (forall j, (j < n)%nat -> norm (w x j -v proj (zbar x)) <= e) ->
    gamma * dot (vmean n (a (step t x o))) (proj (zbar x) -v u) <= Phi proj (zbar x) u - Phi proj (zbar (step t x o)) u
    + k * D * e + m * m / 2.
  Proof. apply (descent Hyp Proj). Qed.

  (* K holds a shrunk copy of the comparator, and the projection is no further. *)
  Lemma near_copy y : Om y -> norm (proj y -v y) <= delta c / r * D.
  Proof.
    intros Hy.
    destruct (K_copy _ _ _ _ _ _ Hyp) as (centre & Centre & Copy).
    assert (Ht : 0 <= delta c / r) by (apply div_pos; [left; apply H|apply Hyp]).
    pose proof (Copy y Hy) as Ky.
    set (t := delta c / r) in *.
    apply norm_le; [nra|].
    generalize (obtuse K proj Proj y _ Ky) (dot_pos _ (proj y -v ((1 - t) *v y +v t *v centre)))
      (Rmult_le_compat_l (t * t) _ _ ltac:(nra) (sq_le _ _ (Diameter _ _ Hy Centre))).
    inner.
  Qed.

  Lemma Phi_bounded t y : K y -> bounded (Reach t) (fun x => Phi proj (zbar x) y).
  Proof.
    intros Ky.
    apply bounded_mul; [|apply bounded_const].
    apply bounded_sub; eapply bounded_dot; intros; rewrite norm_flip; eapply (zbar_near Hyp); eauto.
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
    assert (Mid : Om mid) by (apply In, (K_convex _ _ _ _ _ _ _ H); auto; lra).
    rewrite (E_ext (HEx t) _ (fun x => Phi proj (zbar x) (proj y) + mean n (fun i => dot (mid -v z x i) e)))
      by (intros x _; rewrite <- zbar_dot; unfold Phi, mid, e; inner).
    rewrite (E_add (HEx t)), (E_mean (HEx t)).
    apply Rplus_le_compat_l, mean_le; [easy|].
    intros i Hi.
    now apply (no_windup_mean Hyp).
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
          generalize (descent t x o _ _ R (Kp (u t)) (fun j => tracking t x j R)).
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
    generalize (Rmult_le_compat_l (k * D) _ _ ltac:(nra) (err_sum T)).
    unfold path_length in Path.
    lra.
  Qed.

End Comparator.

Theorem anti_windup_comparator : anti_windup_comparator_statement.
Proof.
  intros X Draw c Om K s D M V L r E v sg k proj u P t T Hyp Proj Hu Path.
  cbv beta zeta.
  repeat split; [generalize (near_copy Hyp Proj _ (Hu t)); lra| | |now apply (linear_regret Hyp Proj)].
  - eapply Rle_trans, Path.
    apply sum_le; intros l _.
    now apply (proj_short K), Rle_refl.
  - change (potential proj) with (Phi proj).
    rewrite (E_sub (after_expectation _ _ _ (run_E (anti_windup_running Hyp)) (S t))).
    generalize (projection_moves Hyp Proj (S t) (u t) (u (S t))); lra.
Qed.

Example anti_windup_comparator_instance : satisfiable anti_windup_comparator_statement.
Proof.
  on_sample.
  exists clip, hop, 2, O, 2%nat.
  meets.
Qed.
