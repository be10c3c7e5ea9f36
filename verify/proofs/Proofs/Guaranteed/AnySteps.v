(* Steps 6 to 10 in mean square: the regret for any steps. *)
From Dpfoa Require Export Proofs.Guaranteed.Tracking.
Import Names.

Section Regret.
  Context {run : Run}.
  Let Ranges := ranges.
  Notation u x o i := (W x i +v delta c *v v o i).
  Let loss i t x o y := mean n (fun j => f t j (u x o i) - f t j y).
  Let gbar t y p := dot (vmean n (g t (fst p) (snd p))) (q (fst p) -v y).
  Let astray x := mean n (fun j => norm (W x j -v q x)).
  Let once t := match t with O => M * D | _ => 0 end.
  Let v_short o i : (i < n)%nat -> norm (v o i) <= 1. Proof. intros Hi; apply (de_sphere H i Hi). Qed.
  Let u_in t x o i : Reach t x -> (i < n)%nat -> Om (u x o i).
  Proof.
    intros.
    apply (K_margin H); eauto using W_in.
  Qed.

  Let f_near t j x y b : Om x -> Om y -> norm (x -v y) <= b -> - (M * b) <= f t j x - f t j y <= M * b.
  Proof.
    intros Hx Hy Hb.
    generalize (cost_lipschitz H t j _ _ Hx Hy) (cost_lipschitz H t j _ _ Hy Hx).
    rewrite (norm_flip y).
    nra.
  Qed.

  Let loss_small i t x o y : Reach t x -> (i < n)%nat -> Om y -> - (M * D) <= loss i t x o y <= M * D.
  Proof.
    intros R Hi Hy.
    apply mean_between; [easy|].
    intros j _.
    apply f_near; eauto.
    apply (Om_diameter H); eauto.
  Qed.

  Let gbar_bounded t y : K y -> bounded (Within t) (gbar t y).
  Proof.
    intros Ky.
    apply vrms_dot; [apply (noisy_mean E first step HE n t (g t) mu be npos (g_noisy t))|].
    apply (vrms_const (HDu t) _ D); auto.
  Qed.

  (* K holds a shrunk copy of the comparator, and the projection is no further. *)
  Lemma copy_near y : Om y -> norm (proj y -v y) <= delta c / r * D.
  Proof.
    intros Hy.
    destruct (K_copy H) as (centre & Centre & Copy).
    assert (Ht : 0 <= delta c / r) by (apply Rmult_le_pos; [lra|left; apply Rinv_0_lt_compat, (r_pos H)]).
    pose proof (Copy y Hy) as Ky.
    set (t := delta c / r) in *.
    apply norm_le; [nra|].
    generalize (obtuse K proj Proj y _ Ky) (dot_pos _ (proj y -v ((1 - t) *v y +v t *v centre)))
      (Rmult_le_compat_l (t * t) _ _ ltac:(in_range) (sq_le _ _ (Om_diameter H _ _ Hy Centre))).
    inner.
  Qed.

  (* Step 9: from costs to inner products. The estimate's bias costs chi D a round. *)
  Lemma linear_rms i t y err : (i < n)%nat -> Om y -> (forall j, (j < n)%nat -> Vrms t (fun x => W x j -v q x) err) ->
    Ex t (fun x => E (fun o => loss i t x o y)) <= During t (gbar t (proj y)) + 3 * M * err + once t
    + ((2 + D / r) * M * delta c + chi * D).
  Proof.
    intros Hi Hy Err.
    set (rest := _ + chi * D).
    pose proof (rms_mean (HEx t) n (fun x j => norm (W x j -v q x)) _ npos Err) as Mean.
    fold astray in Mean.
    apply Rle_trans
      with (Ex t (fun x => E (fun o => gbar t (proj y) (x, o)) + M * norm (W x i -v q x) + 2 * M * astray x
      + (once t + rest))).
    2: { linear (HEx t).
      generalize (Rmult_le_compat_l _ _ _ HM (rms_E (HEx t) _ _ Mean))
        (Rmult_le_compat_l _ _ _ HM (rms_E (HEx t) _ _ (Err i Hi))).
      unfold during, astray.
      lra. }
    apply (E_le (HEx t)); [eapply (bounded_E _ _ _ HE); intros; apply loss_small; eauto| |].
    { destruct Mean as (_ & ? & _), (Err i Hi) as (_ & ? & _).
      pose proof (within_E E first step HE t _ (gbar_bounded t _ (Kp y))).
      auto 7 using bounded_add, bounded_mul, bounded_const. }
    intros x R.
    apply (E_le_const HE); [eexists; intros; apply loss_small; eauto|].
    intros o _.
    unfold gbar; cbn [fst snd].
    rewrite (E_ext HE _ _ (fun o _ => dot_vmean _ _ _)), (E_mean HE).
    rewrite <- (mean_const n npos (M * norm _)), <- (mean_const n npos (once t + rest)).
    unfold astray, loss.
    rewrite <- mean_scal, <- !mean_add.
    apply mean_mono; [easy|].
    intros j Hj.
    destruct (tangent t x j R Hj) as [Small Tangent].
    assert (Split : G t x j (W x j -v proj y) = G t x j (W x j -v q x) + G t x j (q x -v proj y)) by (unfold slope;
      rewrite <- (E_add HE); apply (E_ext HE); intros; inner).
    assert (Near : norm (u x o i -v W x i) <= delta c).
    { apply norm_le; [lra|].
      generalize (Rmult_le_compat_l (delta c * delta c) _ _ ltac:(in_range) (sq_le _ _ (v_short o i Hi))).
      inner. }
    pose proof (Kd _ _ (Kp (zbar x)) (Kp y)) as Far.
    generalize (f_near t j _ _ _ (u_in t x o i R Hi) (In _ (W_in t x j R))
      (norm_via _ _ _ _ _ (norm_via _ _ (q x) _ _ Near (Rle_refl _)) (Req_le _ _ (norm_flip _ _))))
      (f_near t j _ _ _ (In _ (Kp y)) Hy (copy_near y Hy)) (Tangent _ (Kp y)) (Small (W x j -v q x))
      (Small (q x -v proj y)) (Rmult_le_compat_l _ _ _ HM Far) (Rmult_le_compat_l chi _ _ ltac:(in_range) Far)
      (proj1 (abs_le _ _) (g_mean H t x j (q x -v proj y) R Hj)).
    unfold rest, Rdiv.
    destruct t; simpl once; lra.
  Qed.

  Lemma zbar_rms t y : K y -> Vrms t (fun x => zbar x -v y) B.
  Proof.
    intros Ky.
    apply (vrms_same (HEx t) _ _ _ _ (vrms_mean (HEx t) n (fun x j => Z x j -v y) B npos (windup_rms t y Ky))); [|lra].
    intros x _ e.
    now rewrite vmean_sub, (vmean_const Net), dot_sub_l.
  Qed.

  Let Psi y x := Phi proj (zbar x) y.
  Let Psi_bounded t y : K y -> bounded (Reach t) (Psi y).
  Proof.
    intros Ky.
    destruct (zbar_rms t y Ky) as (_ & [b Hb] & _).
    exists (b * b).
    intros x R.
    pose proof (Phi_pos K proj Proj (zbar x) y Ky) as P0.
    generalize (sq_le _ _ (proj2 (Hb x R))) (dot_pos _ (zbar x -v q x)).
    unfold Psi, Phi in *.
    lra.
  Qed.

  (* Step 6: the potential pays for the inner product. *)
  Lemma descent_rms t y err : K y -> (forall j, (j < n)%nat -> Vrms t (fun x => W x j -v q x) err) ->
    gamma * During t (gbar t y) <= Ex t (Psi y) - Ex (S t) (Psi y) + k * D * err + (m0 * m0 + m1 * m1) / 2.
  Proof.
    intros Ky Err.
    assert (Hsq : 0 <= m0 * m0 + m1 * m1) by nra.
    pose (move p := zbar (step t (fst p) (snd p)) -v zbar (fst p)).
    assert (Move : vrms (Within t) (During t) move (sqrt (m0 * m0 + m1 * m1))).
    { apply (vkick E first step HE t _ _ _ gamma mu be _ _ (noisy_mean E first step HE n t (g t) mu be npos (g_noisy t))
        (drift_rms t)); [lra|apply sqrt_pos|rewrite sqrt_sqrt by easy; apply Rle_refl|].
      intros x o _.
      right.
      apply same_norm.
      intros e.
      unfold move; cbn [fst snd].
      rewrite dot_sub_l, zbar_step.
      inner. }
    destruct Move as (_ & Bm & Qm).
    rewrite sqrt_sqrt in Qm by easy.
    pose proof (rms_fst E first step HE t _ _ (vrms_mean (HEx t) n (fun x j => W x j -v q x) _ npos Err)) as Mean.
    cbv beta in Mean.
    rewrite <- (E_scal (HDu t)).
    apply Rle_trans
      with (During t (fun p => Psi y (fst p) - Psi y (step t (fst p) (snd p))
      + k * D * norm (vmean n (fun j => W (fst p) j -v q (fst p))) + / 2 * (norm (move p) * norm (move p)))).
    - apply (E_le (HDu t)); [auto using bounded_mul, bounded_const| |].
      { destruct Mean as (_ & ? & _).
        pose proof (within_fst first step t _ (Psi_bounded t y Ky)).
        pose proof (within_step first step t _ (Psi_bounded _ y Ky)).
        auto 7 using bounded_add, bounded_sub, bounded_mul, bounded_const. }
      intros [x o] R.
      unfold gbar, Psi, move; cbn [fst snd].
      rewrite (Rmult_comm (/ 2)).
      apply (step_6 K) with (w := vmean n (W x)); auto; try lra.
      + intros e.
        rewrite dot_sub_l, zbar_step.
        expand.
        rewrite vmean_sub.
        lra.
      + right.
        apply same_norm.
        intros e.
        now rewrite vmean_sub, (vmean_const Net), dot_sub_l.
    - linear (HDu t).
      rewrite (during_fst E first step HE).
      change (During t (fun p => Psi y (step t (fst p) (snd p)))) with (Ex (S t) (Psi y)).
      generalize (Rmult_le_compat_l (k * D) _ _ ltac:(in_range) (rms_E (HDu t) _ _ Mean)).
      lra.
  Qed.

  (* Step 7: a move of the comparator costs its length times the leash. *)
  Lemma comparator_rms t y y' l : K y -> K y' -> norm (y' -v y) <= l -> Ex t (Psi y') <= Ex t (Psi y) + l * B.
  Proof.
    intros Ky Ky' Hl.
    pose proof (zbar_rms t _ (K_convex H y y' (/ 2) Ky Ky' ltac:(in_range))) as Mid.
    set (mid := _ +v _) in Mid.
    apply Rle_trans with (Ex t (fun x => Psi y x + l * norm (zbar x -v mid))).
    - apply (E_le (HEx t)); auto; [destruct Mid as (_ & ? & _); auto using bounded_add, bounded_mul, bounded_const|].
      intros x _.
      generalize (dot_between _ _ _ _ Hl (Rle_refl (norm (zbar x -v mid)))).
      generalize (norm (zbar x -v mid)).
      intros nm.
      unfold Psi, Phi, mid.
      inner.
    - linear (HEx t).
      generalize (rms_E (HEx t) _ _ Mid) (bound_pos _ _ Hl).
      nra.
  Qed.

  Lemma regret_of_mean y i T : regret_of c E v first step W y i T / INR n
    = sum T (fun t => Ex t (fun x => E (fun o => loss i t x o (y t)))).
  Proof.
    unfold regret_of, Rdiv.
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

  (* The bound for horizons so short that the pace is cut off at 1. *)
  Lemma regret_trivial y i T : (i < n)%nat -> (forall t, Om (y t)) -> regret_of c E v first step W y i T / INR n
    <= INR T * (M * D).
  Proof.
    intros Hi Hy.
    rewrite regret_of_mean, <- sum_const.
    apply sum_le; intros t _.
    apply (E_between (HEx t)); intros x R.
    apply (E_between HE); intros o _.
    now apply loss_small.
  Qed.

  (* Step 10: the sum over the rounds. The potential follows z, for which the comparator is exchanged. *)
  Lemma mean_square_regret y P extra S0 i T : tracks T S0 -> (i < n)%nat -> (forall t, Om (y t)) ->
    exchangeable K E first step n g y T P extra ->
    regret_of c E v first step W y i T / INR n
    <= M * D + ((2 + D / r) * M * delta c + chi * D) * INR T + (3 * M + k * D / gamma) * S0
       + (m0 * m0 + m1 * m1) * INR T / (2 * gamma) + (L * D + B * P) / gamma + extra.
  Proof.
    intros (err & Sum & Err) Hi Hy [_ Exchange].
    destruct (Exchange proj Proj) as (z & Kz & Path & Extra).
    set (worse := fun t => During t _) in Extra.
    rewrite regret_of_mean.
    pose proof (Rinv_0_lt_compat gamma ltac:(in_range)) as Hig.
    set (rest := _ + chi * D).
    set (price := 3 * M + _).
    pose (rent := rest + (m0 * m0 + m1 * m1) / 2 * / gamma).
    pose (paid t := Ex t (fun x => E (fun o => loss i t x o (y t)))).
    pose (pot t j := / gamma * Ex t (Psi (z j))).
    assert (Round : forall t, paid t + pot (S t) t <= pot t t + (once t + price * err t + rent + worse t)).
    { intros t.
      assert (Split : During t (gbar t (proj (y t))) = During t (gbar t (z t)) + worse t).
      { unfold worse.
        rewrite <- (E_add (HDu t)).
        apply (E_ext (HDu t)); intros; unfold gbar; inner. }
      generalize (linear_rms i t _ _ Hi (Hy t) (Err t))
        (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Hig) (descent_rms t _ _ (Kz t) (Err t))).
      rewrite <- (Rmult_assoc (/ gamma) gamma), Rinv_l by lra.
      unfold paid, pot, price, rent, rest.
      lra. }
    assert (Move : forall t, pot (S t) (S t) <= pot (S t) t + / gamma * B * norm (z (S t) -v z t)).
    { intros t.
      generalize (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Hig) (comparator_rms (S t) _ _ _ (Kz t) (Kz (S t)) (Rle_refl _))).
      unfold pot.
      lra. }
    pose proof (telescope_moving _ _ _ pot T Round Move) as Total.
    rewrite !sum_add, sum_const, !sum_scal in Total.
    assert (First : Ex 0 (Psi (z O)) <= L * D).
    { generalize (zbar_first (z O)) (zbar_first (q first))
        (dot_le _ _ _ _ (norm_add _ _ _ _ (Radius _ (In _ (Kz O))) (Radius _ (In _ (Kp (zbar first)))))
        (Kd _ _ (Kz O) (Kp (zbar first)))).
      simpl after.
      unfold Psi, Phi.
      inner. }
    assert (Last : 0 <= Ex T (Psi (z (T - 1)%nat))) by (apply (E_pos (HEx T)); auto; intros; now apply (Phi_pos K)).
    assert (Once : sum T once <= M * D) by (generalize HM HD; clear; induction T as [|[|T]]; simpl in *; intros; nra).
    assert (Price : 0 <= price) by (unfold price; positive).
    assert (Toll : 0 <= / gamma * B) by positive.
    generalize (Rmult_le_compat_l _ _ _ Price Sum) (Rmult_le_compat_l _ _ _ Toll Path)
      (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Hig) First) (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Hig) Last).
    unfold path_length, pot, paid, rent, Rdiv in *.
    rewrite Rinv_mult.
    lra.
  Qed.
End Regret.
