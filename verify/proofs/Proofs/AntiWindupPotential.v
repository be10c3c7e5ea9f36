(* The potential of the anti-windup variant's proof. *)
From Dpfoa Require Import Statements.AntiWindupPotential Library.Example.

Theorem anti_windup_potential : anti_windup_potential_statement.
Proof.
  intros X K proj z u Proj Ku.
  rewrite <- !Rsqr_pow2.
  unfold Rsqr.
  rewrite !norm_sq.
  now apply (step_4a K).
Qed.

Example anti_windup_potential_instance : satisfiable anti_windup_potential_statement.
Proof.
  exists Line, (interval 1).
  eexists.
  exists 3, 0.
  split; [apply clip_projects; lra|].
  unfold interval.
  lra.
Qed.
