(* The potential of the anti-windup variant's proof. *)
From Dpfoa Require Export Definitions.Setting.

(* Part (a). *)
Definition anti_windup_potential_statement := forall (X : Space) (K : X -> Prop) proj z u,
  projects K proj -> K u ->
  norm (proj z -v u) ^ 2 / 2 <= (norm (z -v u) ^ 2 - norm (z -v proj z) ^ 2) / 2.
