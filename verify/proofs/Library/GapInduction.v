(* The induction that bounds the Frank-Wolfe gap under the steps 1 / sqrt t. *)
From Dpfoa Require Export Library.Sums.

(* If sg = 1 / sqrt t and sg' = 1 / sqrt (t + 1), then sg' is not much smaller. *)
Lemma next_step t sg sg' : 1 <= t -> 0 < sg <= 1 -> 0 < sg' -> sg * sg * t = 1 -> sg' * sg' * (t + 1) = 1 ->
  sg * (1 - sg * sg / 2) <= sg'.
Proof.
  intros Ht Hs Hs' E1 E2.
  apply le_of_sq; [lra|].
  apply (Rmult_le_reg_r (t + 1)); [lra|].
  rewrite E2.
  replace (_ * (t + 1)) with ((sg * sg * t + sg * sg) * (1 - sg * sg / 2) ^ 2) by ring.
  rewrite E1.
  assert (Q : 0 <= sg * sg <= 1) by nra.
  revert Q.
  generalize (sg * sg).
  clear.
  intros; nra.
Qed.

(* The induction of step 1, with sg = 1/sqrt t and sg' = 1/sqrt (t+1). *)
Lemma step_1_induction t sg sg' h h' DD ee : 1 <= t -> 0 < sg <= 1 -> 0 < sg' -> sg * sg * t = 1 -> sg' * sg' * (t + 1)
  = 1 -> 0 <= DD -> 0 <= ee -> (1 - sg) * h <= (1 - sg) * (4 * DD * sg + ee * t) -> sg * ((1 - sg / 2) * h')
  <= sg * ((1 - sg) * h + sg * sg * DD) + ee / 2 -> h' <= 4 * DD * sg' + ee * (t + 1).
Proof.
  intros Ht Hs Hs' E1 E2 HD He IH Rec.
  pose proof (next_step t sg sg' Ht Hs Hs' E1 E2) as Low.
  assert (Q1 : 4 * sg - 3 * sg * sg <= 4 * sg' * (1 - sg / 2))
    by (generalize (Rmult_le_compat_r (1 - sg / 2) _ _ ltac:(lra) Low) (Rmult_le_pos (sg * sg) _ ltac:(nra)
    (pow2_ge_0 (1 - sg))); lra).
  apply (Rmult_le_reg_l (sg * (1 - sg / 2))); [nra|].
  generalize (Rmult_le_compat_l sg _ _ ltac:(lra) IH) (Rmult_le_compat_l (sg * DD) _ _ ltac:(clear - Hs HD; nra) Q1)
    (f_equal (Rmult ee) E1) (Rmult_le_pos ee (sg * (1 - sg / 2)) He ltac:(clear - Hs; nra)).
  lra.
Qed.
