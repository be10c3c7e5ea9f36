(* The uniform law on the circle exists: it is a limit of means over equally spaced angles. So the hypothesis [uniform]
   can be met in the plane, where no law on finitely many points meets it. *)
From Coq Require Import IndefiniteDescription.
From Dpfoa Require Export Library.Limit Library.Trigonometry.

Definition limit := proj1_sig (constructive_indefinite_description _ limit_exists).
Definition limit_expectation N : expectation (fun k => (N <= k)%nat) limit :=
  proj2_sig (constructive_indefinite_description _ limit_exists) N.

Lemma above_any x : exists N, x < INR N.
Proof.
  exists (Z.to_nat (Z.abs (up x))).
  rewrite INR_IZR_INZ, Znat.Z2Nat.id by lia.
  apply (Rlt_le_trans _ _ _ (proj1 (archimed x))), IZR_le.
  lia.
Qed.

Lemma limit_vanishes x B : (forall k, Rabs (x k) <= B / INR (S k)) -> limit x = 0.
Proof.
  intros Small.
  enough (Near : forall e, 0 < e -> - e <= limit x <= e)
    by (generalize (Near (limit x / 2)) (Near (- limit x / 2)); lra).
  intros e He.
  destruct (above_any (B / e)) as [N Large].
  apply (E_between (limit_expectation N)); intros k Hk%le_INR.
  apply abs_le, (Rle_trans _ _ _ (Small k)), div_le; [apply lt_0_INR; lia|].
  replace B with (e * (B / e)) by (field; lra).
  rewrite S_INR.
  apply Rmult_le_compat_l; lra.
Qed.

Definition steep_at_most L (g : R -> R) := forall x y, g x - g y <= L * Rabs (x - y).
Definition periodic h (g : R -> R) := forall x, g (x + h) = g x.

(* Within a period such a function can change only so much, and so it can nowhere change more. *)
Lemma periodic_flat L h g x y : 0 <= L -> 0 < h -> steep_at_most L g -> periodic h g -> g x - g y <= L * h.
Proof.
  intros HL Hh Steep Period.
  destruct (above_any (Rabs (x - y) / h)) as [m Far].
  assert (Within : Rabs (x - y) <= INR m * h + h).
  { replace (Rabs (x - y)) with (Rabs (x - y) / h * h) by (field; lra).
    nra. }
  clear Far.
  revert x y Within.
  induction m as [|m IH]; intros x y Within.
  - apply (Rle_trans _ _ _ (Steep x y)), Rmult_le_compat_l; simpl in *; lra.
  - apply abs_le in Within.
    rewrite S_INR in Within.
    pose proof (Rmult_le_pos _ h (pos_INR m) ltac:(lra)).
    destruct (Rle_dec x y); [rewrite <- (Period x)|rewrite <- (Period y)]; apply IH, abs_le; lra.
Qed.

Definition spaced k (g : R -> R) := mean (S k) (fun j => g (INR j * (2 * PI / INR (S k)))).
Definition around g := limit (fun k => spaced k g).

Lemma around_expectation : expectation always around.
Proof.
  pose proof (limit_expectation 0) as Limit.
  unfold around, spaced.
  split; intros.
  - rewrite <- (E_add Limit); apply (E_ext Limit); intros; apply mean_add.
  - rewrite <- (E_scal Limit); apply (E_ext Limit); intros; apply mean_scal.
  - rewrite <- (E_const Limit c) at 1; apply (E_ext Limit); intros; apply mean_const; lia.
  - destruct H as [B Bounded].
    apply (E_pos Limit); [exists B|]; intros k _; [apply mean_between; [lia|now intros; apply Bounded]|].
    apply Rmult_le_pos; [left; apply Rinv_0_lt_compat, lt_0_INR; lia|].
    apply sum_pos; now intros; apply H0.
Qed.

(* Turning by the spacing only renumbers the angles. *)
Lemma around_turned L g turn : 0 <= L -> steep_at_most L g -> periodic (2 * PI) g ->
  around (fun x => g (turn + x)) = around g.
Proof.
  intros HL Steep Period.
  enough (around (fun x => g (turn + x)) - around g = 0) by lra.
  unfold around.
  rewrite <- (E_sub (limit_expectation 0)).
  apply (limit_vanishes _ (L * (2 * PI))); intros k.
  pose proof (lt_0_INR (S k) ltac:(lia)) as Count.
  set (h := 2 * PI / INR (S k)).
  pose (turned x := spaced k (fun y => g (x + y))).
  assert (Flat : forall x y, turned x - turned y <= L * h).
  { intros x y.
    apply periodic_flat; [easy|apply Rdiv_lt_0_compat; generalize PI_RGT_0; lra|..]; unfold turned, spaced; fold h.
    - intros u v.
      rewrite <- mean_sub.
      apply mean_le; [lia|intros j _].
      replace (u - v) with (u + INR j * h - (v + INR j * h)) by ring.
      apply Steep.
    - intros u.
      apply (f_equal (Rmult _)).
      assert (Shift : forall m, sum m (fun j => g (u + h + INR j * h))
        = sum m (fun j => g (u + INR j * h)) + g (u + INR m * h) - g (u + 0 * h)).
      { induction m as [|m IH]; cbn [sum]; [simpl; ring|].
        replace (u + INR (S m) * h) with (u + h + INR m * h) by (rewrite S_INR; ring).
        lra. }
      rewrite Shift, <- (Period (u + 0 * h)).
      replace (u + INR (S k) * h) with (u + 0 * h + 2 * PI) by (unfold h; field; lra).
      ring. }
  replace (spaced k g) with (turned 0) by (apply mean_ext; intros; now rewrite Rplus_0_l).
  apply abs_le.
  generalize (Flat turn 0) (Flat 0 turn).
  unfold h, turned.
  lra.
Qed.

Definition at_angle x : Euclid 2 := fun k => match k with O => cos x | _ => sin x end.

Lemma plane_dot (x y : Euclid 2) : dot x y = x 0%nat * y 0%nat + x 1%nat * y 1%nat.
Proof. simpl; ring. Qed.

Lemma at_angle_unit x : dot (at_angle x) (at_angle x) = 1.
Proof. generalize (on_circle x); simpl; lra. Qed.

Lemma unit_has_angle a b : a * a + b * b = 1 -> exists x, cos x = a /\ sin x = b.
Proof.
  intros Unit.
  assert (Range : -1 <= a <= 1) by (split; nra).
  assert (Sine : sin (acos a) = Rabs b).
  { rewrite sin_acos, <- sqrt_Rsqr_abs by easy.
    f_equal; unfold Rsqr; lra. }
  unfold Rabs in Sine.
  destruct (Rcase_abs b); [exists (- acos a); rewrite cos_neg, sin_neg|exists (acos a)]; rewrite cos_acos by easy; lra.
Qed.

(* An orthogonal map of the plane turns the circle, after a reflection or not. *)
Lemma orthogonal_turns (Q : Euclid 2 -> Euclid 2) : (forall x y, dot (Q x) (Q y) = dot x y) ->
  exists turn side, (side = 1 \/ side = -1) /\
    forall x, Q (at_angle x) 0%nat = cos (turn + side * x) /\ Q (at_angle x) 1%nat = sin (turn + side * x).
Proof.
  intros Keeps.
  assert (Products : forall x y,
    Q (at_angle x) 0%nat * Q (at_angle y) 0%nat + Q (at_angle x) 1%nat * Q (at_angle y) 1%nat
    = cos x * cos y + sin x * sin y) by (intros; now rewrite <- plane_dot, Keeps, plane_dot).
  generalize (Products 0 0) (Products (PI / 2) (PI / 2)) (Products 0 (PI / 2)) (fun x => Products x 0)
    (fun x => Products x (PI / 2)).
  rewrite cos_0, sin_0, cos_PI2, sin_PI2.
  generalize (Q (at_angle 0) 0%nat) (Q (at_angle 0) 1%nat) (Q (at_angle (PI / 2)) 0%nat) (Q (at_angle (PI / 2)) 1%nat).
  clear Keeps Products.
  intros a b c d First Second Across Along_first Along_second.
  assert (Unit : a * a + b * b = 1) by lra.
  (* A vector is the sum of its parts along (a, b) and across it. *)
  assert (Parts : forall p q,
    p = a * (p * a + q * b) - b * (q * a - p * b) /\ q = b * (p * a + q * b) + a * (q * a - p * b)).
  { intros p q.
    generalize (f_equal (Rmult p) Unit) (f_equal (Rmult q) Unit).
    lra. }
  pose (side := d * a - c * b).
  assert (Turned : c = - b * side /\ d = a * side).
  { generalize (Parts c d).
    replace (c * a + d * b) with 0 by lra.
    fold side.
    lra. }
  clearbody side.
  destruct Turned as [-> ->].
  assert (Side : side = 1 \/ side = -1).
  { assert (Square : (side - 1) * (side + 1) = 0) by (generalize (f_equal (Rmult (side * side)) Unit); lra).
    apply Rmult_integral in Square.
    lra. }
  destruct (unit_has_angle a b Unit) as (turn & Cosine & Sine).
  exists turn, side; split; [easy|intros x].
  rewrite cos_plus, sin_plus, Cosine, Sine.
  generalize (Parts (Q (at_angle x) 0%nat) (Q (at_angle x) 1%nat)).
  replace (_ * a + _ * b) with (cos x) by (generalize (Along_first x); lra).
  replace (_ * a - _ * b) with (side * sin x) by (generalize (Along_second x); destruct Side; subst side; lra).
  destruct Side as [->| ->]; [rewrite !Rmult_1_l|replace (-1 * x) with (- x) by ring; rewrite cos_neg, sin_neg]; lra.
Qed.

(* A draw is an angle. Taking each with its opposite makes the law symmetric under reflections too. *)
Definition circle (F : R -> R) := / 2 * (around F + around (fun x => F (- x))).

Theorem circle_expectation : expectation always circle.
Proof.
  unfold circle.
  split; [intros; linear around_expectation; lra..|].
  intros f [B Bounded] Positive.
  enough (0 <= around f /\ 0 <= around (fun x => f (- x))) by lra.
  split; apply (E_pos around_expectation); try exists B; auto.
Qed.

Lemma circle_turned L g turn side : 0 <= L -> steep_at_most L g -> periodic (2 * PI) g -> side = 1 \/ side = -1 ->
  circle (fun x => g (turn + side * x)) = circle g.
Proof.
  intros HL Steep Period Side.
  unfold circle.
  rewrite <- (around_turned L g turn), <- (around_turned L (fun x => g (- x)) (- turn)); try easy.
  - destruct Side as [->| ->]; [|rewrite Rplus_comm];
      apply (f_equal (Rmult _)), (f_equal2 Rplus); apply (E_ext around_expectation); intros; f_equal; ring.
  - intros x y.
    rewrite Rabs_minus_sym.
    replace (y - x) with (- x - - y) by ring.
    apply Steep.
  - intros x.
    rewrite <- Period.
    f_equal; ring.
Qed.

Theorem circle_uniform : uniform circle at_angle.
Proof.
  split; [exact at_angle_unit|].
  intros Q L F Keeps Lipschitz.
  assert (Near : forall x y b, dot x x = 1 -> dot y y = 1 -> 0 <= b -> dot (x -v y) (x -v y) <= b * b ->
    F x - F y <= Rabs L * b).
  { intros x y b Hx Hy Hb Close%norm_le; [|easy].
    eapply Rle_trans; [apply Lipschitz; apply norm_le; lra|].
    generalize (Rle_abs L) (Rabs_pos L) (norm_pos (x -v y)).
    clear - Close.
    nra. }
  assert (Same : forall (x : Euclid 2) y, dot x x = 1 -> x 0%nat = cos y /\ x 1%nat = sin y -> F x = F (at_angle y)).
  { intros x y Hx [Cosine Sine].
    enough (F x - F (at_angle y) <= Rabs L * 0 /\ F (at_angle y) - F x <= Rabs L * 0) by lra.
    split; apply Near; auto using at_angle_unit; simpl; rewrite ?Cosine, ?Sine; lra. }
  destruct (orthogonal_turns Q Keeps) as (turn & side & Side & Turns).
  rewrite <- (circle_turned (Rabs L) (fun x => F (at_angle x)) turn side (Rabs_pos L)); [| | |easy].
  - apply (E_ext circle_expectation); intros x _.
    apply Same, Turns.
    rewrite Keeps.
    apply at_angle_unit.
  - intros x y.
    apply Near; auto using at_angle_unit, Rabs_pos.
    generalize (chord_le_arc x y) (pow2_abs (x - y)).
    simpl.
    lra.
  - intros x.
    apply Same; [apply at_angle_unit|].
    simpl.
    rewrite cos_plus, sin_plus, cos_2PI, sin_2PI.
    lra.
Qed.
