(* The instances that need the condition of Lemma III.5, which Remark III.1 supplies. *)
From Dpfoa Require Import Statements.Paper.Consensus Proofs.Paper.Lemma_III_5 Instances.Paper.Run.

Lemma run_small_eta N best : algorithm_1 (run N) K 0 3 best -> estimates_within (run N) directions 24 ->
  small_eta (run N) 0 3 best directions 24 1 (S N).
Proof. intros Algorithm Within t Ht; apply (remark_III_1 _ _ K _ _ _ _ _ _ _ (S N)); meets. Qed.
Local Hint Resolve run_small_eta : sample.

Example lemma_III_5_corrected_instance : nonvacuous lemma_III_5_corrected_statement.
Proof. on_path; exists 24, 1%nat; meets; coordinates. Qed.

Example proposition_III_1_corrected_instance : nonvacuous proposition_III_1_corrected_statement.
Proof. on_path; exists 24, 1%nat; meets. Qed.
