(* The instances of the paper's lemmas that take a mean over the directions. *)
From Dpfoa Require Import Statements.Paper.Smoothing Statements.Paper.Estimate Statements.Paper.Regret.
From Dpfoa Require Import Instances.Paper.Run.

Example steady_state_exists_instance : nonvacuous steady_state_exists_statement.
Proof. any_horizon; exists (R * bool)%type, (run N), (square 1), K, 0, 3, 1, 2, toss, heading; meets. Qed.

Example eq_15_instance : nonvacuous eq_15_statement.
Proof.
  any_horizon.
  exists (R * bool)%type, toss, (fun o => heading o 0), (square 1), (cost (run N) 0 0), 1, (/ 2), (pair 0 0).
  unfold ball.
  meets; apply (run_standing N).
Qed.

Example eq_14_subgradient_instance : nonvacuous eq_14_subgradient_statement.
Proof.
  any_horizon.
  exists (R * bool)%type, toss, (fun o => heading o 0), 2%nat, (square 1), (cost (run N) 0 0), 1, (/ 2),
    (pair 0 0), (pair 0 0), (hop 0).
  meets; apply (run_standing N).
Qed.

Example eq_27_unbiased_instance : nonvacuous eq_27_unbiased_statement.
Proof. at_steady_state; exists (eastward (run N) N), 1, (hop 0); meets. Qed.

Example eq_28_instance : nonvacuous eq_28_statement.
Proof. at_steady_state; exists (eastward (run N) N), 1, (hop 0); meets. Qed.

Example eq_30_instance : nonvacuous eq_30_statement.
Proof. at_steady_state; exists (eastward (run N) N), 1, (hop 0); meets. Qed.

Example eq_31_instance : nonvacuous eq_31_statement.
Proof. at_steady_state; meets. Qed.

Example eq_32_instance : nonvacuous eq_32_statement.
Proof. at_steady_state; exists (pair 0 0); meets. Qed.

Example eq_34_instance : nonvacuous eq_34_statement.
Proof. at_steady_state; meets. Qed.

Example proposition_III_2_corrected_instance : nonvacuous proposition_III_2_corrected_statement.
Proof. at_steady_state; meets. Qed.

Example eq_37_corrected_instance : nonvacuous eq_37_corrected_statement.
Proof. at_steady_state; exists draws, 24, (fun _ => pair 0 0); meets. Qed.

Example eq_38_corrected_instance : nonvacuous eq_38_corrected_statement.
Proof.
  at_steady_state.
  pose (variation j := mean_variation (run N) toss heading grad j (S N)).
  exists (fun _ => pair 0 0), (Rmax (variation O) (variation 1%nat)).
  meets.
  intros [|[|j]] Hj; [apply Rmax_l|apply Rmax_r|simpl in Hj; lia].
Qed.
