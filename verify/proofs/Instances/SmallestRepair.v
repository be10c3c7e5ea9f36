(* The instance of the smallest repair, at the steps for each horizon. *)
From Dpfoa Require Import Statements.SmallestRepair Instances.Guaranteed Library.Steady.

Example smallest_repair_instance : nonvacuous smallest_repair_statement.
Proof.
  exists O; intros N _.
  pose (guess := Rpower (INR (S N)) (3 / 5)).
  destruct (gradient_exists Plane 2 plane_dimension) as [gradient Gradient].
  with_guess N guess.
  pose (c := preset N guess).
  exists (fun t j w => gradient (slope toss (fun o => heading o j) 2 (delta c) (cost c t j) w)), guess, hop, O.
  meets; unfold guess; lra.
Qed.
