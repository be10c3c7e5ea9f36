(* The instances of the `guaranteed` preset, at the steps for each horizon. *)
From Dpfoa Require Export Statements.Guaranteed.Plant Statements.Guaranteed.Limits Instances.Sample.

Definition preset N guess := let k := guaranteed_pace (S N) guess in
  sample 1 (k ^ 3) (Rmin k (1 / 2)) (fun _ => k ^ 2) (Some (k ^ 3)).

Lemma preset_meets N guess : let c := preset N guess in let K := square (1 - delta c) in
  standing c (square 1) K 0 3 1 2 toss heading /\ geometry c (square 1) K 3 3 1 /\
  guaranteed_steps c 1 (guaranteed_pace (S N) guess).
Proof.
  destruct (pace_range ((1 + guess) / INR (S N)) (/ 4)) as [Pace Delta].
  split; [apply sample_standing; [easy|lra|now apply pow_lt]|].
  split; [now apply sample_geometry|easy].
Qed.

(* It gives a statement's first variables, up to v, their values. *)
Ltac with_guess N guess :=
  destruct (preset_meets N guess) as (? & ? & ?);
  exists (R * bool)%type, (preset N guess), (square 1), (square (1 - delta (preset N guess))), 0, 3, 1, 2, 3, 1, toss,
    heading.
Ltac on_preset := exists O; intros N _; with_guess N 0; exists 0, hop, 2, O.

Example guaranteed_rate_instance : nonvacuous guaranteed_rate_statement.
Proof. on_preset; meets. Qed.

Lemma ceiling x : 0 <= x -> exists B, INR B - 1 < x <= INR B.
Proof.
  intros Hx.
  destruct (above_any x) as [B Above%Rlt_le].
  induction B as [|B IH]; [exists O; simpl in *; lra|].
  destruct (Rle_dec x (INR B)); [auto|].
  exists (S B).
  rewrite S_INR in *.
  lra.
Qed.

Example guaranteed_few_messages_instance : nonvacuous guaranteed_few_messages_statement.
Proof.
  on_preset.
  destruct (ceiling (/ guaranteed_pace (S N) 0 ^ 2)) as [B Block].
  - left; apply Rinv_0_lt_compat, pow_lt, (pace_range _ _).
  - exists B; meets.
Qed.

(* Each agent's output lags behind its input, and its cost is read from the output, with a noise of +1 or -1. *)
Definition lagging (u : nat -> Plane) (y : nat -> R) j := (y j + u j 0%nat) / 2.
Definition meter t (i : nat) (_ : Plane) (y : nat -> R) := tilt t * y i.
Definition coin (o : R * bool) := if snd o then 1 else -1.

Lemma coin_fair j : fair toss (fun o => heading o j) 1 1 (fun o => coin o).
Proof.
  unfold toss, coin, heading.
  split; [intros [x []]; apply abs_le; simpl; lra|].
  cbn [fst snd].
  split; intros; linear circle_expectation; lra.
Qed.
Local Hint Resolve coin_fair : sample.

Lemma lagging_settles N :
  settles (preset N 0) (square 1) (fun y => forall j, (j < 2)%nat -> -1 <= y j <= 1) lagging meter 2 (/ 2).
Proof.
  split; [lra| |].
  - intros u y Hu Hy j Hj.
    generalize (Hu j Hj) (Hy j Hj).
    unfold lagging.
    coordinates.
  - intros u y t i H Hu Hy Hi.
    unfold meter.
    replace (Nat.iter H _ y i) with (u i 0%nat + (/ 2) ^ H * (y i - u i 0%nat)).
    + apply abs_le.
      generalize (proj1 (Hu i Hi)) (Hy i Hi) (pow_lt (/ 2) H ltac:(lra)).
      unfold interval.
      destruct t; simpl; nra.
    + induction H as [|H IH]; simpl in *; [lra|].
      unfold lagging at 1.
      rewrite <- IH.
      field.
Qed.

Example guaranteed_plant_instance : nonvacuous guaranteed_plant_statement.
Proof.
  on_preset.
  destruct (pow_lt_1_zero (/ 2) ltac:(rewrite Rabs_pos_eq; lra) (/ sqrt (INR (S N)))) as [hold Settled].
  { apply Rinv_0_lt_compat, sqrt_lt_R0, lt_0_INR; lia. }
  specialize (Settled (S hold) ltac:(lia)).
  pose proof (Rle_abs ((/ 2) ^ S hold)).
  exists (S hold), (nat -> R), (fun y => forall j, (j < 2)%nat -> -1 <= y j <= 1), lagging, meter, 2, (/ 2),
    (fun _ => 0), (fun _ o _ => coin o), 1, 1, (fun _ => 1), 1.
  meets; [apply lagging_settles|now left].
Qed.

(* A noise of size 1, and as much bias as is allowed. *)
Example guaranteed_measurements_instance : nonvacuous guaranteed_measurements_statement.
Proof.
  on_preset.
  exists unit, tt, (fun _ y _ _ => y),
    (fun t _ u o j => cost (preset N 0) t j (u j) + coin o + guaranteed_pace (S N) 0 ^ 2),
    (fun _ _ o _ => coin o), 1, 1, 1.
  meets.
  intros t x j _ _.
  split; [apply coin_fair|intros o].
  apply abs_le.
  generalize (pow2_ge_0 (guaranteed_pace (S N) 0)).
  lra.
Qed.

(* The first coordinate must stay below 1/2, which binds from the second round on. *)
Definition cap (t j l : nat) (u : Plane) := u 0%nat - / 2.

Lemma cap_slater N : slater (preset N 0) 1 cap (square 1) 1 0 1.
Proof.
  unfold cap.
  split; [lra|intros t j l x y k _ _ _; coordinates| |intros; apply abs_le; lra|].
  - intros t j l x y _ _.
    generalize (first_coordinate (x -v y)).
    coordinates.
  - exists (hop 0).
    split; [apply hop_inside|intros j l _ _; coordinates].
Qed.

Lemma cap_optimum N t : constrained_optimum (preset N 0) 1 cap (square 1) t (hop t).
Proof.
  unfold cap.
  split; [apply hop_inside|].
  split; [intros j l _ _; destruct t; coordinates|].
  intros x Inside Keeps.
  specialize (Keeps O O ltac:(simpl; lia) ltac:(lia)).
  destruct t; coordinates.
Qed.
Local Hint Resolve cap_slater cap_optimum : sample.

Example guaranteed_limits_instance : nonvacuous guaranteed_limits_statement.
Proof. on_preset; exists 1%nat, cap, 1, 0, 1; meets; unfold least_penalty; simpl; lra. Qed.

Example any_exact_penalty_instance : nonvacuous any_exact_penalty_statement.
Proof. on_preset; exists 1%nat, cap, 1, 0, 1, 7; meets; unfold least_penalty; simpl; lra. Qed.
