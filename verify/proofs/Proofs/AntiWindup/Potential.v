(* Step 4. The work is in Library/Potential.v. *)
From Dpfoa Require Export Proofs.AntiWindup.Context.

Theorem anti_windup_potential : anti_windup_potential_statement.
Proof.
  intros X K proj D L z z' u u' Proj Diameter Radius Ku.
  change (potential proj) with (Phi proj).
  cbv zeta.
  split; [reflexivity|].
  generalize (step_4a K proj Proj z u Ku) (step_4b K proj Proj z z' u) (step_4c proj z u u')
    (step_4d K proj Proj D Diameter L u Radius Ku).
  lra.
Qed.
