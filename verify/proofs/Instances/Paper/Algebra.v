(* The instances of the paper's lemmas that need no run. *)
From Dpfoa Require Import Definitions.Nonvacuity Statements.Paper.Estimate Statements.Paper.Consensus.
From Dpfoa Require Import Statements.Paper.Leader Statements.Paper.Smoothing Library.Sums.

Example eq_28_expansion_corrected_instance : nonvacuous eq_28_expansion_corrected_statement.
Proof. exists O; intros N _; now exists (/ 2), INR, INR, INR, INR. Qed.

Example eq_29_instance : nonvacuous eq_29_statement.
Proof. exists O; intros N _; exists (/ 2), INR, INR; lra. Qed.

Example lemma_III_5_induction_instance : nonvacuous lemma_III_5_induction_statement.
Proof.
  exists O; intros N _.
  exists 1, 1, 4, 2.
  rewrite sqrt_1.
  unfold gap_bound.
  lra.
Qed.

Example lemma_III_6_instance : nonvacuous lemma_III_6_statement.
Proof.
  exists O; intros N _.
  exists R, (fun _ => True), (fun _ x => 2 * x), (fun x => x ^ 2), (fun t => - INR t), 1.
  repeat split.
  intros y _.
  rewrite !sum_const.
  generalize (pow2_ge_0 (y + INR t)).
  lra.
Qed.

Example lemma_II_1_one_input_instance : nonvacuous lemma_II_1_one_input_statement.
Proof.
  exists O; intros N _.
  exists Rabs.
  unshelve eexists.
  - intros a b.
    destruct (Rle_dec a b); [|apply RiemannInt_P1]; apply continuity_implies_RiemannInt; try lra; intros;
      apply Rcontinuity_abs.
  - exists 1, (/ 2), 0.
    split; [|lra].
    intros x y _ _.
    replace (norm (x -v y)) with (Rabs (x -v y)) by (symmetry; apply sqrt_Rsqr_abs).
    simpl.
    unfold Rabs.
    repeat destruct (Rcase_abs _); lra.
Qed.
