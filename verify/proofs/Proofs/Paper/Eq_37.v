(* (26), (35), (37) and (38): the bounds put together, on each path and then in the mean. *)
From Dpfoa Require Import Statements.Paper.Regret Library.Steady.
From Dpfoa Require Import Proofs.Paper.Proposition_III_1 Proofs.Paper.Proposition_III_2.

Theorem eq_26 : eq_26_statement.
Proof.
  intros X c K s D best v t j G y Alg Ky.
  rewrite Rmult_comm.
  apply dot_le; [lra|].
  apply Alg; [apply (w_inside Alg)|easy].
Qed.

Theorem eq_35_corrected : eq_35_corrected_statement.
Proof.
  intros X c K s D best v beta G y T Alg Small n.
  set (C := consensus_bound _ _ _ _ _ _).
  replace (n * leader_regret c best v y T)
    with (sum (size c) (fun j => sum T (fun t => dot (a_at c v t j) (w_bar c best v t -v y t)))).
  - unfold n.
    rewrite Rmult_assoc, <- sum_const, <- !sum_add.
    apply sum_le; intros j Hj.
    eapply Rle_trans; [|apply Rplus_le_compat_l, Rmult_le_compat_l, (consensus_for_any_eta Alg Small j Hj);
      now apply (beta_nonnegative Alg v)].
    rewrite <- sum_scal, <- !sum_add.
    apply sum_le; intros t _.
    generalize (dot_le _ (w_at c v t j -v w_bar c best v t) _ _ (Small t j Hj) (Rle_refl _)).
    inner.
  - unfold leader_regret, a_bar.
    rewrite sum_swap, <- sum_scal.
    apply sum_ext; intros t _.
    rewrite dot_vmean.
    unfold mean, n.
    field.
    apply Rgt_not_eq, lt_0_INR, Alg.
Qed.

Section Regret.
  Context {X : Space} {Draw : Type} {c : Setup R X} {Om K : X -> Prop} {s D M V : R} {best : X -> X}.
  Context {E : (Draw -> R) -> R} {v : Draw -> nat -> X} {grad} (Steady : steady_state c Om K s D M V best E v grad).
  Context (i : nat) (Hi : (i < size c)%nat) (y : nat -> X) (Ky : forall t, K (y t)).
  Notation n := (INR (size c)).
  Notation path draws := (fun t => v (draws t)).
  Let Alg := steady_algorithm Steady.
  Let Running := steady_running Steady.
  Let HE := run_E Running.
  Let HM : 0 <= M := M_pos Running.
  Let Inside := K_inside Running.

  (* (24) and (25) at once. It needs only 2 delta M a round, where the paper pays 3. *)
  Lemma linearised draws beta j T : estimates_within c (path draws) beta -> (j < size c)%nat ->
    sum T (fun t => cost c t j (u_at c (path draws) t i) - cost c t j (y t))
    <= sum T (fun t => dot (grad t j (w_at c (path draws) t j)) (w_at c (path draws) t j -v y t))
       + (3 * delta c * M * INR T + 2 * M * consensus_bound n s D (eta c) beta (INR T)).
  Proof.
    intros Small Hj.
    pose (far k t := norm (w_at c (path draws) t k -v w_bar c best (path draws) t)).
    apply Rle_trans with (sum T (fun t => dot (grad t j (w_at c (path draws) t j)) (w_at c (path draws) t j -v y t)
      + 3 * delta c * M + M * far i t + M * far j t)).
    - apply sum_le; intros t _.
      pose proof (path_reached c v draws t) as Reached.
      assert (Near : norm (u_at c (path draws) t i -v w_at c (path draws) t j) <= delta c + far i t + far j t).
      { apply (norm_via (w_bar c best (path draws) t)); [|rewrite norm_flip; apply Rle_refl].
        eapply norm_via; [apply (u_close Alg); now apply (v_small Running)|apply Rle_refl]. }
      generalize (f_near Running t j _ _ _ (u_in Running t _ (draws t) i Reached Hi) (Inside _ (w_inside Alg _ t j))
        Near).
      generalize (proj2 (smooth Running t _ j Reached Hj) _ (Ky t))
        (Rmult_le_pos _ _ HM (bound_pos _ _ (u_near Running (first_state (exact X) c) (draws t) i Hi))).
      rewrite (steady_gradient Steady) by easy.
      unfold u_at, w_at.
      lra.
    - rewrite !sum_add, sum_const, !sum_scal.
      generalize (Rmult_le_compat_l _ _ _ HM (consensus_for_any_eta Alg Small i Hi T))
        (Rmult_le_compat_l _ _ _ HM (consensus_for_any_eta Alg Small j Hj T)).
      unfold far.
      lra.
  Qed.

  Lemma regret_on_path draws beta T : estimates_within c (path draws) beta ->
    sum (size c) (fun j => sum T (fun t => cost c t j (u_at c (path draws) t i) - cost c t j (y t)))
    <= D * sum (size c) (fun j => sum T (fun t => norm (grad t j (w_at c (path draws) t j) -v a_at c (path draws) t j)))
       + n * leader_regret c best (path draws) y T + n * overhead_bound n s D M (eta c) (delta c) beta (INR T).
  Proof.
    intros Small.
    eapply Rle_trans; [apply sum_le; intros j Hj; exact (linearised draws beta j T Small Hj)|].
    rewrite sum_add, sum_const.
    generalize (eq_35_corrected _ _ _ _ _ _ _ _ (fun t j => grad t j (w_at c (path draws) t j)) y T Alg Small).
    cbv zeta.
    set (products := sum _ (fun j => sum T (fun t => dot (_ -v _) _))).
    set (errors := sum _ (fun j => sum T (fun t => norm _))).
    enough (products <= D * errors) by (unfold overhead_bound; lra).
    unfold errors.
    rewrite <- sum_scal.
    apply sum_le; intros j _.
    rewrite <- sum_scal.
    apply sum_le; intros t _.
    now apply (eq_26 _ _ K s _ best).
  Qed.

  Lemma leader_bounded t :
    bounded_in c v t (fun x o => dot (vmean (size c) (a (next c v t x o))) (best (vmean (size c) (d x)) -v y t)).
  Proof.
    eapply (bounded_dot _ _ _ _ D); intros xo Reached; [apply (a_bar_small Running (S t)); now apply reach_next|].
    apply Alg; [apply Alg|easy].
  Qed.

  Lemma regret_in_mean T : regret c E v y i T <= D * sum (size c) (fun j => summed_error c E v grad j T)
    + n * mean_leader_regret c best E v y T + n * overhead_bound n s D M (eta c) (delta c)
    (estimate_bound (INR (dim c)) (delta c) M D V) (INR T).
  Proof.
    set (B := n * overhead_bound _ _ _ _ _ _ _ _).
    pose (F t x o := sum (size c) (fun j => cost c t j (input (exact X) c x (v o) i) - cost c t j (y t))
      - D * sum (size c) (fun j => norm (gradient_error c v grad t j x o))
      - n * dot (vmean (size c) (a (next c v t x o))) (best (vmean (size c) (d x)) -v y t)).
    assert (Means : sum T (fun t => in_round c E v t (F t)) <= B).
    { apply (paths_to_mean c v HE).
      - intros t.
        apply bounded_sub; [apply bounded_sub|]; try (apply bounded_mul; [apply bounded_const|]);
          [| |apply leader_bounded]; apply bounded_total; intros j Hj.
        + exists (M * (delta c + D)).
          intros xo Reached.
          apply (f_near Running); [now apply (u_in Running t)|auto|].
          eapply norm_via; [now apply (u_near Running)|].
          apply Alg; [now apply (w_in Running t)|easy].
        + eapply bounded_norm.
          intros; now apply (error_small Steady).
      - intros draws.
        unfold F.
        rewrite !sum_sub, !sum_scal, !(sum_swap T).
        assert (Move : forall x p q, x <= p + q + B -> x - p - q <= B) by (intros; lra).
        apply Move, regret_on_path, (steady_within Steady). }
    enough (sum T (fun t => in_round c E v t (F t)) = regret c E v y i T - D * sum (size c)
      (fun j => summed_error c E v grad j T) - n * mean_leader_regret c best E v y T) by lra.
    unfold regret, summed_error, mean_leader_regret.
    rewrite (sum_swap (size c)), <- !sum_scal, <- !sum_sub.
    apply sum_ext; intros t _.
    unfold F.
    rewrite !(round_sub c v HE), !(round_scal c v HE), !(round_sum c v HE).
    do 2 apply Rplus_eq_compat_r.
    apply sum_ext; intros j _.
    now rewrite (round_sub c v HE), (round_const c v HE).
  Qed.
End Regret.

Theorem eq_37_corrected : eq_37_corrected_statement.
Proof.
  intros X Draw c Om K s D M V best E v grad i draws beta y T path n Steady Hi Small Ky.
  now apply (regret_on_path Steady).
Qed.

Theorem eq_38_corrected : eq_38_corrected_statement.
Proof.
  intros X Draw c Om K s D M V best E v grad i y D_T T Steady Hi Ky Variation.
  cbv zeta.
  eapply Rle_trans; [now apply (regret_in_mean Steady)|].
  do 2 apply Rplus_le_compat_r.
  rewrite (Rmult_comm _ D), Rmult_assoc, <- sum_const.
  apply Rmult_le_compat_l; [apply (D_pos (steady_running Steady))|].
  apply sum_le; intros j Hj.
  apply (tracking Steady); auto.
Qed.
