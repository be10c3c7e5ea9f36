(* Step 5 in mean square: the iterates follow the projection of the mean of Z. *)
From Dpfoa Require Export Proofs.Guaranteed.Consensus.
Import Names.

Section Tracking.
  Context {run : Run}.
  Let Ranges := ranges.
  Variables (tau root : R).
  Hypotheses (Tau : forall t, memory s theta t <= tau) (Root : 0 <= root /\ tau <= root * root).
  Let ep := sqrt (INR n) * (root * m1 + tau * m0).
  Let agreement_rms : forall t i, (i < n)%nat -> Vrms t (fun x => Z x i -v zbar x) ep :=
    agreement_rms tau root Tau Root.

  (* Step 5, for any target zeta. The oracle aims at the agent's own Z, which is within miss of it. *)
  Definition behind z w := sqrt (2 * Phi proj z w).
  Lemma behind_lag z w : K w -> lag proj z w (behind z w) /\ behind z w * behind z w = 2 * Phi proj z w.
  Proof.
    intros Kw.
    pose proof (Phi_pos K proj Proj z w Kw).
    unfold lag, behind.
    rewrite sqrt_sqrt by lra.
    generalize (sqrt_pos (2 * Phi proj z w)).
    lra.
  Qed.

  (* What is left of the start and of the pushes so far. *)
  Fixpoint fade (push : nat -> R) t := match t with O => L | S j => (1 - sg / 2) * fade push j + (push j + gamma * mu)
    end.
  Lemma fade_pos push t : (forall t, 0 <= push t) -> 0 <= fade push t.
  Proof.
    intros Q.
    induction t; simpl; [lra|generalize (Q t); nra].
  Qed.

  Lemma fade_sum push T : (forall t, 0 <= push t) -> sum T (fade push)
    <= 2 / sg * (L + sum T push + INR T * (gamma * mu)).
  Proof.
    intros Q.
    enough (sum T (fade push) = 2 / sg * (L + sum T push + INR T * (gamma * mu) - fade push T)) as ->.
    { generalize (fade_pos push T Q) (Rinv_0_lt_compat sg ltac:(in_range)).
      nra. }
    induction T; [simpl; lra|].
    rewrite S_INR.
    simpl.
    rewrite IHT.
    field; lra.
  Qed.

  (* The oracle's step shrinks the lag; the target's drift adds to it, and its noise adds to its square. *)
  Lemma track (zeta : St -> X) (drift : nat -> St -> X) (h : nat -> St -> Draw -> X) push miss b i :
    (forall t, noisy E first step t (h t) mu be) -> (forall t, Vrms t (drift t) (push t)) ->
    (forall t, Vrms t (fun x => Z x i -v zeta x) miss) -> same (zeta first) vzero ->
    (forall t x o, same (zeta (step t x o)) (zeta x +v drift t x -v gamma *v h t x o)) -> 0 <= b ->
    sg * (sg * (D * D) + 2 * D * miss) + m1 * m1 <= sg * (b * b) -> forall t, Vrms t (fun x => W x i -v proj (zeta x))
    (b + fade push t).
  Proof.
    intros Noisy Drift Miss First Next Hb Room t.
    assert (Push : forall t, 0 <= push t) by (intros j; apply (Drift j)).
    enough (Q : Rms t (fun x => behind (zeta x) (W x i)) (b + fade push t)).
    { apply (vrms_le (HEx t) _ _ _ _ Q); [|lra].
      intros x R.
      rewrite norm_flip.
      pose proof (W_in t x i R).
      now apply (lag_near K), behind_lag. }
    destruct (W_next H) as [pick Pick].
    induction t.
    - split; [simpl; lra|split]; [exists (Rabs (behind (zeta first) (W first i))); intros x R; inversion R;
        apply abs_le, Rle_refl|].
      simpl.
      pose proof (proj1 (de_first H i)) as K0.
      rewrite (proj2 (behind_lag _ _ K0)).
      apply Rle_trans with (L * L); [|nra].
      generalize (sq_le _ _ (Radius _ (In _ K0))) (dot_pos _ (zeta first -v proj (zeta first))) (First (zeta first))
        (First (W first i)).
      unfold Phi.
      inner.
    - pose proof (fade_pos push t Push) as Hy.
      set (y := fade push t) in *.
      pose proof (Miss t) as (Hmiss & Bmiss & _).
      pose (w' x := (1 - sg) *v W x i +v sg *v pick t x i).
      assert (Kw : forall x, Reach t x -> K (w' x)) by (intros x R; apply (K_convex H); eauto using W_in;
        [apply Pick|lra]).
      pose (a2 := (1 - sg) * ((b + y) * (b + y)) + sg * (sg * (D * D) + 2 * D * miss)).
      assert (A2 : 0 <= a2) by (apply Rplus_le_le_0_compat; apply Rmult_le_pos; nra).
      assert (Oracle : Rms t (fun x => behind (zeta x) (w' x)) (sqrt a2)).
      { destruct IHt as (_ & Bx & Qx).
        apply (rms_sq (HEx t) _ (fun x => (1 - sg) * (behind (zeta x) (W x i) * behind (zeta x) (W x i))
          + sg * sg * (D * D) + 2 * sg * D * norm (Z x i -v zeta x)));
          [apply sqrt_pos|auto 7 using bounded_add, bounded_mul, bounded_const| |].
        - intros x R.
          rewrite (proj2 (behind_lag _ _ (Kw x R))), (proj2 (behind_lag _ _ (W_in t x i R))).
          apply (frank_wolfe_inexact K proj Proj); eauto using W_in; try apply Pick; lra.
        - linear (HEx t).
          rewrite sqrt_sqrt by easy.
          unfold a2.
          generalize (Rmult_le_compat_l (1 - sg) _ _ ltac:(in_range) Qx) (Rmult_le_compat_l (sg * D) _ _ ltac:(in_range)
            (rms_E (HEx t) _ _ (Miss t))).
          lra. }
      apply rms_step.
      pose proof (Push t).
      apply (kick E first step HE t _ (fun x => w' x -v proj (zeta x +v drift t x)) _ _ gamma mu be _ _ (Noisy t)
        (rms_add (HEx t) _ _ _ _ Oracle (Drift t))).
      + lra.
      + generalize (fade_pos push (S t) Push).
        lra.
      + simpl fade.
        fold y m1.
        rewrite Rplus_assoc, <- (Rplus_assoc b).
        apply shift_root; [apply sqrt_pos|nra|lra|].
        rewrite sqrt_sqrt by easy.
        unfold a2.
        generalize (Rmult_le_pos sg _ ltac:(in_range) (Rmult_le_pos _ _ Hb Hy)) (pow2_ge_0 (sg * y)).
        lra.
      + intros x R.
        set (z1 := zeta x +v drift t x).
        assert (Lag : lag proj z1 (w' x) (behind (zeta x) (w' x) + norm (drift t x))).
        { apply (lag_move K proj Proj (zeta x)); auto; [now apply behind_lag, Kw|].
          right.
          apply same_norm.
          intros e.
          unfold z1.
          inner. }
        split; [rewrite norm_flip; apply (lag_near K); auto|].
        intros o.
        cbn [fst snd].
        destruct (Pick t x i) as (_ & _ & ->).
        fold (w' x).
        rewrite (proj2 (behind_lag _ _ (Kw x R))).
        assert (Move : same (zeta (step t x o) -v z1) (- gamma *v h t x o)) by (intros e; rewrite dot_sub_l, Next;
          fold z1; inner).
        generalize (step_4b K proj Proj z1 (zeta (step t x o)) (w' x)) (proj2 Lag).
        rewrite (same_sq _ _ Move), (dot_sym _ (proj z1 -v _)), Move.
        inner.
  Qed.

  (* The tracking errors add up to at most S. *)
  Definition tracks T S := exists err, sum T err <= S /\ forall t i, (i < n)%nat ->
    Vrms t (fun x => W x i -v q x) (err t).
  Let Hpush : 0 <= k * (B + D). Proof. nra. Qed.
  (* Following the network's mean is best when agents mix every round. *)
  Lemma tracks_mean b T : 0 <= b -> sg * (sg * (D * D) + 2 * D * ep) + m1 * m1 <= sg * (b * b) ->
    tracks T (INR T * b + 2 / sg * (L + INR T * m0)).
  Proof.
    intros Hb Room.
    exists (fun t => b + fade (fun _ => k * (B + D)) t).
    split.
    - rewrite sum_add, sum_const.
      generalize (fade_sum (fun _ => k * (B + D)) T (fun _ => Hpush)).
      rewrite sum_const.
      unfold m0.
      lra.
    - intros t i Hi.
      apply (track (fun x => zbar x) _ (fun t x o => vmean n (g t x o)) _ ep b i (fun t =>
        noisy_mean E first step HE n t (g t) mu be npos (g_noisy t)) drift_rms); auto using agreement_rms, zbar_first,
        zbar_step.
  Qed.

  (* Following the agent's own Z is best when they seldom mix. *)
  Lemma tracks_own b T : 0 <= b -> sg * (sg * (D * D)) + m1 * m1 <= sg * (b * b) ->
    tracks T (INR T * (b + ep) + 2 / sg * (L + INR T * m0 + 2 * ep * sum T theta)).
  Proof.
    intros Hb Room.
    pose (push t := theta t * (ep + ep) + k * (B + D)).
    pose proof (proj1 (agreement_rms O O npos)) as Hep.
    exists (fun t => b + fade push t + ep).
    split.
    - rewrite !sum_add, !sum_const.
      generalize (fade_sum push T ltac:(intros t; generalize (de_theta H t); unfold push; nra)).
      unfold push at 2.
      rewrite sum_add, sum_scal_r, sum_const.
      unfold m0.
      lra.
    - intros t i Hi.
      eapply (vrms_le (HEx t)), Rle_refl; [apply (rms_add (HEx t)), (agreement_rms t i Hi)|].
      + apply (track (fun x => Z x i) (fun t x => theta t *v (vmix n A (apart n (Z x)) i -v apart n (Z x) i)
          +v pull t x i) (fun t x o => g t x o i) push 0 b i); auto using g_noisy; try lra; [| |apply (de_first H)|].
        * intros j.
          apply (vrms_add (HEx j)); [|now apply pull_rms].
          apply (vrms_scal (HEx j)); [apply (de_theta H)|].
          apply (vrms_sub (HEx j)); [apply (vrms_mix (HEx j) n A s (fun x => apart n (Z x))); auto; intros|];
            now apply agreement_rms.
        * intros j.
          apply (vrms_const (HEx j)); [lra|].
          intros; apply norm_le; inner.
        * intros j x o e.
          rewrite (Z_next H) by easy.
          unfold pull.
          unblend.
      + intros x R.
        apply (norm_via (proj (Z x i))); [lra|].
        apply (proj_short K); [easy|lra].
  Qed.
End Tracking.
