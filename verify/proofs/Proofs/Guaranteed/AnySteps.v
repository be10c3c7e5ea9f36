(* Steps 6 to 10 in mean square: the regret for any steps. *)
From Dpfoa Require Export Proofs.Guaranteed.Tracking.

Section Regret.
  Context {X : Space} {St Draw : Type} {c : Setup R X} {Om K : X -> Prop} {s D M V L r : R} {E : (Draw -> R) -> R} {v :
    Draw -> nat -> X} {first : St} {step : nat -> St -> Draw -> St} {W Z : St -> nat -> X} {g : nat -> St -> Draw ->
    nat -> X} {theta : nat -> R} {sg k gamma be chi : R}.
  Notation n := (size c).
  Notation A := (weight c).
  Notation f := (cost c).
  Notation Reach := (reach first step).
  Notation Ex := (after E first step).
  Notation Within := (within first step).
  Notation During := (during E first step).
  Notation G t x j := (slope E (fun o => v o j) (dim c) (delta c) (f t j) (W x j)).
  Hypothesis H : descent c Om K s D M V L r E v first step W Z g theta sg k gamma be chi.
  Variables (proj : X -> X) (mu wobble : R).
  Hypotheses (Proj : projects K proj) (Hmu : M + chi <= mu) (Hwob : 0 <= wobble) (Wobble : gamma * be * (gamma * be)
    <= k * (wobble * wobble)).
  Let B := L + gamma * mu / k + wobble.
  Let m0 := k * (B + D) + gamma * mu.
  Let m1 := gamma * be.
  Notation Rms t := (rms (Reach t) (Ex t)).
  Notation Vrms t := (vrms (Reach t) (Ex t)).
  Notation zbar x := (vmean n (Z x)).
  Notation q x := (proj (zbar x)).
  Let HE := de_E H.
  Let HEx := after_expectation E first step HE.
  Let HDu := during_expectation E first step HE.
  Let Net : mixing n A s := network _ _ _ _ _ _ _ H.
  Let npos : (0 < n)%nat := agents _ _ _ Net.
  Let Steps := de_steps H.
  Let In : forall x, K x -> Om x := K_inside _ _ _ _ _ _ _ H.
  Let Kd : forall x y, K x -> K y -> norm (x -v y) <= D := K_diameter _ _ _ _ _ _ _ H.
  Let Kp := proj_in K proj Proj.
  Let Radius := Om_radius _ _ _ _ _ _ H.
  Let HM : 0 <= M := M_pos _ _ _ _ _ _ _ H.
  Let HD : 0 <= D := bound_pos _ _ (Kd _ _ (Kp vzero) (Kp vzero)).
  Let HL : D <= L := L_large _ _ _ _ _ _ H.
  Let Hdelta : 0 < delta c := delta_pos _ _ _ _ _ _ _ H.
  Let Hgmu : 0 <= gamma * mu. Proof. nra. Qed.
  Let HB : L + wobble <= B.
  Proof.
    generalize (Rinv_0_lt_compat k ltac:(lra)).
    unfold B.
    nra.
  Qed.

  Let Hm0 : 0 <= m0.
  Proof.
    unfold m0.
    nra.
  Qed.

  Let Hm1 : 0 <= m1. Proof. apply Rmult_le_pos; [lra|apply (g_square H O O npos)]. Qed.

  Notation tracks := (@tracks X St Draw c E first step W Z proj).

  (* From the earlier steps, in these names. *)
  Let W_in t x i : Reach t x -> K (W x i). Proof. intros; eapply W_in; eassumption. Qed.
  Let tangent t x j : Reach t x -> (j < n)%nat -> (forall e, G t x j e <= M * norm e) /\
    (forall y, K y -> f t j (W x j) - f t j y <= G t x j (W x j -v y) + M * delta c).
  Proof. intros; eapply tangent; eassumption. Qed.

  Let g_noisy t i : (i < n)%nat -> noisy E first step t (fun x o => g t x o i) mu be.
  Proof. intros; eapply g_noisy; eassumption. Qed.
  Let windup_rms t y : K y -> forall i, (i < n)%nat -> Vrms t (fun x => Z x i -v y) B.
  Proof. intros; eapply windup_rms; eassumption. Qed.
  Let zbar_step t x o : same (zbar (step t x o)) (zbar x +v k *v vmean n (fun j => W x j -v Z x j)
    -v gamma *v vmean n (g t x o)).
  Proof. intros; eapply zbar_step; eassumption. Qed.

  Let drift_rms t : Vrms t (fun x => k *v vmean n (fun j => W x j -v Z x j)) (k * (B + D)).
  Proof. intros; eapply drift_rms; eassumption. Qed.
  Let zbar_first : same (zbar first) vzero. Proof. intros; eapply zbar_first; eassumption. Qed.

  (* Steps 6, 7, 9 and 10. *)
  Notation u x o i := (W x i +v delta c *v v o i).
  Let loss i t x o y := mean n (fun j => f t j (u x o i) - f t j y).
  Let gbar t y p := dot (vmean n (g t (fst p) (snd p))) (q (fst p) -v y).
  Let astray x := mean n (fun j => norm (W x j -v q x)).
  Let once t := match t with O => M * D | _ => 0 end.
  Let v_short o i : (i < n)%nat -> norm (v o i) <= 1. Proof. intros Hi; apply (de_sphere H i Hi). Qed.
  Let u_in t x o i : Reach t x -> (i < n)%nat -> Om (u x o i).
  Proof.
    intros.
    apply (K_margin _ _ _ _ _ _ _ H); eauto using W_in.
  Qed.

  Let f_near t j x y b : Om x -> Om y -> norm (x -v y) <= b -> - (M * b) <= f t j x - f t j y <= M * b.
  Proof.
    intros Hx Hy Hb.
    generalize (cost_lipschitz _ _ _ _ _ _ _ H t j _ _ Hx Hy) (cost_lipschitz _ _ _ _ _ _ _ H t j _ _ Hy Hx).
    rewrite (norm_flip y).
    nra.
  Qed.

  Let loss_small i t x o y : Reach t x -> (i < n)%nat -> Om y -> - (M * D) <= loss i t x o y <= M * D.
  Proof.
    intros R Hi Hy.
    apply mean_between; [easy|].
    intros j _.
    apply f_near; eauto.
    apply (Om_diameter _ _ _ _ _ _ H); eauto.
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
    destruct (K_copy _ _ _ _ _ _ H) as (centre & Centre & Copy).
    assert (Ht : 0 <= delta c / r) by (apply Rmult_le_pos; [lra|left; apply Rinv_0_lt_compat, (r_pos _ _ _ _ _ _ H)]).
    pose proof (Copy y Hy) as Ky.
    set (t := delta c / r) in *.
    apply norm_le; [nra|].
    generalize (obtuse K proj Proj y _ Ky) (dot_pos _ (proj y -v ((1 - t) *v y +v t *v centre)))
      (Rmult_le_compat_l (t * t) _ _ ltac:(nra) (sq_le _ _ (Om_diameter _ _ _ _ _ _ H _ _ Hy Centre))).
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
      generalize (Rmult_le_compat_l (delta c * delta c) _ _ ltac:(nra) (sq_le _ _ (v_short o i Hi))).
      inner. }
    pose proof (Kd _ _ (Kp (zbar x)) (Kp y)) as Far.
    generalize (f_near t j _ _ _ (u_in t x o i R Hi) (In _ (W_in t x j R))
      (norm_via _ _ _ _ _ (norm_via _ _ (q x) _ _ Near (Rle_refl _)) (Req_le _ _ (norm_flip _ _))))
      (f_near t j _ _ _ (In _ (Kp y)) Hy (copy_near y Hy)) (Tangent _ (Kp y)) (Small (W x j -v q x))
      (Small (q x -v proj y)) (Rmult_le_compat_l _ _ _ HM Far) (Rmult_le_compat_l chi _ _ ltac:(lra) Far)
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
      generalize (Rmult_le_compat_l (k * D) _ _ ltac:(nra) (rms_E (HDu t) _ _ Mean)).
      lra.
  Qed.

  (* Step 7: a move of the comparator costs its length times the leash. *)
  Lemma comparator_rms t y y' l : K y -> K y' -> norm (y' -v y) <= l -> Ex t (Psi y') <= Ex t (Psi y) + l * B.
  Proof.
    intros Ky Ky' Hl.
    pose proof (zbar_rms t _ (K_convex _ _ _ _ _ _ _ H y y' (/ 2) Ky Ky' ltac:(lra))) as Mid.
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

  (* Step 10: the sum over the rounds. *)
  Lemma mean_square_regret (y : nat -> X) P S0 i T : tracks T S0 -> (i < n)%nat -> (forall t, Om (y t)) ->
    sum (T - 1) (fun t => norm (y (S t) -v y t)) <= P -> regret_of c E v first step W y i T / INR n
    <= M * D + ((2 + D / r) * M * delta c + chi * D) * INR T + (3 * M + k * D / gamma) * S0 + (m0 * m0 + m1 * m1) * INR
    T / (2 * gamma) + (L * D + B * P) / gamma.
  Proof.
    intros (err & Sum & Err) Hi Hy Path.
    rewrite regret_of_mean.
    pose proof (Rinv_0_lt_compat gamma ltac:(lra)) as Hig.
    set (rest := _ + chi * D).
    set (price := 3 * M + _).
    pose (rent := rest + (m0 * m0 + m1 * m1) / 2 * / gamma).
    assert (Round : forall t, Ex t (fun x => E (fun o => loss i t x o (y t))) + / gamma * Ex (S t) (Psi (proj (y t)))
      <= / gamma * Ex t (Psi (proj (y t))) + once t + price * err t + rent).
    { intros t.
      generalize (linear_rms i t _ _ Hi (Hy t) (Err t)) (Rmult_le_compat_l (/ gamma) _ _ ltac:(lra)
        (descent_rms t _ _ (Kp (y t)) (Err t))).
      rewrite <- (Rmult_assoc (/ gamma) gamma), Rinv_l by lra.
      unfold price, rent, rest.
      lra. }
    assert (First : Ex 0 (Psi (proj (y O))) <= L * D).
    { simpl.
      unfold Psi.
      set (p := proj (y O)).
      generalize (zbar_first p) (zbar_first (q first))
        (dot_le _ _ _ _ (norm_add _ _ _ _ (Radius p (In _ (Kp _))) (Radius _ (In _ (Kp (zbar first)))))
        (Kd p _ (Kp _) (Kp (zbar first)))).
      unfold Phi.
      inner. }
    assert (Q : forall T, sum T (fun t => Ex t (fun x => E (fun o => loss i t x o (y t))))
      + / gamma * Ex T (Psi (proj (y (T - 1)%nat))) <= / gamma * Ex 0 (Psi (proj (y O))) + sum T once
      + price * sum T err + / gamma * B * sum (T - 1) (fun t => norm (y (S t) -v y t)) + INR T * rent).
    { intros t; induction t as [|[|t]]; [simpl; lra|generalize (Round O); simpl; lra|].
      rewrite (S_INR (S t)).
      simpl Nat.sub in *.
      rewrite Nat.sub_0_r in *.
      generalize (Round (S t)) (Rmult_le_compat_l (/ gamma) _ _ ltac:(lra) (comparator_rms (S t) _ _ _ (Kp (y t))
        (Kp (y (S t))) (proj_short K proj Proj _ _ _ (Rle_refl _)))).
      cbn [sum] in *.
      lra. }
    assert (Last : 0 <= Ex T (Psi (proj (y (T - 1)%nat)))) by (apply (E_pos (HEx T)); auto; intros;
      now apply (Phi_pos K)).
    assert (Once : sum T once <= M * D) by (clear - HM HD; induction T as [|[|T]]; simpl in *; nra).
    assert (Price : 0 <= price) by (unfold price; generalize (Rmult_le_pos k D); nra).
    generalize (Q T) (Rmult_le_compat_l _ _ _ Price Sum) (Rmult_le_compat_l (/ gamma * B) _ _ ltac:(nra) Path)
      (Rmult_le_compat_l (/ gamma) _ _ ltac:(lra) First) (Rmult_le_compat_l (/ gamma) _ _ ltac:(lra) Last).
    unfold rent, Rdiv.
    rewrite Rinv_mult.
    lra.
  Qed.
End Regret.
