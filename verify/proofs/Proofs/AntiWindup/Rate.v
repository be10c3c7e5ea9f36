(* Step 11: the steps of the `proved` preset give the rate T^(4/5). *)
From Dpfoa Require Export Proofs.AntiWindup.Theorem.

Section Rate.
  Context {X : Space} {Draw} {c : Setup R X} {Om K : X -> Prop} {s D M V L r : R} {E : (Draw -> R) -> R} {v :
    Draw -> nat -> X} {T : nat} {guess : R}.
  Let k := proved_pace T guess.
  Hypotheses (Standing : standing c Om K s D M V E v) (Geometry : geometry c Om K D L r) (Steps : proved_steps c r k)
    (Guess : 0 <= guess) (HT : (0 < T)%nat).
  Let Delta : delta c = Rmin k (r / 2). Proof. apply Steps. Qed.
  Let Eta : eta c = k ^ 4. Proof. apply Steps. Qed.
  Let Rho : k <= rho c. Proof. apply Steps. Qed.
  Let HL := L_large Geometry.
  Let Hr := r_pos Geometry.
  Let p := INR (dim c).
  Let N := spread (size c) s.
  Let b := 2 * p * M + p * (M * D + V) / Rmin 1 (r / 2).
  Let G := L + b.
  Let C1 := (2 + D / r) * M + (3 * M + 2 * D) * (D + (2 + 5 * N) * G) + G * G + b * G.
  Let C2 := 2 * L + M + b.
  Let C0 := 2 * L * (3 * M + 2 * D) + C2 * D.
  Let Hk : 0 < k <= 1. Proof. split; [apply Rmin_glb_lt; [lra|apply exp_pos]|apply Rmin_l]. Qed.
  Let kpow j : 0 < k ^ j <= 1. Proof. induction j; simpl; nra. Qed.
  Let Hyp : anti_windup c Om K s D M V L r E v (k ^ 2) (k ^ 4).
  Proof. split; auto; (split; [apply Steps|apply kpow]). Qed.
  Let H := anti_windup_running Hyp.
  Let HD : 0 <= D := D_pos H.
  Let HM : 0 <= M. Proof. apply H. Qed.
  Let HV : 0 <= V. Proof. generalize (cost_drift H O O (start c O) ltac:(apply H, H)); lra. Qed.
  Let HN : 0 <= N. Proof. eapply spread_pos, H. Qed.
  Let Hmin : 0 < Rmin 1 (r / 2). Proof. apply Rmin_glb_lt; lra. Qed.
  Let Hb : 0 <= b. Proof. unfold b; positive. Qed.
  Let HG : 0 <= G. Proof. unfold G; lra. Qed.

  (* As k <= 1, beta <= b / k, m <= k^3 G and (1 - rho) / rho <= 1 / k. Every term is then at most a constant times k T
     or 1 / k^4. *)
  Lemma rate_in_k y P i : (i < size c)%nat -> (forall t, Om (y t)) -> sum (T - 1) (fun t => norm (y (S t) -v y t))
    <= P -> regret c E v y i T / INR (size c) <= C1 * (k * INR T) + (C0 + C2 * P) / k ^ 4.
  Proof.
    intros Hi Hy Path.
    assert (HP : 0 <= P) by (eapply Rle_trans, Path; apply sum_pos; intros; apply norm_pos).
    assert (Hd : k * Rmin 1 (r / 2) <= delta c <= k /\ delta c <= r) by (rewrite Delta; unfold Rmin;
      repeat destruct (Rle_dec _ _); nra).
    destruct (standing_projection Standing) as [proj Proj].
    eapply Rle_trans; [now apply (any_steps (run := Names.Build_Run Hyp) Proj y P)|].
    Names.spell_out.
    unfold tracking_sum.
    fold N.
    rewrite Eta, sqrt_pow2 by lra.
    pose proof (beta_pos H) as B0.
    pose proof (lambda_pos H) as L0.
    unfold lambda in L0.
    assert (B1 : beta c D M V (k ^ 2) <= b / k).
    { apply div_le; [apply H|].
      fold p.
      assert (Hp : 0 <= p) by apply pos_INR.
      replace (b / k * delta c) with (2 * p * M * delta c * / k + p * (M * D + V) * (delta c / (k * Rmin 1 (r / 2))))
        by (unfold b; field; lra).
      assert (Q1 : 1 <= / k) by (rewrite <- Rinv_1; apply Rinv_le_contravar; lra).
      assert (Q2 : 1 <= delta c / (k * Rmin 1 (r / 2))) by (apply (Rmult_le_reg_r (k * Rmin 1 (r / 2))); [nra|];
        field_simplify; lra).
      assert (0 < delta c) by apply H.
      generalize (Rmult_le_compat_l (2 * p * M * delta c) _ _ ltac:(positive) Q1)
        (Rmult_le_compat_l (p * (M * D + V)) _ _ ltac:(positive) Q2) (Rmult_le_compat_l (p * M * D) _ _ ltac:(positive)
        (proj2 (kpow 2))).
      lra. }
    assert (L1 : (1 - rho c) / rho c <= / k).
    { apply Rle_trans with (/ rho c); [apply div_le; [|rewrite Rinv_l]|apply Rinv_le_contravar]; lra. }
    set (be := beta _ _ _ _ _) in *.
    set (la := _ / rho c) in *.
    set (m := k ^ 4 * L + _).
    pose proof (kpow 2) as K2.
    pose proof (kpow 3) as K3.
    pose proof (kpow 4) as K4.
    assert (M0 : 0 <= m) by (unfold m; positive).
    assert (M1 : m <= k ^ 3 * G).
    { generalize (Rmult_le_compat_l (k ^ 4) _ _ ltac:(lra) B1) (Rmult_le_compat_l (k ^ 3 * L) _ _ ltac:(positive)
        (proj2 Hk)).
      replace (k ^ 4 * (b / k)) with (k ^ 3 * b) by (field; lra).
      unfold m, G.
      lra. }
    (* Raise beta, m, lambda and delta to their bounds, and then each power of k. *)
    apply Rle_trans
      with (M * D + (2 + D / r) * M * k * INR T + (3 * M + k ^ 4 * D / (k ^ 4 / 2))
      * (INR T * (D * k + 2 * (1 + 2 * N) * (k ^ 3 * G) / k ^ 2 + N * (k ^ 3 * G)) + 2 * L / k ^ 2)
      + k ^ 3 * G * (k ^ 3 * G) * INR T / (2 * (k ^ 4 / 2)) + L * (D + P) / (k ^ 4 / 2) + M * P / k ^ 4
      + / k * (b / k) * (D + P + k ^ 3 * G * INR T)).
    - assert (0 < delta c) by apply H.
      clearbody m la be G N b k.
      repeat first [apply Rle_refl | assumption | apply Hd | apply Rplus_le_compat | apply Rmult_le_compat;
        [solve [positive]|solve [positive | left; apply Rinv_0_lt_compat; lra]| |]].
    - assert (I4 : 0 < / k ^ 4) by (apply Rinv_0_lt_compat; lra).
      apply Rminus_le.
      match goal with |- ?x <= 0 => replace x
        with (- (M * D * (1 - k ^ 4) / k ^ 4 + (3 * M + 2 * D) * N * G * k * INR T * (1 - k ^ 2)
        + G * G * k * INR T * (1 - k) + (2 * L * (3 * M + 2 * D) + b * (D + P)) * (1 - k ^ 2) / k ^ 4))
        by (unfold C0, C1, C2; field; lra) end.
      clearbody G N b k.
      apply Ropp_le_cancel.
      rewrite Ropp_involutive, Ropp_0.
      positive.
  Qed.

  (* If 1 + guess <= T, those two are equal up to the factor 1 + guess. Otherwise the bound is above the trivial M D
     T. *)
  Lemma rate_in_T y P i : (i < size c)%nat -> (forall t, Om (y t)) -> sum (T - 1) (fun t => norm (y (S t) -v y t))
    <= P -> regret c E v y i T / INR (size c) <= Rpower (INR T) (4 / 5) * Rpower (1 + guess)
    (/ 5) * (C1 + (C0 + C2 * P) / (1 + guess)).
  Proof.
    intros Hi Hy Path.
    pose proof (lt_0_INR _ HT) as PT.
    set (q := Rpower ((1 + guess) / INR T) (/ 5)) in *.
    assert (PQ : 0 < (1 + guess) / INR T) by (apply Rdiv_lt_0_compat; lra).
    assert (Pq : 0 < q) by apply exp_pos.
    assert (Q5 : 1 + guess = q ^ 5 * INR T).
    { rewrite <- Rpower_pow by easy.
      unfold q.
      rewrite Rpower_mult.
      replace (/ 5 * INR 5) with 1 by (simpl; lra).
      rewrite Rpower_1 by easy.
      field; lra. }
    replace (Rpower (INR T) _ * _) with (q * INR T).
    2: { replace (1 + guess) with (INR T * ((1 + guess) / INR T)) by (field; lra).
      rewrite <- Rpower_mult_distr, <- Rmult_assoc, <- Rpower_plus by easy.
      replace (4 / 5 + / 5) with 1 by lra.
      rewrite Rpower_1 by easy.
      apply Rmult_comm. }
    destruct (Rle_dec q 1).
    - eapply Rle_trans; [now apply (rate_in_k y P)|].
      replace k with q by (symmetry; now apply Rmin_right).
      rewrite Q5.
      right; field; lra.
    - assert (HP : 0 <= P) by (eapply Rle_trans, Path; apply sum_pos; intros; apply norm_pos).
      apply Rle_trans with (INR T * (M * D)).
      + now apply (regret_at_most_linear _ _ _ H Geometry).
      + assert (0 <= C2) by (unfold C2; lra).
        assert (0 <= (C0 + C2 * P) / (1 + guess)) by (unfold C0; positive).
        assert (0 <= (2 + D / r) * M + (3 * M + 2 * D) * ((2 + 5 * N) * G) + G * G + b * G + 2 * M * D + 2 * D * D)
          by positive.
        apply Rmult_le_compat; [lra|positive|clear - n PT; nra|unfold C1; lra].
  Qed.
End Rate.

Theorem anti_windup_rate : anti_windup_rate_statement.
Proof.
  intros X Draw c Om K s D M V L r E v guess u P i T k Standing Geometry Steps Guess Hu Path Hi HT.
  split; [apply (rate_in_k Standing Geometry Steps)|apply (rate_in_T Standing Geometry Steps)]; easy.
Qed.
