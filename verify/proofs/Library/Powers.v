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

Definition root4 x := sqrt (sqrt x).
Lemma root4_pow x : 0 <= x -> root4 x ^ 4 = x.
Proof.
  intros.
  change 4%nat with (2 * 2)%nat.
  unfold root4.
  now rewrite pow_mult, !pow2_sqrt by (easy || apply sqrt_pos).
Qed.

(* The sum of t^(-1/4) is at most its integral. *)
Lemma sum_root4 T : sum T (fun t => / root4 (INR (S t))) <= 4 / 3 * root4 (INR T) ^ 3.
Proof.
  induction T; [unfold root4; simpl; rewrite !sqrt_0; lra|].
  cbn [sum].
  pose proof (root4_pow _ (pos_INR T)) as Ea.
  pose proof (root4_pow _ (pos_INR (S T))) as Eb.
  rewrite S_INR in Eb at 2.
  assert (Ha : 0 <= root4 (INR T)) by apply sqrt_pos.
  assert (Hb : 0 < root4 (INR (S T))) by (apply sqrt_lt_R0, sqrt_lt_R0, lt_0_INR; lia).
  set (a := root4 (INR T)) in *.
  set (b := root4 (INR (S T))) in *.
  enough (4 / 3 * a ^ 3 + / b <= 4 / 3 * b ^ 3) by lra.
  apply (Rmult_le_reg_r b); [easy|].
  rewrite Rmult_plus_distr_r, Rinv_l by lra.
  generalize (Rmult_le_pos _ (3 * a * a + 2 * a * b + b * b) (pow2_ge_0 (a - b)) ltac:(nra)).
  lra.
Qed.

Lemma roots_as_powers x : 0 < x -> Rpower x (3 / 4) = root4 x ^ 3 /\ Rpower x (3 / 2) = x * sqrt x.
Proof.
  intros Hx.
  unfold root4.
  rewrite <- (Rpower_sqrt _ Hx), <- Rpower_sqrt, <- Rpower_pow, !Rpower_mult by apply exp_pos.
  rewrite <- (Rpower_1 _ Hx) at 4.
  rewrite <- Rpower_plus.
  split; f_equal; simpl; lra.
Qed.
