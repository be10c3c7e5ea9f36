(* The instance of the static rate T^(3/4), at the steps for each horizon. *)
From Dpfoa Require Import Instances.StaticRegret.

Example static_three_quarters_instance : nonvacuous static_three_quarters_statement.
Proof.
  with_powers 0 (3 / 4) (1 / 4).
  exists 0, (pair 0 0), (pair 0 0), O.
  meets.
  cbn [rho at_powers sample].
  rewrite Ropp_0.
  apply Rpower_O, lt_0_INR; lia.
Qed.
