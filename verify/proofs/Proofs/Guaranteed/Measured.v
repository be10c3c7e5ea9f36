(* The round, told measurements with a noise and a bias, has the rate. *)
From Dpfoa Require Export Proofs.Guaranteed.Pace.

(* The standing hypotheses and the geometry, in the form that the proofs use. *)
Record stage {X : Space} {Draw} (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) : Prop := {
  st_setting :> setting c Om K s D M V;
  st_geometry :> geometry c Om K D L r;
  st_space : coordinates X /\ exists proj, projects K proj;
  st_E : expectation always E;
  st_sphere i : (i < size c)%nat -> sphere E (fun o => v o i) (dim c) }.
Arguments st_setting {X Draw c Om K s D M V L r E v}. Arguments st_E {X Draw c Om K s D M V L r E v}.
Arguments st_sphere {X Draw c Om K s D M V L r E v}.

Section Measured.
  Context {X : Space} {St Draw : Type} {c : Setup R X} {Om K : X -> Prop} {s D M V L r : R} {E : (Draw -> R) -> R} {v :
    Draw -> nat -> X}.
  Variables (first : St) (step : nat -> St -> Draw -> St) (alg : St -> State R X) (At : nat -> nat -> nat -> R) (theta :
    nat -> R) (y noise : nat -> St -> Draw -> nat -> R) (top nu bias J guess : R) (T : nat).
  Notation n := (size c).
  Notation f := (cost c).
  Notation W x := (w (alg x)).
  Notation u x o := (input (exact X) c (alg x) (v o)).
  Notation Reach := (reach first step).
  Notation Ex := (after E first step).
  Notation Within := (within first step).
  Notation During := (during E first step).
  Let k := guaranteed_pace T guess.
  Hypotheses (H : stage c Om K s D M V L r E v) (Tuned : guaranteed_steps c r k) (Plan : schedule k theta J) (Hnu :
    0 <= nu) (Hbias : 0 <= bias) (First : alg first = first_state (exact X) c) (Next : forall t x o, alg (step t x o)
    = round (exact X) (told c (At t) (y t x o)) t (alg x) (v o)) (Weights : forall t i j, At t i j
    = relax (theta t) (weight c) i j) (Noise : forall t x i, Reach t x -> (i < n)%nat ->
    fair E (fun o => v o i) top nu (fun o => noise t x o i)) (Bias : forall t x o i, Reach t x -> (i < n)%nat ->
    (forall j, (j < n)%nat -> Om (u x o j)) -> Rabs (y t x o i - f t i (u x o i) - noise t x o i) <= bias * k ^ 2).
  Let p := INR (dim c).
  Let room := Rmin 1 (r / 2).
  Let b := 2 * p * M + p * (M * D + V + 2 * bias + 2 * nu) / room.
  Let Z x i := - (k ^ 3 / 2) *v d (alg x) i.
  Let g t x o i := estimate (exact X) (told c (At t) (y t x o)) t (alg x) (v o) i.
  Let HE := st_E H.
  Let HEx := after_expectation E first step HE.
  Let HDu := during_expectation E first step HE.
  Let Sphere := st_sphere H.
  Let Set_ : setting c Om K s D M V := H.
  Let Hk : 0 < k <= 1 := pace_range T guess.
  Let kpow j : 0 < k ^ j <= 1. Proof. induction j; simpl; nra. Qed.
  Let HM : 0 <= M. Proof. apply Set_. Qed.
  Let HD : 0 <= D. Proof. apply (bound_pos (start c O -v start c O)); apply Set_; apply Set_. Qed.
  Let HV : 0 <= V.
  Proof.
    generalize (cost_drift H O O (start c O) ltac:(apply Set_, Set_)).
    lra.
  Qed.

  Let Hp : 0 <= p := pos_INR _.
  Let Hdelta : 0 < delta c. Proof. apply Set_. Qed.
  Let Hroom : 0 < room.
  Proof.
    generalize (r_pos H).
    intros; apply Rmin_glb_lt; lra.
  Qed.

  Let Delta : k * room <= delta c <= k.
  Proof.
    destruct Tuned as (_ & -> & _).
    generalize Hroom.
    unfold room, Rmin; repeat destruct (Rle_dec _ _); nra.
  Qed.

  Let Gain : 0 <= p / delta c <= p / (k * room).
  Proof.
    split; [positive|].
    apply Rmult_le_compat_l; [easy|].
    apply Rinv_le_contravar; nra.
  Qed.

  Let pick t x i := lmo c t i (direction (exact X) c (alg x) i).
  Let W_step t x o i : W (step t x o) i = (1 - k ^ 2) *v W x i +v k ^ 2 *v pick t x i.
  Proof.
    destruct Tuned as (_ & _ & Sg & _).
    now rewrite Next, <- (Sg t).
  Qed.

  Let W_K t x i : Reach t x -> K (W x i).
  Proof.
    induction 1; [rewrite First; apply Set_|].
    rewrite W_step.
    apply Set_; [easy|apply Set_|generalize (kpow 2); lra].
  Qed.

  Let v_short o i : (i < n)%nat -> norm (v o i) <= 1. Proof. intros Hi; apply (Sphere i Hi). Qed.
  Let u_in t x o i : Reach t x -> (i < n)%nat -> Om (u x o i).
  Proof.
    intros.
    apply (K_margin H); eauto.
  Qed.

  Let f_near t j x x' l : Om x -> K x' -> norm (x -v x') <= l -> - (M * l) <= f t j x - f t j x' <= M * l.
  Proof.
    intros Hx Hy%Set_ Hb.
    generalize (cost_lipschitz H t j _ _ Hx Hy) (cost_lipschitz H t j _ _ Hy Hx).
    rewrite (norm_flip x').
    nra.
  Qed.

  Let u_near x o i : (i < n)%nat -> norm (u x o i -v W x i) <= delta c.
  Proof.
    intros Hi.
    apply norm_le; [lra|].
    unfold input; simpl.
    generalize (Rmult_le_compat_l (delta c * delta c) _ _ ltac:(nra) (sq_le _ _ (v_short o i Hi))).
    inner.
  Qed.

  Let Off t x o i (R : Reach t x) (Hi : (i < n)%nat) :=
    proj1 (abs_le _ _) (Bias t x o i R Hi (fun j => u_in t x o j R)).

  (* A measurement is near the cost of the iterate. *)
  Lemma reading_rms t i : (i < n)%nat ->
    rms (Within t) (During t) (fun z => Rabs (y t (fst z) (snd z) i - f t i (W (fst z) i))) (M * delta c + bias * k ^ 2
    + nu).
  Proof.
    intros Hi.
    assert (Q : rms (Within t) (During t) (fun z => Rabs (noise t (fst z) (snd z) i)) nu).
    { assert (Bn : bounded (Within t) (fun z => noise t (fst z) (snd z) i)) by (exists top; intros [x o] R;
        now apply abs_le, (Noise t x i R Hi)).
      pose proof (bounded_mul _ _ _ Bn Bn) as Bq.
      apply (rms_sq (HDu t) _ _ _ Hnu Bq); [intros; unfold Rabs; destruct (Rcase_abs _); lra|].
      apply (E_le_const (HEx t)); [exact (within_E E first step HE t _ Bq)|].
      intros x R.
      apply (Noise t x i R Hi). }
    apply (rms_le (HDu t) _ _ _ _ (rms_add (HDu t) _ _ _ _ (rms_const (HDu t) (M * delta c + bias * k ^ 2)
      ltac:(positive)) Q)); [|lra].
    intros [x o] R.
    cbn [fst snd].
    generalize (Off t x o i R Hi) (f_near t i _ _ _ (u_in t x o i R Hi) (W_K t x i R) (u_near x o i Hi)).
    unfold Rabs; repeat destruct (Rcase_abs _); lra.
  Qed.

  (* So is the one before it, as the iterate and the cost move little. *)
  Lemma last_rms t i : (i < n)%nat -> rms (Reach (S t)) (Ex (S t)) (fun x => Rabs (last (alg x) i - f (S t) i (W x i)))
    (M * (k ^ 2 * D) + V + (M * delta c + bias * k ^ 2 + nu)).
  Proof.
    intros Hi.
    apply rms_step.
    pose proof (kpow 2).
    apply (rms_le (HDu t) _ _ _ _ (rms_add (HDu t) _ _ _ _ (rms_const (HDu t) (M * (k ^ 2 * D) + V) ltac:(positive))
      (reading_rms t i Hi))); [|lra].
    intros [x o] R.
    cbn [fst snd].
    replace (last _ i) with (y t x o i) by now rewrite Next.
    assert (Move : norm (W (step t x o) i -v W x i) <= k ^ 2 * D).
    { rewrite (same_norm _ (k ^ 2 *v (pick t x i -v W x i))), norm_scal, Rabs_pos_eq by (lra || intros e;
        rewrite W_step; inner).
      apply Rmult_le_compat_l; [lra|].
      apply Set_; [apply Set_|now apply (W_K t)]. }
    pose proof (K_inside H _ (W_K _ _ i (reach_next _ _ t x o R))) as In.
    generalize (f_near t i _ _ _ In (W_K t x i R) Move) (cost_drift H t i _ In).
    unfold Rabs; repeat destruct (Rcase_abs _); lra.
  Qed.

  (* The estimate is their difference over delta, so of order 1 / k. *)
  Lemma estimate_square t i : (i < n)%nat -> vrms (Within t) (During t) (fun z => g t (fst z) (snd z) i) (b / k).
  Proof.
    intros Hi.
    destruct t.
    { assert (0 <= b / k) by (unfold b; positive).
      apply (vrms_const (HDu 0)); [easy|].
      intros.
      unfold g, estimate; cbn [exact scale times gain number INR].
      rewrite norm_scal, Rmult_0_l, Rabs_R0.
      lra. }
    apply (vrms_le (HDu _) _ _ _ _ (rms_scal (HDu _) _ _ _ (proj1 Gain)
      (rms_add (HDu _) _ _ _ _ (reading_rms (S t) i Hi) (rms_fst E first step HE _ _ _ (last_rms t i Hi))))).
    - intros [x o] R.
      cbn [fst snd].
      change (g (S t) x o i) with (p / delta c * (y (S t) x o i - last (alg x) i) *v v o i).
      rewrite norm_scal, Rabs_mult, (Rabs_pos_eq (p / _)), Rmult_assoc by lra.
      apply Rmult_le_compat_l; [lra|].
      eapply Rle_trans; [apply Rmult_le_compat_l, (v_short o i Hi); apply Rabs_pos|].
      unfold Rabs; repeat destruct (Rcase_abs _); lra.
    - pose proof (kpow 2).
      replace (p / delta c * _) with (2 * p * M + p / delta c * (k ^ 2 * (M * D + 2 * bias) + V + 2 * nu))
        by (field; lra).
      replace (b / k) with (2 * p * M / k + p / (k * room) * (M * D + 2 * bias + V + 2 * nu)) by (unfold b; field; lra).
      apply Rplus_le_compat.
      + rewrite <- (Rmult_1_r (2 * p * M)) at 1.
        apply Rmult_le_compat_l; [positive|].
        rewrite <- Rinv_1.
        apply Rinv_le_contravar; lra.
      + apply Rmult_le_compat; try lra; [positive|].
        assert (0 <= (1 - k ^ 2) * (M * D + 2 * bias)) by positive.
        lra.
  Qed.

  (* The noise and the earlier measurement drop out of its mean; the bias of order k^2 leaves one of order k. *)
  Lemma estimate_mean t x i e : Reach t x -> (i < n)%nat -> Rabs (E (fun o => dot (g t x o i) e) - match t
    with O => 0 | _ => slope E (fun o => v o i) (dim c) (delta c) (f t i) (W x i) e end)
    <= p * bias / room * k * norm e.
  Proof.
    intros R Hi.
    pose proof (norm_pos e).
    apply abs_le.
    destruct t.
    { rewrite (E_ext HE _ (fun _ => 0)), (E_const HE) by (intros; unfold g, estimate; simpl; inner).
      assert (0 <= p * bias / room * k * norm e) by positive.
      lra. }
    pose (off o := y (S t) x o i - f (S t) i (u x o i) - noise (S t) x o i).
    rewrite (E_ext HE _ (fun o => p / delta c * f (S t) i (W x i +v delta c *v v o i) * dot (v o i) e
      + p / delta c * (off o * dot (v o i) e + noise (S t) x o i * dot (v o i) e - last (alg x) i * dot (v o i) e)))
      by (intros; unfold g, off, estimate, input, p; simpl; inner).
    rewrite (E_add HE), (E_scal HE), (E_sub HE), (E_add HE), (E_scal HE), (mean_zero _ _ _ (Sphere i Hi)),
      (proj2 (proj2 (Noise _ x i R Hi))).
    assert (Q : - (bias * k ^ 2 * norm e) <= E (fun o => off o * dot (v o i) e) <= bias * k ^ 2 * norm e).
    { apply (E_between HE).
      intros o _.
      generalize (Off _ x o i R Hi) (dot_dir _ e _ (v_short o i Hi)).
      fold (off o).
      generalize (bias * k ^ 2).
      intros; nra. }
    replace (p * bias / room * k * norm e) with (p / (k * room) * (bias * k ^ 2 * norm e)) by (field; lra).
    unfold slope.
    fold p.
    revert Q Gain.
    generalize (bias * k ^ 2 * norm e) (p / delta c) (p / (k * room)).
    clear.
    intros; nra.
  Qed.

  (* With Z = - eta d / 2, the round is the recursion of Consensus.v. *)
  Lemma measured_descent : descent c Om K s D M V L r E v first step (fun x => W x) Z g theta (k ^ 2) (k ^ 3)
    (k ^ 3 / 2) (b / k) (p * bias / room * k).
  Proof.
    destruct Tuned as (Rho & _ & _ & Eta & Kappa).
    pose proof (kpow 2).
    pose proof (kpow 3).
    split; auto using estimate_square, estimate_mean; try apply H.
    - repeat split; try lra.
      positive.
    - intros t.
      now apply (schedule_range k theta J).
    - intros i.
      unfold Z.
      rewrite First.
      split; [apply Set_|].
      intros e.
      simpl.
      inner.
    - exists pick.
      intros t x i.
      split; [apply Set_|].
      split; [|auto].
      intros z Kz.
      generalize (lmo_best H t i (direction (exact X) c (alg x) i) z Kz).
      fold (pick t x i).
      unfold direction, Z.
      rewrite Eta.
      cbn [exact add scale number INR].
      inner.
    - intros t x o i Hi e.
      unfold Z at 1.
      rewrite Next.
      set (c' := told _ _ _).
      cbn [d round].
      unfold momentum, toward.
      fold (g t x o i).
      change (rho c') with (rho c).
      rewrite Rho.
      cbn [exact add scale number INR minus].
      unfold blend.
      repeat (progress rewrite ?dot_sub_l, ?dot_add_l, ?dot_scal_l, ?dot_vmix).
      change (estimate _ c' _ _ _ _) with (g t x o i).
      pose (m j := (1 - k ^ 3) * dot (Z x j) e + k ^ 3 * dot (W x j) e).
      assert (Q : forall l,
        - (k ^ 3 / 2) * dot (total (exact X) l (fun j => At t i j *v message (exact X) c' (alg x) j)) e
        = (1 - theta t) * sum l (fun j => (if Nat.eqb j i then 1 else 0) * m j)
        + theta t * ((1 - k ^ 3) * mix l (weight c) (fun j => dot (Z x j) e) i + k ^ 3 * mix l (weight c)
        (fun j => dot (W x j) e) i)).
      { unfold mix.
        induction l; cbn [total sum exact add null]; [inner|].
        rewrite dot_add_l, Rmult_plus_distr_l, IHl, Weights.
        unfold relax, message, direction, m, Z.
        cbn [c' told kappa eta].
        rewrite Kappa, Eta.
        cbn [exact add scale number INR over negate].
        expand.
        field; lra. }
      specialize (Q n).
      rewrite sum_pick in Q by easy.
      unfold m in Q.
      cbn [c' told size weight].
      fold c'.
      lra.
  Qed.

  Lemma exchanged_rate z P extra i : (0 < T)%nat -> 0 <= guess -> (i < n)%nat -> (forall t, Om (z t)) ->
    exchangeable K E first step n g z T P extra ->
    regret_of c E v first step (fun x => W x) z i T / INR n
    <= Rpower (INR T) (3 / 4) * Rpower (1 + guess) (/ 4) * guaranteed_constant c s D M V L r J nu bias guess P + extra.
  Proof.
    intros.
    apply (descent_rate J _ _ guess T measured_descent); auto.
    apply Delta.
  Qed.

  Lemma measured_rate z P i : (0 < T)%nat -> 0 <= guess -> (i < n)%nat -> (forall t, Om (z t)) ->
    path_length z T <= P ->
    regret_of c E v first step (fun x => W x) z i T / INR n
    <= Rpower (INR T) (3 / 4) * Rpower (1 + guess) (/ 4) * guaranteed_constant c s D M V L r J nu bias guess P.
  Proof.
    intros.
    rewrite <- Rplus_0_r.
    apply exchanged_rate; auto using own_projection.
  Qed.
End Measured.
