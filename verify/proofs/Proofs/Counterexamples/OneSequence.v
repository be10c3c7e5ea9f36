(* When the sign changes at every power of 2, the dual variable starts each block wound up for a third of it. *)
From Dpfoa Require Import Proofs.Counterexamples.Tuned.

Lemma sign_cases k : (-1) ^ k = 1 \/ (-1) ^ k = -1.
Proof. induction k; simpl; lra. Qed.

Lemma doubling_range t : -1 <= doubling t <= 1.
Proof. generalize (sign_cases (Nat.log2 (S t))); unfold doubling; lra. Qed.

(* Block k has 2^k rounds, and 2^k - 1 rounds come before it. *)
Lemma block_sign k j : (j < 2 ^ k)%nat -> doubling (2 ^ k - 1 + j) = (-1) ^ k.
Proof.
  intros Hj.
  unfold doubling.
  rewrite (Nat.log2_unique _ k); [easy|lia|simpl; lia].
Qed.

Lemma blocks_sum k : sum (2 ^ k - 1) doubling = (1 - (-1) ^ k * INR (2 ^ k)) / 3.
Proof.
  induction k as [|k IH]; [simpl; lra|].
  replace (2 ^ S k - 1)%nat with (2 ^ k - 1 + 2 ^ k)%nat by (simpl; lia).
  rewrite sum_split, IH, (sum_ext _ _ _ (block_sign k)), sum_const, Nat.pow_succ_r', mult_INR.
  simpl; lra.
Qed.

Lemma doubling_variation T : (0 < T)%nat -> sum (T - 1) (fun t => (doubling (S t) - doubling t) ^ 2) <= 8 * ln (INR T).
Proof.
  intros HT.
  assert (Flips : forall k, sum k (fun t => (doubling (S t) - doubling t) ^ 2) <= 4 * INR (Nat.log2 (S k))).
  { induction k as [|k IH]; [simpl; lra|].
    cbn [sum].
    unfold doubling at 3 4.
    destruct (Nat.log2_succ_or (S k)) as [->| ->]; [|lra].
    rewrite S_INR, <- (tech_pow_Rmult (-1)).
    destruct (sign_cases (Nat.log2 (S k))) as [->| ->]; lra. }
  eapply Rle_trans; [apply Flips|].
  replace (S (T - 1)) with T by lia.
  pose proof (le_INR _ _ (proj1 (Nat.log2_spec T HT))) as Power.
  rewrite pow_INR in Power.
  change (INR 2) with 2 in Power.
  assert (Logarithm : ln (2 ^ Nat.log2 T) <= ln (INR T)).
  { destruct Power as [Below| ->]; [|lra].
    left; apply ln_increasing; [apply pow_lt; lra|easy]. }
  rewrite ln_pow in Logarithm by lra.
  generalize (pos_INR (Nat.log2 T)) ln_lt_2.
  nra.
Qed.

Lemma log_below_power x e : e * ln x <= Rpower x e.
Proof. generalize (exp_ineq1_le (e * ln x)); unfold Rpower; lra. Qed.

(* Some block of the cost -u, of 4 L rounds, has its first quarter within the T rounds, and T is under 20 L. *)
Lemma late_block T : 10240 <= INR T ->
  exists k L, (2 ^ k = 4 * L)%nat /\ (-1) ^ k = -1 /\ 2048 <= INR L /\ (5 * L <= T < 20 * L)%nat.
Proof.
  intros Long.
  assert (Start : exists first, INR (2 ^ first) = 2048 /\ (-1) ^ (2 + first) = -1)
    by (exists 11%nat; rewrite pow_INR; simpl; lra).
  destruct Start as (first & Start & Odd).
  assert (Least : (5 * 2 ^ first <= T)%nat) by (apply INR_le; rewrite mult_INR, Start; simpl; lra).
  clear Long.
  pose proof (Nat.pow_nonzero 2 first ltac:(lia)).
  induction Least as [|T _ (k & L & Block & Sign & Large & Range)].
  - exists (2 + first)%nat, (2 ^ first)%nat.
    repeat split; first [easy|simpl; lia|lra].
  - destruct (Nat.eq_dec (S T) (20 * L)); [|exists k, L; repeat split; first [easy|lia]].
    exists (2 + k)%nat, (4 * L)%nat.
    rewrite mult_INR.
    repeat split; simpl; first [lia|lra].
Qed.

(* Take that quarter, at whose end the mean of d is still above T/85. *)
Lemma doubling_linear n A s r oracle w1 et i T :
  mixing n A s -> admissible r oracle w1 -> 0 < et -> (i < n)%nat -> 10240 <= INR T ->
  INR n * INR T / 50 <= regret (tuned n A oracle w1 doubling T et) (signs n) sign (optimum doubling) i T.
Proof.
  intros Net Adm Heta Hi Long.
  destruct (tenth_shares T (5 / 2)) as [_ Share]; [lra..|].
  destruct (late_block T Long) as (k & L & Block & Sign & Large & Low & High).
  pose proof (lt_INR _ _ High) as Near.
  rewrite mult_INR in Near.
  simpl INR in Near.
  assert (Length : INR (2 ^ k) = 4 * INR L) by (rewrite Block, mult_INR; simpl; lra).
  eapply Rle_trans,
    (tuned_regret Net Adm doubling_range Heta T ltac:(lra) i (2 ^ k - 1) L (INR T / 85) (80 * tenth T) Hi).
  - assert (Step : / root (2 ^ k - 1) <= / 90).
    { apply Rinv_le_contravar, le_sqrt; [lra..|].
      replace (S (2 ^ k - 1)) with (2 ^ k)%nat by lia.
      lra. }
    unfold Rdiv at 1.
    rewrite Rmult_assoc.
    apply Rmult_le_compat_l; [apply pos_INR|].
    replace (7 * INR T / (INR T / 85)) with 595 by (field; lra).
    generalize (Rmult_le_compat_l _ _ _ (pos_INR L) Step) (Share 5 5 eq_refl)%nat.
    lra.
  - lia.
  - intros j Hj.
    rewrite block_sign by lia.
    easy.
  - lra.
  - rewrite blocks_sum, Sign, Length.
    generalize (Share 6 4 eq_refl)%nat.
    lra.
  - generalize (doubling_variation T ltac:(lia)) (log_below_power (INR T) (1 / 10)).
    unfold tenth.
    lra.
  - generalize (Share 3 7 eq_refl)%nat (Share 7 3 eq_refl)%nat.
    lra.
Qed.

Theorem one_sequence : one_sequence_statement.
Proof.
  intros n A s r oracle w1 et i path T Net Adm Heta Hi Long c R_T D_T.
  assert (Calm : D_T <= 8 * ln (INR T)).
  { unfold D_T, c, tuned.
    rewrite tilted_variation by (easy || apply exp_pos).
    apply doubling_variation, INR_lt.
    simpl; lra. }
  assert (Linear : INR n * INR T / 50 <= R_T) by now apply (doubling_linear n A s r).
  split; [apply (tuned_qualifies Net Adm doubling_range Heta); lra|].
  repeat split; [easy|apply per_agent; [lia|easy]|].
  intros C Late.
  set (z := Rpower (INR T) (1 / 20)) in *.
  assert (Large : 1 <= z) by (rewrite <- (Rpower_O (INR T)) by lra; apply Rle_Rpower; lra).
  assert (Square : Rpower (INR T) (1 / 10) = z * z) by (unfold z; rewrite <- Rpower_plus; f_equal; lra).
  apply (above_printed_rate n _ _ _ 50 (11 * z)); try lra; [lia| |].
  - generalize (sqrt_le (9 * z) D_T) (log_below_power (INR T) (1 / 10)) (pow2_ge_0 z).
    lra.
  - rewrite Square.
    clear - Late Large.
    nra.
Qed.
