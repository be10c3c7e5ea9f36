(* The corrected form of Theorem III.1. The bound for any steps is proved in Library/Static.v. *)
From Dpfoa Require Import Statements.StaticRegret Library.Static Library.Standing Library.Example.

(* Every step is a whole power of y = T^(1/20), and each term of the bound is at most a constant times y^18. *)
Lemma static_order {X : Space} {Draw} (c : Setup R X) Om K s D M V E (v : Draw -> nat -> X) proj S0 B u u' i T :
  setting c Om K s D M V -> expectation always E -> (forall i, (i < size c)%nat -> sphere E (fun o => v o i) (dim c)) ->
  projects K proj -> (forall x y, K x -> K y -> dot x x - dot y y <= S0) -> kappa c = None ->
  (forall t, sigma c t = / sqrt (INR (S t))) -> (0 < T)%nat -> rho c = Rpower (INR T) (- (2 / 5)) -> eta c
  = Rpower (INR T) (- (3 / 4)) -> delta c = Rpower (INR T) (- (1 / 10)) -> (i < size c)%nat -> Om u -> K u' -> 0 <= B ->
  norm (u' -v u) <= B * delta c -> regret c E v (fun _ => u) i T / INR (size c) <= static_constant (dim c)
  (size c) s D M V S0 B * Rpower (INR T) (9 / 10).
Proof.
  intros Set_ HE Sphere Proj Range Kappa Sigma HT Rho Eta Delta Hi Ou Ku HB Near.
  eapply Rle_trans; [apply (static_regret c Om K s D M V E v proj S0) with (y := u') (b := B * delta c); auto|].
  pose proof (lt_0_INR _ HT) as PT.
  pose (y := Rpower (INR T) (/ 20)).
  assert (Hy : 1 <= y) by (rewrite <- (Rpower_O (INR T)) by easy; apply Rle_Rpower; [apply (le_INR 1), HT|lra]).
  assert (Pow : forall k x, x = INR k / 20 -> Rpower (INR T) x = y ^ k) by (intros k x ->; now apply power_of_root).
  rewrite Rpower_Ropp in Rho, Eta, Delta.
  rewrite (Pow 8%nat) in Rho by (simpl; lra).
  rewrite (Pow 15%nat) in Eta by (simpl; lra).
  rewrite (Pow 2%nat) in Delta by (simpl; lra).
  rewrite (Pow 18%nat) by (simpl; lra).
  rewrite <- (Rpower_1 _ PT), (Pow 20%nat) by (simpl; lra).
  clearbody y.
  unfold root4.
  replace (sqrt (y ^ 20)) with (y ^ 10) by (rewrite <- (sqrt_square (y ^ 10)) by positive; f_equal; ring).
  replace (sqrt (y ^ 10)) with (y ^ 5) by (rewrite <- (sqrt_square (y ^ 5)) by positive; f_equal; ring).
  pose proof (M_pos _ _ _ _ _ _ _ Set_) as HM.
  pose proof (gap _ _ _ (network _ _ _ _ _ _ _ Set_)) as Hs.
  pose proof (bound_pos _ _ (K_diameter _ _ _ _ _ _ _ Set_ _ _ Ku Ku)) as HD.
  pose proof (sqrt_pos (INR (size c))) as Hn.
  assert (HV : 0 <= V) by (generalize (cost_drift _ _ _ _ _ _ _ Set_ O O _ Ou); lra).
  assert (HS : 0 <= S0) by (generalize (Range _ _ Ku Ku); lra).
  assert (Up : forall k, (k <= 18)%nat -> 1 <= y ^ k <= y ^ 18) by (split; [apply pow_R1_Rle|apply Rle_pow]; easy).
  unfold static_constant.
  set (b := INR (dim c) * _).
  assert (Hb : 0 <= b) by (unfold b; positive).
  pose proof (Up 2%nat ltac:(lia)) as Y2.
  assert (Eb : beta c D M V 1 = b * y ^ 2 - 2 * INR (dim c) * M * (y ^ 2 - 1)) by (unfold beta, b; rewrite Delta; field;
    lra).
  assert (B0 : 0 <= beta c D M V 1) by (unfold beta; generalize (delta_pos _ _ _ _ _ _ _ Set_); intros; positive).
  assert (B1 : beta c D M V 1 <= b * y ^ 2) by (enough (0 <= 2 * INR (dim c) * M * (y ^ 2 - 1)) by lra; positive).
  replace ((1 - rho c) / rho c) with (y ^ 8 - 1) by (rewrite Rho; field; lra).
  pose proof (Up 8%nat ltac:(lia)) as Y8.
  replace (sqrt (INR (size c)) * (1 + s) / (1 - s)) with (sqrt (INR (size c)) / (1 - s) * (1 + s)) by (field; lra).
  assert (Ha : 0 <= sqrt (INR (size c)) / (1 - s)) by positive.
  pose proof (eta_pos _ _ _ _ _ _ _ Set_) as He.
  set (al := _ / (1 - s)) in *.
  set (be := beta _ _ _ _ _) in *.
  clearbody al be b.
  clear Eb Pow.
  apply Rle_trans
    with (2 * delta c * M * y ^ 20 + 3 * M * (8 / 3 * D * (y ^ 5) ^ 3 + eta c * (al * (1 + s) + 1) * (b * y ^ 2)
    * (y ^ 20 * y ^ 10) + eta c * al * (b * y ^ 2) * y ^ 20 / 2) + M * D + S0 / eta c
    + eta c * (b * y ^ 2) * (b * y ^ 2) * y ^ 20 / 4 + y ^ 8 * (b * y ^ 2 * D + eta c * (b * y ^ 2) * (b * y ^ 2) * y ^
    20 / 2) + M * y ^ 20 * (B * delta c)).
  - assert (y ^ 8 - 1 <= y ^ 8) by lra.
    clear Rho Eta Delta.
    repeat first [apply Rle_refl | assumption | apply Rplus_le_compat | apply Rmult_le_compat;
      [solve [positive]|solve [positive]| |]].
  - rewrite Eta, Delta.
    apply Rminus_le.
    match goal with |- ?x <= 0 => replace x
      with (- ( (8 * M * D + S0) * (y ^ 18 - y ^ 15) + (3 * M * (al * (1 + s) + 1) * b + b * b / 2) * (y ^ 18 - y ^ 17)
      + 3 * M * al * b / 2 * (y ^ 18 - y ^ 7) + M * D * (y ^ 18 - y ^ 0) + b * b / 4 * (y ^ 18 - y ^ 9)
      + b * D * (y ^ 18 - y ^ 10))) by (field; lra) end.
    assert (Gap : forall k, (k <= 18)%nat -> 0 <= y ^ 18 - y ^ k) by (intros k Hk; generalize (Up k Hk); lra).
    apply Ropp_le_cancel.
    rewrite Ropp_involutive, Ropp_0.
    clear Rho Eta Delta.
    repeat (apply Rplus_le_le_0_compat; [|apply Rmult_le_pos; [positive|apply Gap; lia]]).
    apply Rmult_le_pos; [positive|apply Gap; lia].
Qed.

Theorem static_rate : static_rate_statement.
Proof.
  intros X Draw c Om K s D M V E v S0 B u y i T H ([Kappa Sigma] & Rho & Eta & Delta) Range Hu Ky HB Near Hi HT.
  destruct (standing_projection H) as [proj Proj].
  apply (static_order c Om K s D M V E v proj S0 B u y); auto using (standing_sphere H); apply H.
Qed.

Theorem static_regret : static_regret_statement.
Proof.
  intros X Draw c Om K s D M V E v S0 u i T H [Kappa Sigma] Range Ku Hi HT%lt_0_INR.
  cbv zeta.
  destruct (standing_projection H) as [proj Proj].
  assert (Roots : Rpower (INR T) (3 / 4) = root4 (INR T) ^ 3 /\ Rpower (INR T) (3 / 2) = INR T * sqrt (INR T)).
  { unfold root4.
    rewrite <- (Rpower_sqrt _ HT), <- Rpower_sqrt, <- Rpower_pow, !Rpower_mult by apply exp_pos.
    rewrite <- (Rpower_1 _ HT) at 4.
    rewrite <- Rpower_plus.
    split; f_equal; simpl; lra. }
  destruct Roots as [-> ->].
  eapply Rle_trans.
  - apply (Static.static_regret c Om K s D M V E v proj S0) with (y := u) (b := 0); auto using (standing_sphere H);
      try (apply H; easy).
    apply norm_le; inner.
  - unfold beta.
    lra.
Qed.

(* Two agents at the steps of Theorem III.1 for 100 rounds, on the shrunk set. *)
Definition sample := example 2 halves 50 (Rpower (INR 100) (- (2 / 5))) (Rpower (INR 100) (- (3 / 4)))
  (Rpower (INR 100) (- (1 / 10))) (fun t => / sqrt (INR (S t))) None.
Lemma sample_meets : let K := interval (1 - delta sample) in standing sample (interval 1) K 0 2 1 2 (signs 2) sign /\
  theorem_steps sample 100 /\ (forall x y, K x -> K y -> dot x x - dot y y <= 1) /\ K 0.
Proof.
  assert (Small : forall x, 0 <= x -> 0 < Rpower (INR 100) (- x) <= 1).
  { intros x Hx.
    split; [apply exp_pos|].
    rewrite <- (Rpower_O (INR 100)) by (apply lt_0_INR; lia).
    apply Rle_Rpower; [apply (le_INR 1); lia|lra]. }
  split; [apply example_standing; auto using halves_mixing; apply Small; lra|].
  split; [easy|].
  assert (Hd : 0 < delta sample <= 1) by (apply Small; lra).
  revert Hd.
  generalize (delta sample).
  unfold interval; simpl.
  intros; split; intros; nra.
Qed.

Example static_regret_instance : satisfiable static_regret_statement.
Proof.
  destruct sample_meets as (Standing & [Steps _] & Range & Inside).
  exists Line, (nat -> bool), sample, (interval 1), (interval (1 - delta sample)), 0, 2, 1, 2, (signs 2), sign, 1, 0, O,
    100%nat.
  repeat (split; [assumption|]).
  simpl; lia.
Qed.

Example static_rate_instance : satisfiable static_rate_statement.
Proof.
  destruct sample_meets as (Standing & Steps & Range & Inside).
  assert (Om : interval 1 0) by (unfold interval; lra).
  exists Line, (nat -> bool), sample, (interval 1), (interval (1 - delta sample)), 0, 2, 1, 2, (signs 2), sign, 1, 0, 0,
    0, O, 100%nat.
  repeat (split; [assumption|]).
  split; [lra|].
  split; [apply norm_le; inner|simpl; lia].
Qed.
