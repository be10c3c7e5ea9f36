(* Step 6: the potential pays for a round's linear loss. *)
From Dpfoa Require Export Proofs.AntiWindup.Consensus.

Section Descent.
  Context {X : Space} {Draw} {c : Setup R X} {Om K s D M V L r E} {v : Draw -> nat -> X} {sg k} (Hyp :
    anti_windup c Om K s D M V L r E v sg k).
  Notation n := (size c).
  Notation A := (weight c).
  Notation step := (next c v).
  Notation Reach := (reached c v).
  Let gamma := eta c / 2.
  Let be := beta c D M V sg.
  Let N := spread n s.
  Let m := k * L + 2 * gamma * be.
  Notation z := (@aim X gamma).
  Notation zbar := (@mean_aim X gamma n).
  Let H := anti_windup_running Hyp.
  Let Net : mixing n A s. Proof. apply H. Qed.
  Let npos : (0 < n)%nat. Proof. apply H. Qed.
  Let Signs : 0 < gamma /\ 0 <= be /\ 0 <= N /\ 0 <= M /\ 0 <= D <= L /\ 0 < sg <= 1 /\ 0 < k <= 1 :=
    anti_windup_signs Hyp.
  Let Kd := K_diameter _ _ _ _ _ _ _ H.
  Context {proj : X -> X} (Proj : projects K proj).

  (* From the earlier steps, in these names. *)
  Let xi t x o i e : (i < n)%nat -> dot (z (step t x o) i) e - mix n A (fun j => dot (z x j) e) i
    = k * mix n A (fun j => dot (w x j -v z x j) e) i - gamma * dot (a (step t x o) i) e.
  Proof. apply (xi Hyp). Qed.

  Let zbar_next t x o e : dot (zbar (step t x o) -v zbar x) e
    = mean n (fun i => dot (z (step t x o) i) e - mix n A (fun j => dot (z x j) e) i).
  Proof. apply (zbar_next Hyp). Qed.

  (* The mean of z takes a gradient step, and is pulled toward the mean iterate, which is within e of its projection. *)
  Lemma descent_in_mean t x o u e : Reach t x -> K u -> mean n (fun j => norm (w x j -v proj (zbar x))) <= e ->
    gamma * dot (vmean n (a (step t x o))) (proj (zbar x) -v u) <= Phi proj (zbar x) u - Phi proj (zbar (step t x o)) u
    + k * D * e + m * m / 2.
  Proof.
    intros R Ku Near.
    apply (step_6 K proj Proj D Kd) with (w := vmean n (w x)); [easy|lra| | |now apply (zbar_moves Hyp)].
    - intros p.
      rewrite zbar_next, (mean_ext _ _ _ (fun i => xi t x o i p)), mean_sub, !mean_scal, (mean_mix Net).
      rewrite (mean_ext _ _ _ (fun j _ => dot_sub_l _ _ _)), mean_sub, <- !dot_vmean.
      unfold mean_aim.
      inner.
    - eapply Rle_trans, Near.
      assert (Share : 0 <= / INR n) by (left; now apply Rinv_0_lt_compat, lt_0_INR).
      apply norm_by_dir; [apply Rmult_le_pos, sum_pos; auto using norm_pos|].
      intros p.
      rewrite dot_sub_l, dot_vmean, <- (mean_const n npos (dot (proj _) p)), <- mean_sub.
      rewrite Rmult_comm, <- mean_scal.
      apply Rmult_le_compat_l, sum_le; [easy|].
      intros.
      rewrite <- dot_sub_l, Rmult_comm.
      apply cauchy_schwarz.
  Qed.

  Lemma descent t x o u e : Reach t x -> K u -> (forall j, (j < n)%nat -> norm (w x j -v proj (zbar x)) <= e) ->
    gamma * dot (vmean n (a (step t x o))) (proj (zbar x) -v u)
    <= Phi proj (zbar x) u - Phi proj (zbar (step t x o)) u + k * D * e + m * m / 2.
  Proof. intros; now apply descent_in_mean, mean_le. Qed.
End Descent.

Theorem anti_windup_descent : anti_windup_descent_statement.
Proof.
  intros X Draw c Om K s D M V L r E v sg k proj t x o u Hyp Proj R Ku.
  now apply (descent_in_mean Hyp Proj), Rle_refl.
Qed.

Example anti_windup_descent_instance : satisfiable anti_windup_descent_statement.
Proof.
  on_sample.
  exists clip, O, at_start, all_up, 0.
  meets.
Qed.
