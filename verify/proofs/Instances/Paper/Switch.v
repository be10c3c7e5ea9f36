(* This statement says that a horizon exists, so its instance is the one that its proof finds. *)
From Dpfoa Require Import Definitions.Nonvacuity Statements.Paper.Switch Instances.Counterexamples.
From Dpfoa Require Import Proofs.Paper.Proposition_III_3_false.

Example proposition_III_3_false_instance : nonvacuous proposition_III_3_false_statement.
Proof.
  exists O; intros N _.
  exists 2%nat, halves, 0, far_end, (fun _ => 0), N.
  split; [apply halves_mixing|].
  split; [apply far_end_admissible|].
  destruct (proposition_III_3_false _ _ _ _ _ N halves_mixing far_end_admissible) as (T & best & grad & Found).
  exists T, best, grad.
  split; [exact Found|].
  destruct Found as (_ & _ & _ & _ & _ & _ & _ & draws & Above).
  split; [now exists O|].
  split; exists draws; [easy|].
  split; [exact Above|].
  exists 0.
  unfold interval.
  lra.
Qed.
