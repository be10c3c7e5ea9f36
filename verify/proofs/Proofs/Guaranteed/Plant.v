(* The rate with noisy measurements and on a plant, and a plant that meets the hypotheses. *)
From Dpfoa Require Import Proofs.Guaranteed.Rate.

Theorem guaranteed_measurements : guaranteed_measurements_statement.
Proof.
  intros X Draw c Om K s D M V L r E v guess u P i T World y0 evolve measure noise top nu bias k H Geometry Steps
    Guess Hu Path Hi HT Hnu Hbias Errors.
  rewrite <- (Nat.mul_1_r T) at 1 2.
  rewrite <- (Rmult_1_l (1 + guess)).
  apply (loop_rate c Om K s D M V L r E v T guess u P i (standing_stage H Geometry) Steps HT Guess Hi Hu) with
    (noise := noise) (top := top) (H := 1%nat); rewrite ?Nat.mul_1_r; auto using each_round.
Qed.

Lemma exchanging_schedule k theta J : 0 < k <= 1 -> exchanging k theta J -> schedule k theta J.
Proof.
  intros Hk [[-> ->]|(B & Ceiling & -> & ->)]; [apply each_round|].
  assert (K2 : 0 < k ^ 2 <= 1) by (split; nra).
  assert (HB : 1 <= k ^ 2 * INR B <= 2)
    by (generalize (Rinv_r (k ^ 2) ltac:(lra)); revert Ceiling K2; generalize (k ^ 2); clear; intros; nra).
  apply in_blocks; lra.
Qed.

Theorem guaranteed_plant : guaranteed_plant_statement.
Proof.
  intros X Draw c Om K s D M V L r E v guess u P i T H Y Safe move reading C lam y0 noise top nu theta J k Standing
    Geometry Steps Guess Hu Path Hi HT HH.
  intros.
  replace (INR H * Rpower _ _ * _) with (Rpower (INR (T * H)) (3 / 4) * Rpower (INR H * (1 + guess)) (/ 4)).
  - split; apply (plant_rate c Om K) with (Safe := Safe) (lam := lam) (top := top);
      auto using standing_stage, exchanging_schedule, pace_range.
  - apply lt_0_INR in HT, HH.
    rewrite mult_INR, <- !Rpower_mult_distr by lra.
    rewrite <- (Rpower_1 _ HH) at 3.
    replace (Rpower (INR H) 1) with (Rpower (INR H) (3 / 4 + / 4)) by (f_equal; lra).
    rewrite Rpower_plus.
    ring.
Qed.

(* Each agent's output lags behind its input, and its cost is read from the output, with a noise of +nu or -nu. *)
Definition lagging lam (u y : nat -> Line) j : Line := lam * y j + (1 - lam) * u j.
Definition meter t (i : nat) (_ : Line) (y : nat -> Line) := cost sample t i (y i).
Definition coin n nu (t : nat) b i := nu * sign b (n + i).

(* Two signs of a draw are uncorrelated. *)
Lemma signs_two m i j : (i < j < m)%nat -> signs m (fun b => sign b j * sign b i) = 0.
Proof.
  induction m; [lia|]; intros H; simpl.
  unfold sign, set in *.
  destruct (Nat.eqb_spec i m); [lia|].
  destruct (Nat.eqb_spec j m); linear (signs_expectation m); [|rewrite IHm by lia]; lra.
Qed.

Lemma coin_fair n nu t i : 0 <= nu -> (i < n)%nat -> fair (signs (n + n)) (fun b => sign b i) nu nu (fun b =>
  coin n nu t b i).
Proof.
  intros Hnu Hi.
  unfold coin.
  repeat split.
  - intros b.
    apply abs_le.
    unfold sign; destruct (b _); lra.
  - rewrite (signs_one _ (n + i) (fun x => nu * x * (nu * x))) by lia.
    lra.
  - intros e.
    rewrite (E_ext (signs_expectation _) _ (fun b => nu * e * (sign b (n + i) * sign b i))) by (intros; simpl; ring).
    rewrite (E_scal (signs_expectation _)), signs_two by lia.
    ring.
Qed.

Lemma lagging_settles lam : 0 < lam < 1 ->
  settles sample (interval 1) (fun y => forall j, (j < 2)%nat -> interval 1 (y j)) (lagging lam) meter 2 lam.
Proof.
  intros Lam.
  unfold interval.
  split; [lra| |].
  - intros u y Hu Hy j Hj.
    generalize (Hu j Hj) (Hy j Hj).
    unfold lagging.
    nra.
  - intros u y t i H Hu Hy Hi.
    unfold meter.
    replace (Nat.iter H _ y i) with (u i + lam ^ H * (y i - u i)).
    + apply abs_le.
      generalize (Hu i Hi) (Hy i Hi) (pow_lt lam H (proj1 Lam)).
      simpl.
      destruct (Nat.ltb _ _); nra.
    + induction H as [|H IH]; simpl in *; [lra|].
      unfold lagging at 1.
      rewrite <- IH.
      ring.
Qed.

(* Lag and noise at once: holds of two steps, on a plant that halves its error in each. *)
Example guaranteed_plant_instance : satisfiable guaranteed_plant_statement.
Proof.
  on_sample.
  exists 2%nat, (nat -> Line), (fun y => forall j, (j < 2)%nat -> interval 1 (y j)), (lagging (/ 2)), meter, 2, (/ 2),
    (fun _ => 0), (coin 2 1), 1, 1, (fun _ => 1), 1.
  apply sample_meets; [lia|].
  split; [lia|].
  split; [apply lagging_settles; lra|].
  split; [unfold interval; intros; lra|].
  split; [replace (INR 16) with (4 * 4) by (simpl; lra); rewrite sqrt_square; lra|].
  split; [lra|].
  split; [|split; [now left|easy]].
  intros t j Hj.
  apply (coin_fair 2); [lra|easy].
Qed.

(* A noise of size 1, and as much bias as is allowed. *)
Example guaranteed_measurements_instance : satisfiable guaranteed_measurements_statement.
Proof.
  on_sample.
  exists unit, tt, (fun _ y _ _ => y), (fun t _ u o j => cost sample t j (u j) + coin 2 1 t o j + / 4),
    (fun t _ => coin 2 1 t), 1, 1, 1.
  apply sample_meets; [lia|].
  split; [lra|].
  split; [lra|].
  split; [|easy].
  intros t x j _ Hj.
  split; [apply (coin_fair 2); [lra|easy]|].
  intros o.
  rewrite sample_pace.
  apply abs_le.
  lra.
Qed.
