(* Theorem III.1 is false. The dual variable sums the gradients of the first half, and takes as long to unwind. *)
From Dpfoa Require Export Proofs.Counterexamples.Tuned.

Lemma switch_cases T t : (2 * S t <= T)%nat /\ switch T t = 1 \/ (T < 2 * S t)%nat /\ switch T t = -1.
Proof.
  unfold switch.
  destruct (Nat.leb_spec (2 * S t) T); auto.
Qed.

Lemma switch_range T t : -1 <= switch T t <= 1.
Proof. destruct (switch_cases T t); lra. Qed.

(* The gradient changes once, by 2. *)
Lemma switch_variation T k : sum k (fun t => (switch T (S t) - switch T t) ^ 2) <= 4.
Proof.
  enough (sum k (fun t => (switch T (S t) - switch T t) ^ 2) <= 2 * (1 - switch T k))
    by (generalize (switch_range T k); lra).
  induction k as [|k IH]; cbn [sum]; [generalize (switch_range T 0); lra|].
  destruct (switch_cases T k) as [[? Now]|[? Now]], (switch_cases T (S k)) as [[? ->]|[? ->]]; rewrite Now in *;
    lra || lia.
Qed.

Lemma quotient_range T k : (0 < k)%nat -> INR k * INR (T / k) <= INR T <= INR k * INR (T / k) + INR k - 1.
Proof.
  intros Hk.
  pose proof (f_equal INR (Nat.div_mod T k ltac:(lia))) as Whole.
  pose proof (le_INR _ _ (Nat.mod_upper_bound T k ltac:(lia))) as Rest.
  rewrite plus_INR, mult_INR in Whole.
  rewrite S_INR in Rest.
  generalize (pos_INR (T mod k)).
  lra.
Qed.

(* Take the 2T/5 rounds after the switch, at whose end the mean of d is still above T/13. *)
Lemma switch_linear n A s r oracle w1 et i T :
  mixing n A s -> admissible r oracle w1 -> 0 < et -> (i < n)%nat -> 1000 <= INR T ->
  INR n * INR T / 4 <= regret (tuned n A oracle w1 (switch T) T et) (signs n) sign (optimum (switch T)) i T.
Proof.
  intros Net Adm Heta Hi Long.
  destruct (tenth_shares T (199 / 100)) as [_ Share]; [lra..|].
  pose proof (quotient_range T 2 ltac:(lia)) as Half.
  pose proof (quotient_range (2 * T) 5 ltac:(lia)) as Span.
  generalize (Nat.div_mod T 2 ltac:(lia)) (Nat.mod_upper_bound T 2 ltac:(lia)).
  set (half := (T / 2)%nat) in *.
  set (span := (2 * T / 5)%nat) in *.
  intros Whole Rest.
  rewrite mult_INR in Span.
  simpl INR in Half, Span.
  eapply Rle_trans, (tuned_regret Net Adm (switch_range T) Heta T ltac:(lra) i half span (INR T / 13) 4 Hi).
  - assert (Step : / root half <= / 22) by (apply Rinv_le_contravar, le_sqrt; rewrite ?S_INR; lra).
    unfold Rdiv at 1.
    rewrite Rmult_assoc.
    apply Rmult_le_compat_l; [apply pos_INR|].
    replace (7 * INR T / (INR T / 13)) with 91 by (field; lra).
    generalize (Rmult_le_compat_l _ _ _ (pos_INR span) Step) (Share 5 5 eq_refl)%nat.
    lra.
  - apply INR_lt.
    rewrite plus_INR.
    lra.
  - intros k _.
    destruct (switch_cases T (half + k)); [lia|easy].
  - lra.
  - rewrite (sum_ext _ _ (fun _ => 1)), sum_const by (intros t Ht; destruct (switch_cases T t); [easy|lia]).
    generalize (Share 6 4 eq_refl)%nat.
    lra.
  - apply switch_variation.
  - generalize (Share 3 7 eq_refl)%nat (Share 8 2 eq_refl)%nat.
    lra.
Qed.

Theorem theorem_III_1_false : theorem_III_1_false_statement.
Proof.
  intros n A s r oracle w1 et i path T Net Adm Heta Hi Long c R_T D_T.
  assert (Calm : D_T <= 4).
  { unfold D_T, c, tuned.
    rewrite tilted_variation by (easy || apply exp_pos).
    apply switch_variation. }
  assert (Linear : INR n * INR T / 4 <= R_T) by now apply (switch_linear n A s r).
  split; [easy|].
  split; [apply (tuned_qualifies Net Adm (switch_range T) Heta); lra|].
  repeat split; [easy|apply per_agent; [lia|easy]|].
  intros C Late.
  apply (above_printed_rate n _ _ _ 4 4); try lra; [lia|].
  generalize (sqrt_le 2 D_T).
  lra.
Qed.
