(* The rate with exact measurements, in a closed loop, and on a plant. *)
From Dpfoa Require Export Proofs.Guaranteed.Measured Library.Standing.

Lemma standing_stage {X : Space} {Draw} {c : Setup R X} {Om K s D M V L r E} {v : Draw -> nat -> X} :
  standing c Om K s D M V E v -> geometry c Om K D L r -> stage c Om K s D M V L r E v.
Proof.
  intros H Geometry.
  split; [apply H|easy| |apply H|exact (standing_sphere H)].
  split; [|exact (standing_projection H)].
  destruct (standing_dimension H) as (_ & b & _ & Parseval).
  now exists (dim c), b.
Qed.

Lemma sum_blocks H T f : sum (T * H) f = sum H (fun h => sum T (fun t => f (t * H + h)%nat)).
Proof.
  rewrite sum_swap.
  induction T; [easy|].
  replace (S T * H)%nat with (T * H + H)%nat by lia.
  now rewrite sum_split, IHT.
Qed.

(* One point from each hold makes a path no longer than the whole. *)
Lemma path_sample {X : Space} (u : nat -> X) H T h : (h < H)%nat -> path_length (fun t => u (t * H + h)%nat) T
  <= path_length u (T * H).
Proof.
  intros Hh.
  unfold path_length.
  pose (way m := sum m (fun t => norm (u (S t) -v u t))).
  assert (Hop : forall a b, (a <= b)%nat -> norm (u b -v u a) <= way b - way a).
  { induction 1 as [|b _ IH]; [apply norm_le; inner|].
    generalize (norm_via _ (u (S b)) _ _ _ (Rle_refl _) IH).
    unfold way; simpl.
    lra. }
  assert (Q : forall j, sum j (fun t => norm (u (S t * H + h)%nat -v u (t * H + h)%nat)) <= way (j * H + h)%nat).
  { induction j; [apply (sum_pos h); intros; apply norm_pos|].
    cbn [sum].
    generalize (Hop (j * H + h)%nat (S j * H + h)%nat ltac:(lia)).
    lra. }
  destruct T; [simpl; lra|].
  eapply Rle_trans; [apply Q|].
  generalize (bound_pos _ _ (Hop ((S T - 1) * H + h)%nat (S T * H - 1)%nat ltac:(nia))).
  unfold way.
  lra.
Qed.

Section Rates.
  Context {X : Space} {Draw : Type} (c : Setup R X) (Om K : X -> Prop) (s D M V L r : R) (E : (Draw -> R) -> R) (v :
    Draw -> nat -> X) (T : nat) (guess : R) (u : nat -> X) (P : R) (i : nat).
  Let k := guaranteed_pace T guess.
  Let n := INR (size c).
  Hypotheses (Stage : stage c Om K s D M V L r E v) (Tuned : guaranteed_steps c r k) (HT : (0 < T)%nat) (Guess :
    0 <= guess) (Hi : (i < size c)%nat) (Hu : forall t, Om (u t)).

  (* Exact measurements have neither noise nor bias. *)
  Lemma exact_rate extra :
    exchangeable K E (first_state (exact X) c) (next c v) (size c) (fun t x o => estimate (exact X) c t x (v o))
      u T P extra ->
    regret c E v u i T / n
    <= Rpower (INR T) (3 / 4) * Rpower (1 + guess) (/ 4) * guaranteed_constant c s D M V L r 1 0 0 guess P + extra.
  Proof.
    pose proof (st_E Stage) as HE.
    apply (exchanged_rate (first_state (exact X) c) (next c v) (fun x => x) (fun _ => weight c) (fun _ => 1)
      (fun t x o j => cost c t j (input (exact X) c x (v o) j)) (fun _ _ _ _ => 0) 0 0 0 1 guess T Stage Tuned
      (each_round _)); auto; try lra; intros.
    - unfold relax; ring.
    - repeat split; intros; [apply abs_le; lra|rewrite (E_const HE); lra|rewrite (E_scal HE); ring].
    - apply abs_le; lra.
  Qed.

  (* T rounds of H steps. A measurement is the cost, plus a fair noise, plus anything at all of size bias * k^2. *)
  Lemma loop_rate World (y0 : World) evolve measure theta J noise top nu bias H : schedule k theta J -> 0 <= nu ->
    0 <= bias -> (0 < H)%nat -> (forall t x j, reach (loop_first c y0) (loop c v theta evolve measure) t x ->
    (j < size c)%nat -> fair E (fun o => v o j) top nu (fun o => noise t x o j) /\ forall o,
    Rabs (measure t (snd x) (inputs c v x o) o j - cost c t j (inputs c v x o j) - noise t x o j) <= bias * k ^ 2) ->
    path_length u (T * H) <= P -> loop_regret c E v theta y0 evolve measure H u i (T * H) / n
    <= Rpower (INR (T * H)) (3 / 4) * Rpower (INR H * (1 + guess)) (/ 4) * guaranteed_constant c s D M V L r J nu bias
    guess P.
  Proof.
    intros Plan Hnu Hbias HH Errors Path.
    set (C := guaranteed_constant c s D M V L r J nu bias guess P).
    pose proof (lt_0_INR _ HT).
    pose proof (lt_0_INR _ HH).
    replace (_ * C) with (INR H * (Rpower (INR T) (3 / 4) * Rpower (1 + guess) (/ 4) * C)).
    2: { rewrite mult_INR, <- !Rpower_mult_distr by lra.
      rewrite <- (Rpower_1 (INR H)) at 1 by easy.
      replace 1 with (3 / 4 + / 4) at 1 by lra.
      rewrite Rpower_plus.
      ring. }
    unfold loop_regret, Rdiv at 1.
    rewrite sum_blocks, <- sum_scal_r, <- sum_const.
    apply sum_le; intros h Hh.
    rewrite (sum_ext _ _ (fun t => sum (size c) (fun j => after E (loop_first c y0) (loop c v theta evolve measure) t
      (fun x => E (fun o => cost c t j (inputs c v x o i))) - cost c t j (u (t * H + h)%nat))))
      by (intros t _; cbv zeta; now rewrite <- (Nat.div_unique (t * H + h) H t h) by lia).
    apply (measured_rate (loop_first c y0) (loop c v theta evolve measure) fst (fun t => relax (theta t) (weight c))
      theta (fun t x o => measure t (snd x) (inputs c v x o) o) noise top nu bias J guess T Stage Tuned Plan)
      with (z := fun t => u (t * H + h)%nat); auto.
    - intros; now apply Errors.
    - intros; now apply Errors.
    - eapply Rle_trans, Path.
      now apply path_sample.
  Qed.

  (* What a plant has left to settle after the hold is such a bias. *)
  Lemma plant_rate Y (Safe : Y -> Prop) move reading C lam y0 theta J noise top nu H :
    settles c Om Safe move reading C lam -> Safe y0 -> schedule k theta J -> 0 <= nu -> (forall t j, (j < size c)%nat ->
    fair E (fun o => v o j) top nu (fun o => noise t o j)) -> (0 < H)%nat -> lam ^ H <= / sqrt (INR T) ->
    path_length u (T * H) <= P -> loop_regret c E v theta y0 (hold H move) (read H move reading noise) H u i (T * H) / n
    <= Rpower (INR (T * H)) (3 / 4) * Rpower (INR H * (1 + guess)) (/ 4) * guaranteed_constant c s D M V L r J nu C
    guess P.
  Proof.
    intros [[HC Lam] Stays Nears] Safe0 Plan Hnu Fair HH Long.
    pose proof (pace_range T guess) as Hk.
    fold k in Hk.
    pose proof (lt_0_INR _ HT) as PT.
    assert (Small : lam ^ H <= k ^ 2).
    { eapply Rle_trans; [exact Long|].
      apply le_of_sq; [nra|].
      rewrite <- Rinv_mult, sqrt_sqrt, <- (Rmult_1_l (/ _)) by lra.
      apply div_le; [easy|].
      generalize (pace_large T guess HT Guess); fold k; lra. }
    apply (loop_rate Y y0 _ _ theta J (fun t _ => noise t) top); auto.
    intros t x j R Hj.
    split; [now apply Fair|].
    pose proof (st_setting Stage) as Set_.
    assert (In : forall (x : State Rdefinitions.R X * Y) o, (forall l, K (w (fst x) l)) -> forall l, (l < size c)%nat ->
      Om (inputs c v x o l)).
    { intros x' o Q l Hl.
      apply (K_margin Set_); [easy|].
      apply (st_sphere Stage l Hl). }
    assert (Q : (forall l, K (w (fst x) l)) /\ Safe (snd x)).
    { induction R as [|t x o R [Kw Sx]]; (split; [intros l|]); [apply Set_|easy| |].
      - apply (K_convex Set_); [easy|apply (lmo_in Set_)|].
        destruct Tuned as (_ & _ & Sg & _).
        cbn [sigma told].
        rewrite Sg.
        split; nra.
      - specialize (In x o Kw).
        cbn [loop snd].
        unfold hold.
        clear - In Sx Stays.
        induction H; simpl; auto. }
    intros o.
    unfold read.
    generalize (Nears _ _ t j H (In x o (proj1 Q)) (proj2 Q) Hj).
    rewrite !abs_le.
    nra.
  Qed.
End Rates.

Theorem guaranteed_rate : guaranteed_rate_statement.
Proof.
  intros X Draw c Om K s D M V L r E v guess u P i T H Geometry.
  intros.
  rewrite <- Rplus_0_r.
  apply (exact_rate c Om K); auto using standing_stage, own_projection, (standing_expectation H).
Qed.
