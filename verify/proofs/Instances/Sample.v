(* A run at any steps that meets the standing hypotheses: two agents on a square in the plane, whose cost is the first
   coordinate in the first round, and its opposite afterwards. *)
From Dpfoa Require Export Definitions.Nonvacuity Definitions.Steps Library.Standing Library.OneInput Library.Circle.

Notation Plane := (Euclid 2).
Definition pair (x y : R) : Plane := fun k => match k with O => x | _ => y end.
Definition square r (x : Plane) := interval r (x 0%nat) /\ interval r (x 1%nat).
Definition corner r (t i : nat) (g : Plane) : Plane := fun k => if Rlt_dec (g k) 0 then r else - r.
Definition tilt (t : nat) := match t with O => 1 | _ => -1 end.
Definition sample rho eta delta sigma kappa : Setup R Plane := {|
  size := 2; dim := 2; weight _ _ := / INR 2; rho := rho; eta := eta; delta := delta; sigma := sigma; kappa := kappa;
  lmo := corner (1 - delta); start _ := pair 0 0; cost t _ (u : Plane) := tilt t * u 0%nat |}.

(* A draw is an angle, along which both agents explore, and a fair coin for a noise. *)
Definition toss (F : R * bool -> R) := circle (fun x => / 2 * (F (x, true) + F (x, false))).
Definition heading (o : R * bool) (i : nat) := at_angle (fst o).
Definition east := (0, true).

Lemma toss_expectation : expectation always toss.
Proof.
  unfold toss.
  split; [intros; linear circle_expectation; lra..|].
  intros f [B Bounded] Positive.
  apply (E_pos circle_expectation); [exists B|]; intros x _.
  - generalize (Bounded (x, true) I) (Bounded (x, false) I); lra.
  - generalize (Positive (x, true) I) (Positive (x, false) I); lra.
Qed.

Lemma toss_uniform i : uniform toss (fun o => heading o i).
Proof.
  split; [intros; apply at_angle_unit|].
  intros Q L F Keeps Lipschitz.
  unfold toss, heading; cbn [fst].
  linear circle_expectation.
  now rewrite (invariant _ _ circle_uniform Q L F).
Qed.

Lemma heading_unit o i : norm (heading o i) <= 1.
Proof. apply norm_le; [|unfold heading; rewrite at_angle_unit]; lra. Qed.

Lemma plane_dimension : dimension Plane 2.
Proof.
  split; [lia|].
  exists (fun i => match i with O => pair 1 0 | _ => pair 0 1 end).
  split; [intros [|i] _|intros x]; simpl; lra.
Qed.

Lemma square_around (x : Plane) b : norm x <= b -> square b x.
Proof.
  intros Short.
  generalize (bound_pos _ _ Short) (sq_le _ _ Short).
  unfold square, interval; simpl.
  intros; repeat split; nra.
Qed.

Lemma square_within (x : Plane) : square 2 x -> norm x <= 3.
Proof.
  intros [[] []].
  apply norm_le; simpl; nra.
Qed.

Lemma square_convex r : convex (square r).
Proof. intros x y t [] [] Ht; split; now apply interval_convex. Qed.

Lemma square_closed r : closed (square r).
Proof.
  intros y Near.
  split; apply interval_closed; intros e He; destruct (Near e He) as (x & [] & []%square_around);
    [exists (x 0%nat)|exists (x 1%nat)]; (split; [|apply norm_line_le]; assumption).
Qed.

Lemma first_coordinate (x : Plane) : - norm x <= x 0%nat <= norm x.
Proof. apply (square_around x), Rle_refl. Qed.

(* [coordinates] proves what is linear in the coordinates. *)
Ltac coordinates := unfold square, interval in *; simpl in *; lra.

Section Sample.
  Variables (rh et dl : R) (sg : nat -> R) (kp : option R).
  Hypothesis Hdelta : 0 < dl <= 1.

  (* It has s = 0, D = 3, M = 1 and V = 2. *)
  Lemma sample_standing : 0 < rh <= 1 -> 0 < et ->
    standing (sample rh et dl sg kp) (square 1) (square (1 - dl)) 0 3 1 2 toss heading.
  Proof.
    intros Hrho Heta.
    split; auto using plane_dimension, square_closed, toss_expectation, toss_uniform.
    split; auto using square_convex; try (simpl; lra).
    - apply (complete_mixing 2); lia.
    - intros; coordinates.
    - intros x y [[] []] [[] []]%square_around.
      unfold square, interval; simpl.
      repeat split; nra.
    - intros; apply square_within; coordinates.
    - intros; coordinates.
    - intros t i g.
      split; simpl; unfold corner; destruct (Rlt_dec _ _); coordinates.
    - intros t i g x [[] []].
      rewrite !plane_dot.
      apply Rplus_le_compat; simpl; unfold corner; destruct (Rlt_dec _ _); nra.
    - intros t j x y l _ _ _; coordinates.
    - intros t j x y _ _.
      generalize (first_coordinate (x -v y)).
      destruct t; coordinates.
    - intros [|t] j x Hx; coordinates.
  Qed.

  (* And L = 3 and r = 1. *)
  Lemma sample_geometry : geometry (sample rh et dl sg kp) (square 1) (square (1 - dl)) 3 3 1.
  Proof.
    split; try lra; try (intros; apply square_within; coordinates).
    exists (pair 0 0).
    split; [coordinates|].
    intros x [[] []].
    unfold square, interval; simpl.
    repeat split; nra.
  Qed.
End Sample.

Lemma origin_inside r : 0 <= r -> square r (pair 0 0).
Proof. coordinates. Qed.

Lemma origin_norm : norm (pair 0 0) = 0.
Proof. apply Rle_antisym; [apply norm_le; simpl; lra|apply norm_pos]. Qed.

(* A comparator that moves once. *)
Definition hop (t : nat) := match t with O => pair (-1) 0 | _ => pair (/ 2) 0 end.
Lemma hop_inside t : square 1 (hop t).
Proof. destruct t; coordinates. Qed.

Lemma hop_path T : path_length hop T <= 2.
Proof.
  unfold path_length.
  induction (T - 1)%nat as [|[|k] IH]; cbn [sum] in *; [lra| |].
  - rewrite Rplus_0_l.
    apply norm_le; simpl; lra.
  - enough (norm (hop (S (S k)) -v hop (S k)) <= 0) by lra.
    apply norm_le; simpl; lra.
Qed.

Lemma power_range N e : 0 <= e -> 0 < Rpower (INR (S N)) (- e) <= 1.
Proof.
  intros He.
  pose proof (le_INR 1 (S N) ltac:(lia) : 1 <= _).
  split; [apply exp_pos|].
  rewrite <- (Rpower_O (INR (S N))) by lra.
  apply Rle_Rpower; lra.
Qed.

(* [meets] checks each hypothesis that is a fact of the sample or plain arithmetic, and leaves the others. *)
Create HintDb sample.
Global Hint Resolve toss_expectation toss_uniform heading_unit plane_dimension square_convex origin_inside hop_inside
  hop_path reach_first reach_next : sample.
Global Hint Extern 2 (_ <= _) => lra : sample.
Global Hint Extern 2 (_ < _) => lra : sample.
Global Hint Extern 2 (_ < _)%nat => simpl; lia : sample.
Global Hint Extern 2 (_ <= _)%nat => simpl; lia : sample.
Ltac meets := repeat match goal with |- _ /\ _ => split end; auto with sample.

(* A run whose draws are all the same. *)
Fixpoint eastward c t :=
  match t with O => first_state (exact Plane) c | S k => next c heading k (eastward c k) east end.
Lemma eastward_reached c t : reached c heading t (eastward c t).
Proof. induction t; now constructor. Qed.
Global Hint Resolve eastward_reached : sample.

(* A preset's pace k, and the delta that it takes where the inradius is 1. *)
Lemma pace_range x e : let k := Rmin 1 (Rpower x e) in 0 < k <= 1 /\ 0 < Rmin k (1 / 2) <= 1.
Proof.
  assert (0 < Rpower x e) by apply exp_pos.
  unfold Rmin.
  destruct (Rle_dec 1 _); destruct (Rle_dec _ _); lra.
Qed.
