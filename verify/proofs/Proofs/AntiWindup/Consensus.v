(* Step 3: the agents' z agree, and move slowly. *)
From Dpfoa Require Export Proofs.AntiWindup.NoWindup.
Import Names.

Section Consensus.
  Context {run : Run}.
  Let Ranges := ranges.

  (* What a round adds to z beside mixing it. By step 2 that is at most m. *)
  Lemma xi t x o i e : (i < n)%nat -> dot (z (step t x o) i) e - mix n A (fun j => dot (z x j) e) i
    = k * mix n A (fun j => dot (w x j -v z x j) e) i - gamma * dot (a (step t x o) i) e.
  Proof.
    intros Hi.
    pose proof (z_next t x o i vzero e Hi) as Q.
    replace (mix n A (fun j => _ + _) i) with (mix n A (fun j => -1 * dot (z x j) e + - k * dot (w x j -v z x j) e) i)
      in Q by (apply sum_ext; intros; inner).
    rewrite mix_lin, dot_sub_l, dot_zero_l in Q.
    lra.
  Qed.

  Lemma xi_small t x o i e : Reach t x -> (i < n)%nat ->
    - (m * norm e) <= dot (z (step t x o) i) e - mix n A (fun j => dot (z x j) e) i <= m * norm e.
  Proof.
    intros R Hi.
    rewrite xi by easy.
    set (B := (L + gamma * be / k) * norm e).
    assert (Q : forall j, (j < n)%nat -> - B <= dot (w x j -v z x j) e <= B) by (intros; eapply dot_dir, no_windup;
      eauto using (w_in H)).
    pose proof (mix_le Net _ _ i Hi (fun j Hj => proj2 (Q j Hj))) as Up.
    pose proof (mix_le Net (fun j => -1 * dot (w x j -v z x j) e + 0 * 0) B i Hi ltac:(intros j Hj; generalize (Q j Hj);
      in_range)) as Low.
    rewrite mix_lin in Low.
    pose proof (dot_dir _ e _ (a_small H _ _ i (reach_next _ _ _ _ o R) Hi)) as Ha.
    fold be in Ha.
    replace (m * norm e) with (k * B + gamma * (be * norm e)) by (unfold B, m; field; lra).
    nra.
  Qed.

  (* Numbers that are mixed, and pushed by at most m, stay within N m of their mean. *)
  Lemma agreement t x i : Reach t x -> (i < n)%nat -> norm (z x i -v zbar x) <= N * m.
  Proof.
    intros R Hi.
    apply norm_by_dir; [nra|].
    intros e.
    unfold mean_aim.
    rewrite dot_sub_l, dot_vmean, Rmult_assoc.
    apply (agree_close Net _ (fun i => dot (z x i) e)); [easy|].
    induction R as [|t x o R IH].
    - apply (agree_zero Net); [generalize (norm_pos e); nra|].
      intros; unfold aim; simpl; inner.
    - eapply (agree_next Net), IH.
      intros; now apply xi_small.
  Qed.

  (* Mixing keeps the mean, so only the push moves it. *)
  Lemma zbar_next t x o e : dot (zbar (step t x o) -v zbar x) e
    = mean n (fun i => dot (z (step t x o) i) e - mix n A (fun j => dot (z x j) e) i).
  Proof.
    unfold mean_aim.
    now rewrite dot_sub_l, !dot_vmean, mean_sub, (mean_mix Net).
  Qed.

  Lemma zbar_moves t x o : Reach t x -> norm (zbar (step t x o) -v zbar x) <= m.
  Proof.
    intros R.
    apply norm_by_dir; [easy|].
    intros e.
    rewrite zbar_next.
    apply mean_le; [easy|].
    intros; now apply xi_small.
  Qed.

  (* An agent's move goes by way of the mean, before and after. *)
  Lemma z_moves t x o i : Reach t x -> (i < n)%nat -> norm (z (step t x o) i -v z x i) <= mu.
  Proof.
    intros R Hi.
    pose proof (agreement t x i R Hi) as Back.
    rewrite norm_flip in Back.
    generalize (norm_via _ _ _ _ _ (norm_via _ _ _ _ _ (agreement _ _ i (reach_next _ _ _ _ o R) Hi)
      (zbar_moves t x o R)) Back).
    unfold mu; lra.
  Qed.
End Consensus.

Theorem anti_windup_consensus : anti_windup_consensus_statement.
Proof.
  intros X Draw c Om K s D M V L r E v sg k t x o i Hyp R Hi.
  repeat split; [apply (agreement (run := Build_Run Hyp) t)|apply (zbar_moves (run := Build_Run Hyp))|apply
    (z_moves (run := Build_Run Hyp))]; easy.
Qed.
