(* The corrected form of Theorem III.1, from the steps under Static/. *)
From Dpfoa Require Import Proofs.Static.Tracking Proofs.Static.Regret.

(* The bound for any steps. The comparator u is within b of a point y of K. *)
Lemma any_steps {X : Space} {Draw} {c : Setup R X} {Om K s D M V E} {v : Draw -> nat -> X} S0 u y b i T :
  standing c Om K s D M V E v -> as_printed c -> (forall x y, K x -> K y -> dot x x - dot y y <= S0) ->
  (i < size c)%nat -> Om u -> K y -> norm (y -v u) <= b ->
  let be := beta c D M V 1 in
  let root_n := sqrt (INR (size c)) in
  let C_T := 8 / 3 * D * root4 (INR T) ^ 3 + eta c * (root_n * (1 + s) / (1 - s) + 1) * be * (INR T * sqrt (INR T))
    + eta c * (root_n / (1 - s)) * be * INR T / 2 in
  regret c E v (fun _ => u) i T / INR (size c) <= 2 * delta c * M * INR T + 3 * M * C_T + M * D + S0 / eta c
    + eta c * be * be * INR T / 4 + (1 - rho c) / rho c * (be * D + eta c * be * be * INR T / 2) + M * INR T * b.
Proof.
  intros H Printed Range Hi Hu Ky Hb.
  destruct (standing_projection H) as [proj Proj].
  pose (run := Names.Build_Run H Printed Proj).
  refine (regret_from_tracking (run := run) S0 Range err (CT T) u y b i T Hi Hu Ky Hb _ (static_err_sum T)).
  intros t j _ Hj.
  apply (distance_in_mean Names.H); intros; [apply Names.Kp|now apply static_tracking].
Qed.

(* With rho = T^-r, eta = T^-e and delta = T^-b, each term of the bound is a constant times a power of T. *)
Lemma static_order {X : Space} {Draw} {c : Setup R X} {Om K s D M V E} {v : Draw -> nat -> X} {S0 B u u' i T} r e b z :
  standing c Om K s D M V E v -> as_printed c -> (forall x y, K x -> K y -> dot x x - dot y y <= S0) ->
  rho c = Rpower (INR T) (- r) -> eta c = Rpower (INR T) (- e) -> delta c = Rpower (INR T) (- b) ->
  Om u -> K u' -> 0 <= B -> norm (u' -v u) <= B * delta c -> (i < size c)%nat -> (0 < T)%nat ->
  0 <= r /\ 0 <= b /\ 3 / 4 <= z /\ 1 - b <= z /\ e <= z /\
  3 / 2 + b - e <= z /\ r + b <= z /\ 1 + r + 2 * b - e <= z ->
  let C := static_constant (dim c) (size c) s D M V S0 B in
  0 <= C /\ regret c E v (fun _ => u) i T / INR (size c) <= C * Rpower (INR T) z.
Proof.
  intros H Printed Range Rho Eta Delta Ou Ku HB Near Hi HT Powers.
  pose proof (M_pos H) as HM.
  pose proof (gap (network H)) as Hs.
  pose proof (bound_pos _ _ (K_diameter H _ _ Ku Ku)) as HD.
  pose proof (sqrt_pos (INR (size c))) as Hn.
  assert (HV : 0 <= V) by (generalize (cost_drift H O O _ Ou); lra).
  assert (HS : 0 <= S0) by (generalize (Range _ _ Ku Ku); lra).
  cbv zeta.
  split; [unfold static_constant; positive|].
  eapply Rle_trans; [exact (any_steps S0 u u' _ i T H Printed Range Hi Ou Ku Near)|].
  pose proof (lt_0_INR _ HT) as PT.
  pose (P := Rpower (INR T)).
  assert (Pos : forall x, 0 < P x) by (intros; apply exp_pos).
  assert (Up : forall x y, x <= y -> P x <= P y) by (intros; apply Rle_Rpower; [apply (le_INR 1), HT|easy]).
  assert (One : P 0 = 1) by now apply Rpower_O.
  destruct (roots_as_powers _ PT) as [<- <-].
  fold P in Rho, Eta, Delta |- *.
  replace (INR T) with (P 1) by now apply Rpower_1.
  unfold static_constant.
  set (g := INR (dim c) * _).
  assert (Hg : 0 <= g) by (unfold g; positive).
  assert (B0 : 0 <= beta c D M V 1) by (unfold beta; generalize (delta_pos H); intros; positive).
  assert (B1 : beta c D M V 1 <= g * P b).
  { replace (beta c D M V 1) with (g * P b - 2 * INR (dim c) * M * (P b - 1))
      by (unfold beta, g, P in *; rewrite Delta, Rpower_Ropp; field; apply Rgt_not_eq, Pos).
    enough (0 <= 2 * INR (dim c) * M * (P b - 1)) by lra.
    generalize (Up 0 b ltac:(lra)); intros; positive. }
  replace ((1 - rho c) / rho c) with (P r - 1)
    by (unfold P in *; rewrite Rho, Rpower_Ropp; field; apply Rgt_not_eq, Pos).
  replace (S0 / eta c) with (S0 * P e) by (unfold P in *; rewrite Eta, Rpower_Ropp; field; apply Rgt_not_eq, Pos).
  replace (sqrt (INR (size c)) * (1 + s) / (1 - s)) with (sqrt (INR (size c)) / (1 - s) * (1 + s)) by (field; lra).
  assert (Ha : 0 <= sqrt (INR (size c)) / (1 - s)) by positive.
  set (al := _ / (1 - s)) in *.
  set (be := beta _ _ _ _ _) in *.
  rewrite Eta, Delta.
  clearbody al be g.
  clear Rho Eta Delta.
  assert (Odds : 0 <= P r - 1 <= P r) by (generalize (Up 0 r ltac:(lra)); lra).
  apply Rle_trans with (2 * M * (P (- b) * P 1) + 3 * M * (8 / 3 * D * P (3 / 4)
    + (al * (1 + s) + 1) * g * (P (- e) * P b * P (3 / 2)) + al * g / 2 * (P (- e) * P b * P 1)) + M * D * P 0
    + S0 * P e + g * g / 4 * (P (- e) * P b * P b * P 1) + g * D * (P r * P b)
    + g * g / 2 * (P r * P (- e) * P b * P b * P 1) + M * B * (P (- b) * P 1)).
  - apply Rle_trans with (2 * P (- b) * M * P 1 + 3 * M * (8 / 3 * D * P (3 / 4)
      + P (- e) * (al * (1 + s) + 1) * (g * P b) * P (3 / 2) + P (- e) * al * (g * P b) * P 1 / 2) + M * D + S0 * P e
      + P (- e) * (g * P b) * (g * P b) * P 1 / 4 + P r * (g * P b * D + P (- e) * (g * P b) * (g * P b) * P 1 / 2)
      + M * P 1 * (B * P (- b))); [|rewrite One; lra].
    destruct Odds.
    generalize (Pos (- e)) (Pos 1) (Pos (3 / 2)) (Pos (3 / 4)); intros.
    clear Powers.
    repeat first [apply Rle_refl | assumption | apply Rplus_le_compat
      | apply Rmult_le_compat; [solve [positive]|solve [positive]| |]].
  - assert (Add : forall x y, P x * P y = P (x + y)) by (intros; symmetry; apply Rpower_plus).
    rewrite !Add.
    apply Rle_trans with (2 * M * P z + 3 * M * (8 / 3 * D * P z + (al * (1 + s) + 1) * g * P z + al * g / 2 * P z)
      + M * D * P z + S0 * P z + g * g / 4 * P z + g * D * P z + g * g / 2 * P z + M * B * P z); [|lra].
    repeat first [apply Up; lra | apply Rplus_le_compat | apply Rmult_le_compat_l; [solve [positive]|]].
Qed.

Theorem static_rate : static_rate_statement.
Proof.
  intros X Draw c Om K s D M V E v S0 B u y D_T i T H (Printed & Rho & Eta & Delta) Range Hu Ky HB Near Hi HT.
  destruct (static_order _ _ _ (9 / 10) H Printed Range Rho Eta Delta Hu Ky HB Near Hi HT) as [Pos Bound]; [lra|].
  split; [easy|].
  eapply Rle_trans, Rmult_le_compat_l; [exact Bound|easy|].
  assert (Powers : forall x, 0 < Rpower (INR T) x) by (intros; apply exp_pos).
  generalize (Powers (9 / 10)) (Powers (7 / 10)) (sqrt_pos D_T).
  clear; nra.
Qed.

Theorem static_tuned_rate : static_tuned_rate_statement.
Proof.
  intros X Draw c Om K s D M V E v S0 B u y i T H Printed Rho Eta Delta Range Hu Ky HB Near Hi HT.
  apply (static_order _ _ _ (5 / 6) H Printed Range Rho Eta Delta Hu Ky HB Near Hi HT); lra.
Qed.

Theorem static_regret : static_regret_statement.
Proof.
  intros X Draw c Om K s D M V E v S0 u i T H Printed Range Ku Hi HT%lt_0_INR.
  cbv zeta.
  destruct (roots_as_powers _ HT) as [-> ->].
  eapply Rle_trans.
  - apply (any_steps S0 u u 0 i T H Printed Range Hi (K_inside H u Ku) Ku).
    apply norm_le; inner.
  - unfold beta.
    lra.
Qed.
