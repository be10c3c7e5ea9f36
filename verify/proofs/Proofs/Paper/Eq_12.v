(* (12) and Remark II.4: where the inputs lie. *)
From Dpfoa Require Import Statements.Paper.Inputs Library.Steady.

Theorem eq_12_corrected : eq_12_corrected_statement.
Proof.
  intros X c K s D best v t i Alg Unit.
  split; [now apply (u_close Alg)|split; [apply (w_inside Alg)|]].
  destruct (sigma_range Alg t) as [[Pos _] _].
  rewrite w_at_next.
  set (z := lmo _ _ _ _).
  rewrite (norm_ext _ (sigma c t *v (z -v w_at c v t i))), norm_scal, Rabs_pos_eq, Rmult_comm by (lra || intros; inner).
  apply Rmult_le_compat_r; [lra|].
  apply Alg; [apply Alg|apply (w_inside Alg)].
Qed.

Theorem remark_II_4 : remark_II_4_statement.
Proof.
  intros X c Om s D best v t i Alg Unit.
  exact (w_inside Alg v t i _ Unit).
Qed.
