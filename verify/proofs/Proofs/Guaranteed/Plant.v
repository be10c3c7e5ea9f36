(* The rate with noisy measurements and on a plant. *)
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
