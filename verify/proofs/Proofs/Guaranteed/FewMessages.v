(* Exchanging in every B-th round keeps the rate. *)
From Dpfoa Require Import Proofs.Guaranteed.Rate.

Theorem guaranteed_few_messages : guaranteed_few_messages_statement.
Proof.
  intros X Draw c Om K s D M V L r E v guess u P i T B k H Geometry Steps Guess Hu Path Hi HT Ceiling.
  pose proof (pace_range T guess) as Hk.
  pose proof (pace_large T guess HT Guess) as Large.
  fold k in Hk, Large.
  assert (K2 : 0 < k ^ 2 <= 1) by (split; nra).
  assert (HB : 1 <= k ^ 2 * INR B <= 2) by (generalize (Rinv_r (k ^ 2) ltac:(lra)); revert Ceiling K2;
    generalize (k ^ 2); clear; intros; nra).
  split.
  - pose proof (standing_expectation H) as HE.
    rewrite <- (Nat.mul_1_r T) at 1 2.
    rewrite <- (Rmult_1_l (1 + guess)).
    apply (loop_rate c Om K s D M V L r E v T guess u P i (standing_stage H Geometry) Steps HT Guess Hi Hu)
      with (noise := fun _ _ _ _ => 0) (top := 0) (H := 1%nat); rewrite ?Nat.mul_1_r; auto; try lra;
      [apply in_blocks; fold k; lra|].
    intros t x j _ _.
    repeat split; intros; [apply abs_le; lra|rewrite (E_const HE); lra|rewrite (E_scal HE); ring|apply abs_le; lra].
  - (* At most T / B <= k^2 T rounds exchange, and k^4 T <= 1 + guess. *)
    assert (B0 : (0 < B)%nat) by (destruct B; [simpl in HB; lra|lia]).
    clear Ceiling.
    pose proof (every_sum B 1 T B0 ltac:(lra)) as Q.
    pose proof (pos_INR T).
    assert (0 <= sum T (every B 1)) by (apply sum_pos; intros; unfold every; destruct (Nat.eqb _ _); lra).
    apply Rle_trans with (k ^ 2 * INR T); [generalize (Rmult_le_compat_l (k ^ 2) _ _ ltac:(lra) Q); nra|].
    apply le_of_sq; [apply sqrt_pos|].
    rewrite sqrt_sqrt by nra.
    generalize (Rmult_le_compat_l (INR T) _ _ ltac:(lra) (proj2 Large)).
    lra.
Qed.
