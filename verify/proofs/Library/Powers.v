(* Quotients and fractional powers. *)
From Dpfoa Require Export Library.Sums.

Lemma div_pos x y : 0 <= x -> 0 < y -> 0 <= x / y.
Proof. intros; apply Rmult_le_pos; [|left; apply Rinv_0_lt_compat]; easy. Qed.

Lemma div_le x y z : 0 < y -> x <= z * y -> x / y <= z.
Proof.
  intros.
  apply (Rmult_le_reg_r y); [easy|].
  now replace (x / y * y) with x by (field; lra).
Qed.

(* [positive] proves that a sum of products and quotients is not negative. *)
Ltac positive := repeat first [assumption | lra | apply pos_INR | apply pow_le | apply Rplus_le_le_0_compat |
  apply div_pos | apply Rmult_le_pos].

(* The paper's steps are whole powers of T^(1/20). *)
Lemma power_of_root x k : 0 < x -> Rpower x (INR k / 20) = Rpower x (/ 20) ^ k.
Proof.
  intros.
  rewrite <- Rpower_pow, Rpower_mult by apply exp_pos.
  f_equal; lra.
Qed.
