(* (29): the square of y - rho z is not negative. *)
From Dpfoa Require Import Statements.Paper.Estimate Library.InnerProducts.

Theorem eq_29 : eq_29_statement.
Proof.
  intros X rho y z Hrho.
  unfold young_bound.
  apply (Rmult_le_reg_l (2 * rho)); [lra|].
  replace (2 * rho * (_ + _)) with (rho * rho * dot z z + dot y y) by (rewrite <- !norm_sq; field; lra).
  generalize (dot_pos _ (y -v rho *v z)).
  inner.
Qed.
