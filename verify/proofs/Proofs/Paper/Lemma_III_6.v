(* Lemma III.6, by induction on the horizon. *)
From Dpfoa Require Import Statements.Paper.Leader Library.Steady.

Theorem lemma_III_6 : lemma_III_6_statement.
Proof.
  intros X K f regulariser w u T.
  revert u.
  induction T as [|T IH]; intros u Leader Ku.
  - generalize (proj2 (Leader O (le_n _)) u Ku); simpl; lra.
  - destruct (Leader (S T) (le_n _)) as [Kw Least].
    generalize (IH _ ltac:(auto) Kw) (Least u Ku).
    rewrite !sum_sub; simpl.
    lra.
Qed.
