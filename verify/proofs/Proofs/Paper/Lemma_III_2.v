(* Lemmas III.2 and III.3, one direction e at a time. *)
From Dpfoa Require Import Statements.Paper.Consensus Library.Steady Library.Rms.

Section Dual.
  Context {X : Space} {c : Setup R X} {K : X -> Prop} {s D : R} {best : X -> X} (Alg : algorithm_1 c K s D best).
  Context {v : nat -> nat -> X} {beta : R} (Small : estimates_within c v beta).
  Notation n := (size c).
  Let Net := network_mixes Alg.
  Let Hs : 0 <= s < 1 := gap Net.
  Let Hbeta := beta_nonnegative Alg v beta Small.

  Lemma dual_spread_pos : 0 <= dual_spread_bound (INR n) s beta.
  Proof.
    apply Rmult_le_pos; [|easy].
    apply Rle_mult_inv_pos; [apply sqrt_pos|lra].
  Qed.

  Lemma dual_move_by_spread : dual_move_bound (INR n) s beta = (1 + s) * dual_spread_bound (INR n) s beta + beta.
  Proof.
    unfold dual_move_bound, dual_spread_bound, alpha, alpha_prime.
    field; lra.
  Qed.

  Lemma dual_move_pos : 0 <= dual_move_bound (INR n) s beta.
  Proof.
    rewrite dual_move_by_spread.
    generalize dual_spread_pos; nra.
  Qed.

  Lemma deviations t e : agree n s (beta * norm e) (fun i => dot (d_at c v t i) e).
  Proof.
    induction t as [|t IH].
    - apply (agree_zero Net); [apply Rmult_le_pos; [easy|apply norm_pos]|].
      intros; apply dot_zero_l.
    - eapply (agree_next Net), IH; intros i Hi.
      rewrite (d_at_next Alg).
      generalize (dot_dir _ e _ (Small t i Hi)); lra.
  Qed.

  Let Hsharp : 0 <= spread n s * beta := Rmult_le_pos _ _ (spread_pos Net) Hbeta.
  Let sharper : spread n s * beta <= dual_spread_bound (INR n) s beta.
  Proof.
    apply Rmult_le_compat_r, Rmult_le_compat_r, sqrt_le_1_alt; try lra.
    left; apply Rinv_0_lt_compat; lra.
  Qed.

  Lemma sharp_spread t i : (i < n)%nat -> norm (d_at c v t i -v d_bar c v t) <= spread n s * beta.
  Proof.
    intros Hi.
    apply norm_by_dir; [easy|]; intros e.
    unfold d_bar; rewrite dot_sub_l, dot_vmean, Rmult_assoc.
    apply (agree_close Net _ _ i Hi (deviations t e)).
  Qed.

  Lemma dual_spread t i : (i < n)%nat -> norm (d_at c v t i -v d_bar c v t) <= dual_spread_bound (INR n) s beta.
  Proof. intros Hi; generalize (sharp_spread t i Hi); lra. Qed.

  Lemma sharp_move t i : (i < n)%nat -> norm (d_at c v (S t) i -v d_at c v t i) <= (1 + (1 + s) * spread n s) * beta.
  Proof.
    intros Hi.
    apply norm_by_dir; [nra|]; intros e.
    rewrite dot_sub_l, (d_at_next Alg).
    pose proof (deviations t e) as Before.
    set (x := fun j => dot (d_at c v t j) e) in *.
    assert (After : agree n s (s * (beta * norm e)) (mix n (weight c) x)).
    { apply Rle_trans with (@norm (Euclid n) (mix n (weight c) (@centred n x))).
      - right; apply norm_ext; intros z.
        apply sum_ext; intros j Hj.
        unfold centred.
        now rewrite (mix_shift Net), (mean_mix Net).
      - generalize (contracts Net _ (centred_sum Net x)) (Rmult_le_compat_l s _ _ (proj1 Hs) Before).
        lra. }
    generalize (agree_close Net _ _ i Hi Before) (agree_close Net _ _ i Hi After) (dot_dir _ e _ (Small t i Hi)).
    rewrite (mean_mix Net).
    change (dot (d_at c v t i) e) with (x i).
    lra.
  Qed.

  Lemma dual_move t i : (i < n)%nat -> norm (d_at c v (S t) i -v d_at c v t i) <= dual_move_bound (INR n) s beta.
  Proof.
    intros Hi.
    rewrite dual_move_by_spread.
    generalize (sharp_move t i Hi) (Rmult_le_compat_l (1 + s) _ _ ltac:(lra) sharper); lra.
  Qed.

  Let power_small (y : Power X n) b : 0 <= b -> (forall i, (i < n)%nat -> norm (y i) <= b) -> norm y <= b.
  Proof.
    intros Hb Each.
    apply norm_le, mean_le; [easy|apply Net|].
    intros; now apply sq_le, Each.
  Qed.

  (* A round shrinks the disagreement by s, and adds at most beta. *)
  Lemma mean_square_spread t : coordinates X -> norm (apart n (d_at c v t)) <= beta / (1 - s).
  Proof.
    intros Coordinates.
    induction t as [|t IH].
    - eapply Rle_trans; [apply (apart_least Net _ vzero)|].
      apply power_small; [positive|]; intros i _.
      apply Rle_trans with 0; [|positive].
      apply norm_le; [lra|].
      unfold d_at; simpl; inner.
    - eapply Rle_trans; [apply (apart_least Net _ (d_bar c v t))|].
      rewrite (@norm_ext (Power X n) _ (@vadd (Power X n) (vmix n (weight c) (apart n (d_at c v t))) (a_at c v t))).
      + replace (beta / (1 - s)) with (s * (beta / (1 - s)) + beta) by (field; lra).
        apply norm_add; [|now apply power_small, Small].
        eapply Rle_trans; [now apply (apart_contracts Net)|].
        now apply Rmult_le_compat_l.
      + intros z.
        apply mean_ext; intros i Hi.
        cbn [vadd Power]; unfold apart.
        rewrite dot_sub_l, dot_add_l, (d_at_next Alg), dot_vmix.
        replace (mix n (weight c) (fun j => dot (_ -v _) _) i)
          with (mix n (weight c) (fun j => dot (d_at c v t j) (z i) - dot (d_bar c v t) (z i)) i)
          by (apply sum_ext; intros; now rewrite dot_sub_l).
        rewrite (mix_shift Net) by easy.
        ring.
  Qed.
End Dual.

Theorem lemma_III_2_corrected : lemma_III_2_corrected_statement.
Proof.
  intros X c K s D best v beta t i Alg Small Hi.
  split; [now apply (dual_move Alg)|now apply (sharp_move Alg)].
Qed.

Theorem lemma_III_3_corrected : lemma_III_3_corrected_statement.
Proof.
  intros X c K s D best v beta t i Alg Small Hi.
  split; [now apply (dual_spread Alg)|now apply (sharp_spread Alg)].
Qed.

Theorem dual_disagreement : dual_disagreement_statement.
Proof.
  intros X c K s D best v beta t Alg Small (_ & b & _ & Parseval).
  apply (mean_square_spread Alg Small).
  now exists (dim c), b.
Qed.
