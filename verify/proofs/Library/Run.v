(* What holds on a run of either algorithm: bounds on the estimates, their mean, and one round of a proof by a
   potential. *)
From Dpfoa Require Import Library.Basics.

Section Run.
  Context {X : Space} {Draw : Type} {c : Setup R X} {Om K : X -> Prop} {s D M V : R} {E : (Draw -> R) -> R} {v :
    Draw -> nat -> X} {top : R}.

  (* The hypotheses in the form that the proofs use. [top] bounds sigma. *)
  Record running : Prop := {
    run_setting :> setting c Om K s D M V;
    run_E : expectation always E;
    run_sphere i : (i < size c)%nat -> sphere E (fun o => v o i) (dim c);
    run_sigma t : 0 <= sigma c t <= top /\ top <= 1 }.
  Hypothesis H : running.
  Notation n := (size c).
  Notation f := (cost c).
  Notation step := (next c v).
  Notation Reach := (reach (first_state (exact X) c) step).
  Notation Ex := (after E (first_state (exact X) c) step).
  Notation g t x o := (estimate (exact X) c t x (v o)).
  Notation u x o := (input (exact X) c x (v o)).
  Notation G t x j := (slope E (fun o => v o j) (dim c) (delta c) (f t j) (w x j)).
  Let HE := run_E H.
  Let npos := agents (network H).
  Let HEx := after_expectation E (first_state (exact X) c) step HE.
  Let Hdelta : 0 < delta c. Proof. apply H. Qed.
  Let Hrho : 0 < rho c <= 1. Proof. apply H. Qed.
  Let HM : 0 <= M. Proof. apply H. Qed.
  Lemma D_pos : 0 <= D.
  Proof. apply (bound_pos (start c O -v start c O)); apply H; apply H. Qed.

  (* How much a measured cost can change in a round, and the bound on an estimate that follows. *)
  Let jump := M * (top * D + 2 * delta c) + V.
  Definition beta := INR (dim c) * jump / delta c.
  Let jump_pos : 0 <= jump.
  Proof.
    pose proof (cost_drift H O O (start c O) ltac:(apply H, H)).
    pose proof D_pos.
    pose proof (run_sigma H O).
    assert (0 <= top * D) by nra.
    unfold jump; nra.
  Qed.

  Let gain_pos : 0 <= INR (dim c) / delta c.
  Proof. apply Rmult_le_pos; [apply pos_INR|left; now apply Rinv_0_lt_compat]. Qed.
  Lemma beta_pos : 0 <= beta.
  Proof. unfold beta; nra. Qed.

  (* The round, line by line. *)
  Lemma w_next t x o i : w (step t x o) i = (1 - sigma c t) *v w x i +v sigma c t *v lmo c t i
    (direction (exact X) c x i).
  Proof. reflexivity. Qed.

  Lemma a_next t x o i : a (step t x o) i = (1 - rho c) *v a x i +v rho c *v g t x o i.
  Proof. reflexivity. Qed.

  Lemma d_next t x o i e : dot (d (step t x o) i) e
    = mix n (weight c) (fun j => dot (message (exact X) c x j) e) i + dot (a (step t x o) i) e.
  Proof.
    simpl d.
    rewrite dot_add_l.
    f_equal.
    unfold mix.
    generalize n at 1 2.
    intros k.
    induction k; simpl; [apply dot_zero_l|].
    now rewrite dot_add_l, dot_scal_l, IHk.
  Qed.

  (* Iterates stay in K, and so inputs stay in Om. *)
  Lemma w_in t x i : Reach t x -> K (w x i).
  Proof.
    induction 1; [apply H|].
    rewrite w_next.
    apply H; [easy|apply H|generalize (run_sigma H t); lra].
  Qed.

  Lemma v_small o i : (i < n)%nat -> norm (v o i) <= 1.
  Proof. intros Hi; apply (run_sphere H i Hi). Qed.

  Lemma u_in t x o i : Reach t x -> (i < n)%nat -> Om (u x o i).
  Proof.
    intros.
    apply (K_margin H); eauto using w_in, v_small.
  Qed.

  Lemma u_near x o i : (i < n)%nat -> norm (u x o i -v w x i) <= delta c.
  Proof.
    intros Hi.
    apply norm_le; [lra|].
    unfold input; simpl.
    generalize (Rmult_le_compat_l (delta c * delta c) _ _ ltac:(nra) (sq_le _ _ (v_small o i Hi))).
    inner.
  Qed.

  Lemma f_near t j x y b : Om x -> Om y -> norm (x -v y) <= b -> - (M * b) <= f t j x - f t j y <= M * b.
  Proof.
    intros Hx Hy Hb.
    generalize (cost_lipschitz H t j _ _ Hx Hy) (cost_lipschitz H t j _ _ Hy Hx).
    rewrite (norm_flip y).
    nra.
  Qed.

  (* Two inputs in a row are within top D + 2 delta of each other, and the cost drifts by at most V. *)
  Lemma g_small t x o i : Reach t x -> (i < n)%nat -> norm (g t x o i) <= beta.
  Proof.
    intros R Hi.
    unfold estimate; cbn [exact scale times minus].
    rewrite norm_scal.
    enough (Rabs (gain (exact X) c t * (f t i (u x o i) - last x i)) <= beta)
      by (generalize (v_small o i Hi) (norm_pos (v o i)) beta_pos; nra).
    apply abs_le.
    destruct R as [|t x o' R]; [simpl; generalize beta_pos; lra|].
    assert (Move : norm (w (step t x o') i -v w x i) <= top * D).
    { replace (norm _) with (norm (sigma c t *v (lmo c t i (direction (exact X) c x i) -v w x i))) by (rewrite w_next;
        unfold norm; f_equal; inner).
      pose proof (run_sigma H t).
      rewrite norm_scal, Rabs_pos_eq by lra.
      apply Rmult_le_compat; try lra; [apply norm_pos|].
      apply H; [apply H|eauto using w_in]. }
    pose proof (u_near x o' i Hi) as Back.
    rewrite norm_flip in Back.
    pose proof (f_near (S t) i _ _ _ (u_in _ _ o i (reach_next _ _ _ _ o' R) Hi) (u_in _ _ o' i R Hi)
      (norm_via _ _ _ _ _ (norm_via _ _ _ _ _ (u_near _ o i Hi) Move) Back)) as Near.
    pose proof (cost_drift H t i _ (u_in _ _ o' i R Hi)).
    change (last (step t x o') i) with (f t i (u x o' i)).
    change (gain _ _ _) with (INR (dim c) / delta c).
    set (y := _ - _).
    assert (- jump <= y <= jump) by (unfold y, jump; lra).
    unfold beta.
    nra.
  Qed.

  (* The momentum is a mean of estimates. *)
  Lemma a_small t x i : Reach t x -> (i < n)%nat -> norm (a x i) <= beta.
  Proof.
    intros R Hi.
    induction R as [|t x o R IH]; (apply norm_by_dir; [apply beta_pos|]); intros e.
    - simpl.
      expand.
      apply Rmult_le_pos; [apply beta_pos|apply norm_pos].
    - rewrite a_next.
      generalize (dot_dir _ e _ IH) (dot_dir _ e _ (g_small t x o i R Hi)).
      expand.
      nra.
  Qed.

  Lemma vmean_small (y : nat -> X) b : (forall i, (i < n)%nat -> norm (y i) <= b) -> norm (vmean n y) <= b.
  Proof.
    intros Hy.
    apply norm_by_dir; [exact (bound_pos _ _ (Hy O npos))|].
    intros e.
    rewrite dot_vmean.
    apply mean_le; [easy|].
    intros i Hi.
    now apply dot_dir, Hy.
  Qed.

  (* The smoothed gradient is no longer than M, and is a subgradient to within M delta. *)
  Lemma smooth t x j : Reach t x -> (j < n)%nat -> (forall e, G t x j e <= M * norm e) /\
    (forall y, K y -> f t j (w x j) - f t j y <= G t x j (w x j -v y) + M * delta c).
  Proof.
    intros R Hj.
    pose proof (w_in t x j R).
    pose proof (K_margin H).
    pose proof (K_inside H).
    destruct (smoothing _ _ _ (run_sphere H j Hj) Om (f t j) M (delta c) (w x j)); auto; apply H.
  Qed.

  (* The earlier cost is known before v is drawn, and v has mean zero, so it drops out. *)
  Lemma unbiased t x j e : (j < n)%nat -> E (fun o => dot (g t x o j) e) = match t with O => 0 | _ => G t x j e end.
  Proof.
    intros Hj.
    destruct t; [rewrite <- (E_const HE 0); apply (E_ext HE); intros; unfold estimate; simpl; inner|].
    rewrite <- (Rplus_0_r (G _ _ _ _)), <- (Rmult_0_r (- INR (dim c) / delta c * last x j)).
    rewrite <- (mean_zero _ _ _ (run_sphere H j Hj) e) at 1.
    unfold slope.
    rewrite <- (E_scal HE), <- (E_add HE).
    apply (E_ext HE); intros.
    unfold estimate, input; simpl.
    inner.
  Qed.

  (* So the mean of the momentum is at most M, where the momentum itself can be of order 1 / delta. *)
  Lemma a_mean_small t i e : (i < n)%nat -> Ex t (fun x => dot (a x i) e) <= M * norm e.
  Proof.
    intros Hi.
    pose proof (Rmult_le_pos _ _ HM (norm_pos e)).
    induction t; simpl after; [simpl; inner|].
    rewrite (E_ext (HEx t) _ (fun x => (1 - rho c) * dot (a x i) e + rho c * E (fun o => dot (g t x o i) e))).
    - linear (HEx t).
      enough (Ex t (fun x => E (fun o => dot (g t x o i) e)) <= M * norm e) by nra.
      apply (E_le_const (HEx t)).
      + apply (bounded_E _ _ _ HE _ _ (beta * norm e)).
        intros; now apply dot_dir, g_small.
      + intros x R.
        rewrite unbiased by easy.
        destruct t; [easy|].
        now apply smooth.
    - intros x _.
      rewrite <- (E_scal HE), <- (E_const HE (_ * dot (a x i) e)), <- (E_add HE).
      apply (E_ext HE); intros.
      unfold momentum, toward; simpl.
      inner.
  Qed.

  (* A round's regret over n. The first round has no estimate, and is charged M D outright. *)
  Definition loss i t x o y := mean n (fun j => f t j (u x o i) - f t j y).
  Definition once (t : nat) := match t with O => M * D | _ => 0 end.
  Lemma loss_small i t x o y y' b : Reach t x -> (i < n)%nat -> K y' -> Om y -> norm (y' -v y) <= b ->
    - (M * (delta c + D + b)) <= loss i t x o y <= M * (delta c + D + b).
  Proof.
    intros R Hi Ky Hy Hb.
    apply mean_between; [easy|].
    intros j _.
    apply f_near; eauto using u_in.
    apply (norm_via y'); [|easy].
    apply (norm_via (w x i)); [now apply u_near|].
    apply H; eauto using w_in.
  Qed.

  (* The distances from the iterates to q, weighted as they enter agent i's regret. *)
  Definition astray i (x : State R X) q := norm (w x i -v q) + 2 * mean n (fun j => norm (w x j -v q)).

  (* From costs to inner products, for any point q that the state settles. The comparator y is within b of the point y'
     of K. *)
  Lemma linearise i t x q y y' b : Reach t x -> (i < n)%nat -> K q -> K y' -> Om y -> norm (y' -v y) <= b ->
    E (fun o => loss i t x o y)
    <= E (fun o => dot (vmean n (g t x o)) (q -v y')) + once t + M * astray i x q + M * (2 * delta c + b).
  Proof.
    intros R Hi Kq Ky Hy Hb.
    pose proof (fun j => Rle_refl (norm (w x j -v q))) as He.
    pose proof (K_inside H) as In.
    apply (E_le_const HE); [eexists; intros; eapply loss_small; eauto|].
    intros o _.
    rewrite (E_ext HE _ _ (fun o _ => dot_vmean _ _ _)), (E_mean HE).
    set (m := mean n _).
    enough (loss i t x o y - m - 2 * M * mean n (fun j => norm (w x j -v q))
      <= once t + M * norm (w x i -v q) + M * (2 * delta c + b)) by (unfold astray; lra).
    unfold loss, m.
    rewrite <- mean_scal, <- !mean_sub.
    apply mean_le; [easy|].
    intros j Hj.
    rewrite unbiased by easy.
    destruct (smooth t x j R Hj) as [Small Tangent].
    assert (Split : G t x j (w x j -v y') = G t x j (w x j -v q) + G t x j (q -v y')) by (unfold slope;
      rewrite <- (E_add HE); apply (E_ext HE); intros; inner).
    pose proof (He j) as Back.
    rewrite norm_flip in Back at 1.
    generalize (f_near t j _ _ _ (u_in t x o i R Hi) (In _ (w_in t x j R))
      (norm_via _ _ _ _ _ (norm_via _ _ _ _ _ (u_near x o i Hi) (He i)) Back)) (f_near t j _ _ _ (In _ Ky) Hy Hb)
      (Tangent _ Ky) (Small (w x j -v q)) (Small (q -v y'))
      (Rmult_le_compat_l _ _ _ HM (K_diameter H _ _ Kq Ky)).
    destruct t; simpl once; lra.
  Qed.

  (* Step 8, a round at a time. *)
  Definition lambda := (1 - rho c) / rho c.
  Lemma lambda_pos : 0 <= lambda.
  Proof. apply Rmult_le_pos; [lra|left; apply Rinv_0_lt_compat; lra]. Qed.

  Lemma a_bar_small t x : Reach t x -> norm (vmean n (a x)) <= beta.
  Proof. intros; apply vmean_small; eauto using a_small. Qed.

  (* One round of summing the momentum by parts. *)
  Lemma by_parts t x o y y' b : Reach t x -> norm (y -v y') <= b -> let a' := vmean n (a (step t x o)) in
    dot (vmean n (g t x o)) y <= dot a' y + lambda * (dot a' y' - dot (vmean n (a x)) y + beta * b).
  Proof.
    intros R Hb a'.
    assert (Q : dot a' y = (1 - rho c) * dot (vmean n (a x)) y + rho c * dot (vmean n (g t x o)) y).
    { unfold a'.
      rewrite !dot_vmean, <- !mean_scal, <- mean_add.
      apply mean_ext; intros.
      rewrite a_next.
      inner. }
    replace (dot (vmean n (g t x o)) y) with (dot a' y + lambda * (dot a' y - dot (vmean n (a x)) y))
      by (rewrite Q; unfold lambda; field; lra).
    generalize (Rmult_le_compat_l _ _ _ lambda_pos (dot_le a' _ _ _ (a_bar_small _ _ (reach_next _ _ _ _ o R)) Hb)).
    rewrite dot_sub_r.
    lra.
  Qed.

  Lemma distance_bounded t (q : State R X -> X) j : (forall x, K (q x)) ->
    bounded (Reach t) (fun x => norm (w x j -v q x)).
  Proof.
    intros Kq.
    exists D.
    intros x R.
    generalize (norm_pos (w x j -v q x)) (K_diameter H _ _ (w_in t x j R) (Kq x)).
    lra.
  Qed.

  Lemma distance_in_mean t (q : State R X -> X) j e : (forall x, K (q x)) ->
    (forall x, Reach t x -> norm (w x j -v q x) <= e) -> Ex t (fun x => norm (w x j -v q x)) <= e.
  Proof. intros; apply (E_le_const (HEx t)); auto using distance_bounded. Qed.

  (* One round of a proof by a potential, which is Psi before the round and Psi' after it. In the mean, the iterates
     are within e of q. *)
  Lemma potential_round i t (q : State R X -> X) e y y' b Psi Psi' k : (i < n)%nat -> K y' -> Om y ->
    norm (y' -v y) <= b -> bounded (Reach t) Psi -> bounded (Reach (S t)) Psi' -> (forall x, K (q x)) ->
    (forall j, (j < n)%nat -> Ex t (fun x => norm (w x j -v q x)) <= e) ->
    (forall x o, Reach t x -> dot (vmean n (g t x o)) (q x -v y') + Psi' (step t x o) <= Psi x + k) ->
    Ex t (fun x => E (fun o => loss i t x o y)) + Ex (S t) Psi'
    <= Ex t Psi + k + once t + 3 * M * e + M * (2 * delta c + b).
  Proof.
    intros Hi Ky Hy Hb B B' Kq Near Path.
    simpl after.
    assert (Astray : Ex t (fun x => astray i x (q x)) <= 3 * e).
    { unfold astray.
      rewrite (E_add (HEx t)), (E_scal (HEx t)), (E_mean (HEx t)).
      generalize (Near i Hi) (mean_le n npos _ _ Near).
      lra. }
    enough (Q : Ex t (fun x => E (fun o => loss i t x o y) + E (fun o => Psi' (step t x o)) - Psi x
      - M * astray i x (q x)) <= k + once t + M * (2 * delta c + b)).
    { rewrite !(E_sub (HEx t)), (E_add (HEx t)), (E_scal (HEx t)) in Q.
      generalize (Rmult_le_compat_l _ _ _ HM Astray).
      lra. }
    assert (Far : bounded (Reach t) (fun x => astray i x (q x))).
    { apply bounded_add, bounded_mul; auto using distance_bounded, bounded_const.
      exists D.
      intros x R.
      apply mean_between; [easy|].
      intros j _.
      generalize (norm_pos (w x j -v q x)) (K_diameter H _ _ (w_in t x j R) (Kq x)).
      lra. }
    apply (E_le_const (HEx t)).
    - apply bounded_sub; [apply bounded_sub, B|auto using bounded_mul, bounded_const].
      apply bounded_add; [|now apply bounded_back].
      eapply (bounded_E _ _ _ HE).
      intros; eapply loss_small; eauto.
    - intros x R.
      generalize (linearise i t x _ _ _ _ R Hi (Kq x) Ky Hy Hb).
      enough (Q : E (fun o => dot (vmean n (g t x o)) (q x -v y') + Psi' (step t x o)) <= Psi x + k)
        by (rewrite (E_add HE) in Q; lra).
      apply (E_le_const HE); [|auto].
      apply bounded_add; [|now apply (bounded_step _ _ _ _ _ B')].
      apply (bounded_dot _ _ _ beta D); intros; [apply vmean_small; intros; now apply g_small|now apply H].
  Qed.

  (* The regret over n is the sum of the expected losses. *)
  Lemma regret_mean y i T : regret c E v y i T / INR n
    = sum T (fun t => Ex t (fun x => E (fun o => loss i t x o (y t)))).
  Proof.
    unfold regret, Rdiv.
    rewrite <- sum_scal_r.
    apply sum_ext; intros t _.
    unfold loss.
    rewrite (E_ext (HEx t) _ _ (fun x _ => E_mean HE _ _)), (E_mean (HEx t)), Rmult_comm.
    apply mean_ext; intros j _.
    rewrite <- (E_const (HEx t) (f t j (y t))) at 1.
    rewrite <- (E_sub (HEx t)).
    apply (E_ext (HEx t)); intros.
    now linear HE.
  Qed.

  Lemma sum_once T : sum T once <= M * D.
  Proof.
    induction T as [|[|T]]; simpl in *; try lra.
    generalize D_pos; nra.
  Qed.
End Run.
Arguments running {X Draw}. Arguments beta {X}. Arguments lambda {X}. Arguments once : clear implicits.
