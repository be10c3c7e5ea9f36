(* The instances of the anti-windup theorem, and of the steps of its proof. *)
From Dpfoa Require Import Statements.AntiWindup.Steps Instances.Sample.

Definition run := sample (/ 2) (/ 4) (/ 2) (fun _ => / 2) (Some (/ 2)).
Notation K := (square (1 - / 2)).

Lemma run_meets : anti_windup run (square 1) K 0 3 1 2 3 1 toss heading (/ 2) (/ 2).
Proof. split; [apply sample_standing|apply sample_geometry|split; [easy|]..]; lra. Qed.

Lemma run_projects : exists proj, projects K proj.
Proof. exact (standing_projection run_meets). Qed.

Lemma east_unit : norm (at_angle 0) <= 1.
Proof. exact (heading_unit east O). Qed.
Local Hint Resolve run_meets east_unit : sample.

Ltac on_run :=
  exists O; intros N _;
  exists (R * bool)%type, run, (square 1), K, 0, 3, 1, 2, 3, 1, toss, heading, (/ 2), (/ 2).
Ltac projected := on_run; destruct run_projects as [proj ?]; exists proj.

Example anti_windup_estimates_instance : nonvacuous anti_windup_estimates_statement.
Proof. on_run; exists (eastward run N), (eastward run (S N)), east, O, (at_angle 0); meets. Qed.

Example anti_windup_no_windup_instance : nonvacuous anti_windup_no_windup_statement.
Proof. on_run; exists (eastward run N), O, (hop 0), (at_angle 0); meets. Qed.

Example anti_windup_consensus_instance : nonvacuous anti_windup_consensus_statement.
Proof. on_run; exists (eastward run N), east, O; meets. Qed.

Example anti_windup_potential_instance : nonvacuous anti_windup_potential_statement.
Proof.
  exists O; intros N _.
  destruct run_projects as [proj Projects].
  exists K, proj, 3, 3, (hop 0), (hop 1), (pair 0 0), (hop 1).
  meets; intros; apply square_within; coordinates.
Qed.

Example anti_windup_tracking_instance : nonvacuous anti_windup_tracking_statement.
Proof. projected; exists (eastward run), east, O; meets. Qed.

Example anti_windup_descent_instance : nonvacuous anti_windup_descent_statement.
Proof. projected; exists (eastward run N), east, (pair 0 0); meets. Qed.

Example anti_windup_comparator_instance : nonvacuous anti_windup_comparator_statement.
Proof. projected; exists hop, 2; meets. Qed.

Example anti_windup_momentum_instance : nonvacuous anti_windup_momentum_statement.
Proof. projected; exists hop, 2, (eastward run), (fun _ => east); meets. Qed.

Example anti_windup_linearisation_instance : nonvacuous anti_windup_linearisation_statement.
Proof. projected; exists (eastward run N), east, O, 1%nat, (hop 0), (hop 1); meets. Qed.

Example anti_windup_theorem_instance : nonvacuous anti_windup_theorem_statement.
Proof. on_run; exists hop, 2, O; meets. Qed.

Example anti_windup_rate_instance : nonvacuous anti_windup_rate_statement.
Proof.
  exists O; intros N _.
  pose (k := proved_pace (S N) 0).
  pose (dl := Rmin k (1 / 2)).
  assert (Range : 0 < k <= 1 /\ 0 < dl <= 1) by apply pace_range.
  exists (R * bool)%type, (sample 1 (k ^ 4) dl (fun _ => k ^ 2) (Some (k ^ 4))), (square 1), (square (1 - dl)),
    0, 3, 1, 2, 3, 1, toss, heading, 0, hop, 2, O.
  meets; [apply sample_standing; try apply pow_lt; lra|now apply sample_geometry|].
  repeat split; apply Range.
Qed.
