(* (12) and Remark II.4: where the inputs lie. *)
From Dpfoa Require Import Statements.Paper.Inputs Library.PaperExample.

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

Example eq_12_corrected_instance : satisfiable eq_12_corrected_statement.
Proof.
  on_path.
  exists 3%nat, 1%nat.
  facts.
Qed.

Theorem remark_II_4 : remark_II_4_statement.
Proof.
  intros X c Om s D best v t i Alg Unit.
  exact (w_inside Alg v t i _ Unit).
Qed.

Example remark_II_4_instance : satisfiable remark_II_4_statement.
Proof.
  exists Line, sample, (interval 1), 0, 2, sample_best, sample_path, 3%nat, 1%nat.
  facts.
  assert (Same : forall x, shrunk (interval 1) (delta sample) x <-> sample_set x).
  { intros x.
    split; [|intros Kx y; now apply sample_standing].
    intros Room.
    generalize (Room 1 ltac:(apply norm_line_le; lra)) (Room (-1) ltac:(apply norm_line_le; lra)).
    unfold sample_set, interval; simpl.
    lra. }
  destruct sample_algorithm.
  split; auto; unfold convex, minimises; setoid_rewrite Same; assumption.
Qed.
