(* Any comparator can be exchanged for its running mean, which moves slowly, at a price that D_T bounds. *)
From Dpfoa Require Export Statements.Paper.Model Proofs.Guaranteed.Context Library.Standing.

(* The running mean of y, in which each new point has the share th. *)
Fixpoint running_mean {X : Space} th (y : nat -> X) t :=
  match t with O => y O | S k => (1 - th) *v running_mean th y k +v th *v y k end.

Section RunningMean.
  Context {X : Space} (K : X -> Prop) (D th : R) (y : nat -> X).
  Hypotheses (Convex : convex K) (Kd : forall x x', K x -> K x' -> norm (x -v x') <= D).
  Hypotheses (Share : 0 <= th <= 1) (Ky : forall t, K (y t)).
  Notation z := (running_mean th y).

  Lemma running_mean_in t : K (z t).
  Proof. induction t; simpl; auto. Qed.

  Lemma running_mean_path T : path_length z T <= th * D * INR T.
  Proof.
    pose proof (bound_pos _ _ (Kd _ _ (Ky O) (Ky O))) as HD.
    apply Rle_trans with (sum (T - 1) (fun _ => th * D)).
    - apply sum_le; intros t _.
      rewrite (same_norm _ (th *v (y t -v z t))) by (intros e; simpl; inner).
      rewrite norm_scal, Rabs_pos_eq by lra.
      apply Rmult_le_compat_l; [lra|auto using running_mean_in].
    - rewrite sum_const, Rmult_comm.
      apply Rmult_le_compat_l; [positive|apply le_INR; lia].
  Qed.

  (* Take linear costs m t, whose differences on K change by at most [change t] in a round. Then th (y - z) is the move
     of z, so summing by parts leaves only those changes, and the last cost. *)
  Lemma running_mean_loses (m : nat -> X -> R) change T :
    (forall t x x', m t ((1 - th) *v x +v th *v x') = (1 - th) * m t x + th * m t x') ->
    (forall t x x', K x -> K x' -> (m (S t) x - m (S t) x') - (m t x - m t x') <= change t) ->
    th * sum (S T) (fun t => m t (z t) - m t (y t)) <= sum T change + (m T (y O) - m T (z (S T))).
  Proof.
    intros Linear Change.
    induction T as [|T IH]; [simpl; rewrite Linear; lra|].
    generalize (Change T _ _ (running_mean_in (S T)) (Ky O)) (Linear (S T) (z (S T)) (y (S T))).
    cbn [sum running_mean] in *.
    lra.
  Qed.
End RunningMean.

Section Exchange.
  Context {X : Space} {Draw} {c : Setup R X} {Om K : X -> Prop} {s D M V : R} {E : (Draw -> R) -> R}.
  Context {v : Draw -> nat -> X} {top : R} {grad : nat -> nat -> X -> X}.
  Hypothesis H : running c Om K s D M V E v top.
  Hypothesis Gradient : forall t j w e, (j < size c)%nat ->
    dot (grad t j w) e = slope E (fun o => v o j) (dim c) (delta c) (cost c t j) w e.
  Notation n := (size c).
  Notation first := (first_state (exact X) c).
  Notation step := (next c v).
  Notation Reach := (reached c v).
  Notation Ex := (expected c E v).
  Let HE := run_E H.
  Let HEx := after_expectation E first step HE.
  Let HDu := during_expectation E first step HE.
  Let npos := agents (network H).
  Let HD := D_pos H.

  Let gradient_small t x j : Reach t x -> (j < n)%nat -> norm (grad t j (w x j)) <= M.
  Proof.
    intros R Hj.
    apply norm_by_dir; [apply H|].
    intros e.
    rewrite Gradient by easy.
    now apply (smooth H).
  Qed.

  (* The mean gradient, over the draws and the agents, along e. It is not random, so neither is the new comparator. *)
  Let m t e := mean n (fun j => Ex t (fun x => dot (grad t j (w x j)) e)).

  Let m_linear t a b x y : m t (a *v x +v b *v y) = a * m t x + b * m t y.
  Proof.
    unfold m.
    rewrite <- !mean_scal, <- mean_add.
    apply mean_ext; intros j _.
    rewrite <- !(E_scal (HEx t)), <- (E_add (HEx t)).
    apply (E_ext (HEx t)); intros; inner.
  Qed.

  Let m_sub t x y : m t x - m t y = m t (x -v y).
  Proof.
    unfold m.
    rewrite <- mean_sub.
    apply mean_ext; intros j _.
    rewrite <- (E_sub (HEx t)).
    apply (E_ext (HEx t)); intros; inner.
  Qed.

  Let m_small t e : norm e <= D -> m t e <= M * D.
  Proof.
    intros He.
    apply mean_le; [easy|].
    intros j Hj.
    apply (E_between (HEx t)); intros x R.
    apply dot_between; auto.
  Qed.

  (* After the first round, it is the mean estimate. *)
  Let m_estimated t e : during E first step t (fun p => dot (vmean n (estimate (exact X) c t (fst p) (v (snd p)))) e)
    = match t with O => 0 | _ => m t e end.
  Proof.
    rewrite (E_ext (HDu t) _ _ (fun p _ => dot_vmean _ _ _)), (E_mean (HDu t)).
    unfold during; cbn [fst snd].
    rewrite (mean_ext _ _ _ (fun j Hj => E_ext (HEx t) _ _ (fun x _ => unbiased H t x j e Hj))).
    destruct t; [now apply mean_const|].
    apply mean_ext; intros j Hj.
    apply (E_ext (HEx _)); intros; now rewrite Gradient.
  Qed.

  (* A length is at most (l + its square / l) / 2, for any l > 0. That brings in the terms of D_T. *)
  Let square t j := in_round c E v t (fun x o => norm (gradient_change c v grad t j x o) ^ 2).
  Let m_changes l t e : 0 < l -> norm e <= D -> m (S t) e - m t e <= D * l / 2 + D / (2 * l) * mean n (square t).
  Proof.
    intros Hl He.
    unfold m.
    rewrite <- mean_sub, <- mean_scal, <- (mean_const n npos (D * l / 2)), <- mean_add.
    apply mean_mono; [easy|].
    intros j Hj.
    pose (swing p := gradient_change c v grad t j (fst p) (snd p)).
    assert (Bounded : bounded (within first step t) (fun p => norm (swing p))).
    { apply (vrms_sub (HDu t) _ _ M M); apply (vrms_const (HDu t)); try apply H; intros p R.
      - apply gradient_small; auto using reach_next.
      - now apply gradient_small. }
    replace (_ - _) with (during E first step t (fun p => dot (swing p) e)).
    - apply Rle_trans with (during E first step t (fun p => D * l / 2 + D / (2 * l) * norm (swing p) ^ 2));
        [|linear (HDu t); apply Rle_refl].
      apply (E_le (HDu t)); [apply vrms_dot; auto using bounded_const| |].
      { simpl pow.
        auto 6 using bounded_add, bounded_mul, bounded_const. }
      intros p _.
      apply (Rle_trans _ _ _ (dot_le _ _ _ _ (Rle_refl _) He)).
      replace (_ + _) with (norm (swing p) * D + D * (norm (swing p) - l) ^ 2 / (2 * l)) by (field; lra).
      enough (0 <= D * (norm (swing p) - l) ^ 2 / (2 * l)) by lra.
      apply div_pos; [apply Rmult_le_pos, pow2_ge_0|]; lra.
    - rewrite <- (during_fst E first step HE t).
      unfold swing, gradient_change.
      rewrite (E_ext (HDu t) _ _ (fun p _ => dot_sub_l _ _ e)), (E_sub (HDu t)).
      reflexivity.
  Qed.

  Lemma running_mean_exchange u th l D_T T : 0 < th <= 1 -> 0 < l -> 0 <= D_T ->
    mean n (fun j => mean_variation c E v grad j (S T)) <= D_T ->
    exchangeable K E first step n (fun t x o => estimate (exact X) c t x (v o)) u (S T) (th * D * INR (S T))
      (D * (M + l * INR (S T) / 2 + D_T / (2 * l)) / th).
  Proof.
    intros Share Hl Pos Variation.
    pose proof (M_pos H) as HM.
    split; [positive|].
    intros proj Proj.
    pose (y t := proj (u t)).
    assert (Ky : forall t, K (y t)) by (intros; apply Proj).
    assert (Share' : 0 <= th <= 1) by lra.
    pose proof (running_mean_in K th y (K_convex H) Share' Ky) as Kz.
    exists (running_mean th y).
    split; [easy|].
    split; [exact (running_mean_path K D th y (K_convex H) (K_diameter H) Share' Ky _)|].
    rewrite (sum_ext _ _ (fun t => m t (running_mean th y t) - m t (y t))).
    2: { intros t _.
      rewrite m_estimated.
      destruct t; [simpl; lra|now rewrite m_sub]. }
    apply (Rmult_le_reg_l th); [lra|].
    eapply Rle_trans.
    { apply (running_mean_loses K th y (K_convex H) Share' Ky m
        (fun t => D * l / 2 + D / (2 * l) * mean n (square t))); [intros; apply m_linear|].
      intros t x x' Kx Kx'.
      rewrite (m_sub (S t) x), (m_sub t x).
      exact (m_changes l t _ Hl (K_diameter H _ _ Kx Kx')). }
    assert (Squares : sum T (fun t => mean n (square t)) <= D_T).
    { eapply Rle_trans, Variation.
      unfold mean, mean_variation.
      replace (S T - 1)%nat with T by lia.
      rewrite sum_scal, sum_swap.
      apply Rle_refl. }
    rewrite m_sub, sum_add, sum_const, sum_scal, S_INR.
    replace (th * _) with (M * D + D * l / 2 * (INR T + 1) + D / (2 * l) * D_T) by (field; lra).
    assert (0 <= D * l) by positive.
    generalize (m_small T _ (K_diameter H _ _ (Ky O) (Kz (S T))))
      (Rmult_le_compat_l (D / (2 * l)) _ _ ltac:(positive) Squares).
    lra.
  Qed.
End Exchange.
