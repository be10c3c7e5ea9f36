(* The instances of the counterexamples: two agents who start at 0, on the set as printed. *)
From Dpfoa Require Import Definitions.Nonvacuity Statements.Theorem_III_1 Library.Basics Library.OneInput.

Definition far_end (t i : nat) (g : R) := if Rlt_dec g 0 then 1 else -1.
Definition halves (i j : nat) := / INR 2.

Lemma halves_mixing : mixing 2 halves 0.
Proof. apply (complete_mixing 2); lia. Qed.

Lemma far_end_admissible : admissible 1 far_end (fun _ => 0).
Proof.
  unfold admissible, interval, far_end.
  repeat split; intros; try destruct (Rlt_dec g 0); simpl in *; nra.
Qed.

Lemma long_enough N : (2 ^ 14 <= N)%nat -> 16384 <= INR (S N).
Proof.
  intros Long%le_INR.
  rewrite pow_INR in Long.
  rewrite S_INR.
  simpl in Long.
  lra.
Qed.

Ltac on_interval := exists (2 ^ 14)%nat; intros N Long%long_enough; exists 2%nat, halves, 0, 1, far_end, (fun _ => 0).
(* The last hypothesis is on the constant C, which may be 0. *)
Ltac meets :=
  repeat match goal with |- _ /\ _ => split end; auto using halves_mixing, far_end_admissible; try lra;
  exists 0; rewrite Rmult_0_r; split; [apply exp_pos|easy].

Example wave_regret_instance : nonvacuous wave_regret_statement.
Proof. on_interval; exists (/ 2), 1, (/ 2), (Some 1), O, (fun _ => 0); meets. Qed.

Example theorem_III_1_false_instance : nonvacuous theorem_III_1_false_statement.
Proof.
  on_interval; exists (Rpower (INR (S N)) (- (3 / 4))), O, (fun _ => 0).
  assert (0 < Rpower (INR (S N)) (- (3 / 4))) by apply exp_pos.
  meets.
Qed.

Example one_sequence_instance : nonvacuous one_sequence_statement.
Proof. on_interval; exists 1, O, (fun _ => 0); meets. Qed.
