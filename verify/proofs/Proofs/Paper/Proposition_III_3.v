(* Proposition III.3 against a fixed point, with the steps of its proof. *)
From Dpfoa Require Import Statements.Paper.Leader Library.Steady.
From Dpfoa Require Import Proofs.Paper.Lemma_III_4 Proofs.Paper.Lemma_III_5.

Section Leader.
  Context {X : Space} {c : Setup R X} {K : X -> Prop} {s D : R} {best : X -> X} (Alg : algorithm_1 c K s D best).
  Variable v : nat -> nat -> X.
  Notation Leader t := (w_bar c best v t).
  Notation F t := (objective (eta c) (d_bar c v t)).
  Let Best := best_minimises Alg.
  Let Heta : 0 < eta c := proj1 (proj2 (steps_positive Alg)).

  Lemma leader_stable t : norm (Leader t -v Leader (S t)) <= minimiser_move_bound (eta c) (norm (a_bar c v t)).
  Proof.
    rewrite norm_flip.
    apply (best_lipschitz Alg).
    right; apply norm_ext; intros e.
    rewrite dot_sub_l, (d_bar_next Alg).
    ring.
  Qed.

  Lemma first_leader : minimises K (fun x => norm x ^ 2) (Leader 0).
  Proof.
    split; [apply Alg|]; intros y Ky.
    generalize (proj2 (Best (d_bar c v 0)) y Ky).
    unfold objective, w_bar.
    rewrite !(d_bar_first Alg), !norm_pow2.
    lra.
  Qed.

  (* A round's loss is paid for by the rise of the least value of F. *)
  Lemma leader_round t : eta c * dot (a_bar c v t) (Leader t) <= F (S t) (Leader (S t)) - F t (Leader t)
    + eta c ^ 2 / 4 * norm (a_bar c v t) ^ 2.
  Proof.
    generalize (strong_convexity (set_convex Alg) _ (Leader t) (Leader (S t)) (Best _) (best_inside Alg _)).
    generalize (dot_pos _ ((Leader (S t) -v Leader t) +v eta c / 2 *v a_bar c v t)).
    unfold objective.
    rewrite (d_bar_next Alg), !norm_pow2.
    inner.
  Qed.

  Lemma leader_against_fixed u T : K u -> leader_regret c best v (fun _ => u) T
    <= leader_bound (eta c) (norm u ^ 2 - norm (Leader 0) ^ 2) (sum T (fun t => norm (a_bar c v t) ^ 2)).
  Proof.
    intros Ku.
    assert (Telescope : eta c * leader_regret c best v (fun _ => u) T <= F T (Leader T) - F T u
      + (norm u ^ 2 - norm (Leader 0) ^ 2) + eta c ^ 2 / 4 * sum T (fun t => norm (a_bar c v t) ^ 2)).
    { unfold leader_regret.
      induction T as [|T IH]; cbn [sum].
      - unfold objective; rewrite !(d_bar_first Alg), !norm_pow2; lra.
      - generalize IH (leader_round T).
        unfold objective; rewrite (d_bar_next Alg v T u), dot_sub_r.
        lra. }
    apply (Rmult_le_reg_l (eta c)); [easy|].
    unfold leader_bound.
    rewrite Rmult_plus_distr_l, (Rmult_comm _ (_ / _)); unfold Rdiv at 1.
    rewrite Rmult_assoc, Rinv_l by lra.
    generalize (proj2 (Best (d_bar c v T)) u Ku); fold (Leader T).
    lra.
  Qed.

  Lemma squares_within beta T : estimates_within c v beta -> sum T (fun t => norm (a_bar c v t) ^ 2)
    <= INR T * beta ^ 2.
  Proof.
    intros Small.
    rewrite <- sum_const.
    apply sum_le; intros t _.
    apply pow_incr; split; [apply norm_pos|now apply (a_bar_within Alg)].
  Qed.
End Leader.

Theorem comparator_corrected : comparator_corrected_statement.
Proof.
  intros X c K best v z u T [_ Least] Ku.
  unfold leader_regret.
  rewrite !(sum_ext _ _ _ (fun t _ => dot_sub_r _ _ _)), !sum_sub.
  generalize (Least u Ku); lra.
Qed.

Theorem average : average_statement.
Proof.
  intros X c K s D best v t e Alg.
  apply (d_bar_next Alg).
Qed.

Theorem radius_corrected : radius_corrected_statement.
Proof.
  intros X K D z first Diameter Kz Kfirst.
  pose proof (Diameter _ _ Kz Kfirst) as Apart.
  generalize (sq_le _ _ Apart) (dot_le _ first _ _ Apart (Rle_refl _)).
  rewrite !norm_pow2.
  unfold radius_bound.
  inner.
Qed.

Theorem stability_corrected : stability_corrected_statement.
Proof.
  intros X c K s D best v t Alg.
  apply (leader_stable Alg).
Qed.

Theorem proposition_III_3_corrected : proposition_III_3_corrected_statement.
Proof.
  intros X c K s D best v u first T Alg Ku [Kfirst Least].
  cbv zeta.
  replace (norm first ^ 2) with (norm (w_bar c best v 0) ^ 2).
  - pose proof (leader_against_fixed Alg v u T Ku) as Bound.
    split; [easy|].
    intros beta S0 Small Range.
    eapply Rle_trans; [exact Bound|].
    assert (Heta : 0 < eta c) by apply Alg.
    apply Rplus_le_compat; [|apply Rmult_le_compat_l; [lra|now apply (squares_within Alg)]].
    apply Rmult_le_compat_r; [left; now apply Rinv_0_lt_compat|easy].
  - apply Rle_antisym; [now apply (first_leader Alg)|].
    apply pow_incr; split; [apply norm_pos|apply Least, Alg].
Qed.
