(* Lemma III.6, by induction on the horizon. *)
From Dpfoa Require Import Statements.Paper.Leader Library.PaperExample.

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

Example lemma_III_6_instance : satisfiable lemma_III_6_statement.
Proof.
  exists R, (fun _ => True), (fun _ x => 2 * x), (fun x => x ^ 2), (fun t => - INR t), 1, 100%nat.
  facts.
  intros t _.
  split; [easy|].
  intros y _.
  rewrite !sum_const.
  generalize (pow2_ge_0 (y + INR t)).
  lra.
Qed.
