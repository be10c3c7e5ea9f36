(* Lemmas III.2 and III.3, one direction e at a time. *)
From Dpfoa Require Import Statements.Paper.Consensus Library.PaperExample Library.Static.

Section Dual.
  Context {X : Space} {c : Setup R X} {K : X -> Prop} {s D : R} {best : X -> X} (Alg : algorithm_1 c K s D best).
  Context {v : nat -> nat -> X} {beta : R} (Small : estimates_within c v beta).
  Notation n := (size c).
  Let Net := network_mixes _ _ _ _ _ Alg.
  Let Hs : 0 <= s < 1 := gap _ _ _ Net.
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

  Lemma deviations t e :
    norm (@centred n (fun i => dot (d_at c v t i) e)) <= dual_spread_bound (INR n) s beta * norm e.
  Proof.
    replace (_ * norm e) with (sqrt (INR n) * (beta * norm e) / (1 - s)) by (unfold dual_spread_bound, alpha_prime;
      field; lra).
    induction t as [|t IH].
    - apply (agree_zero Net); [apply Rmult_le_pos; [easy|apply norm_pos]|].
      intros; apply dot_zero_l.
    - eapply (agree_next Net), IH; intros i Hi.
      rewrite (d_at_next Alg).
      generalize (dot_dir _ e _ (Small t i Hi)); lra.
  Qed.

  Lemma dual_spread t i : (i < n)%nat -> norm (d_at c v t i -v d_bar c v t) <= dual_spread_bound (INR n) s beta.
  Proof.
    intros Hi.
    apply norm_by_dir; [apply dual_spread_pos|]; intros e.
    unfold d_bar; rewrite dot_sub_l, dot_vmean.
    apply (coordinate c _ _ i Hi (deviations t e)).
  Qed.

  Lemma dual_move t i : (i < n)%nat -> norm (d_at c v (S t) i -v d_at c v t i) <= dual_move_bound (INR n) s beta.
  Proof.
    intros Hi.
    apply norm_by_dir; [apply dual_move_pos|]; intros e.
    rewrite dot_sub_l, (d_at_next Alg), dual_move_by_spread.
    pose proof (deviations t e) as Before.
    pose proof (Rle_trans _ _ _ (contracts _ _ _ Net _ (centred_sum Net _)) (Rmult_le_compat_l s _ _ (proj1 Hs) Before))
      as After.
    generalize (coordinate c _ _ i Hi Before) (coordinate c _ _ i Hi After) (dot_dir _ e _ (Small t i Hi)).
    unfold centred.
    rewrite (mix_shift Net) by easy.
    lra.
  Qed.
End Dual.

Theorem lemma_III_2_corrected : lemma_III_2_corrected_statement.
Proof.
  intros X c K s D best v beta t i Alg Small Hi.
  now apply (dual_move Alg).
Qed.

Example lemma_III_2_corrected_instance : satisfiable lemma_III_2_corrected_statement.
Proof.
  on_path.
  exists 10, 3%nat, 1%nat.
  facts.
Qed.

Theorem lemma_III_3_corrected : lemma_III_3_corrected_statement.
Proof.
  intros X c K s D best v beta t i Alg Small Hi.
  now apply (dual_spread Alg).
Qed.

Example lemma_III_3_corrected_instance : satisfiable lemma_III_3_corrected_statement.
Proof.
  on_path.
  exists 10, 3%nat, 1%nat.
  facts.
Qed.
