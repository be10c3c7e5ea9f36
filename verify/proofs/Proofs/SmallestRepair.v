(* The smallest repair: exchange the comparator for its running mean, and use the rate of the `guaranteed` preset.
   Throughout, y is T^(1/10) and x is 1 + D_T^(1/4). The running mean has the share x / y^4. *)
From Dpfoa Require Import Statements.SmallestRepair Proofs.Guaranteed.Rate Proofs.Guaranteed.RunningMean.

Lemma tenth_root T : (0 < T)%nat -> exists y, 1 <= y /\ INR T = y ^ 10 /\
  Rpower (INR T) (3 / 5) = y ^ 6 /\ Rpower (INR T) (9 / 10) = y ^ 9.
Proof.
  intros HT.
  pose proof (lt_0_INR _ HT) as PT.
  exists (Rpower (INR T) (/ 10)).
  rewrite <- !Rpower_pow, !Rpower_mult by apply exp_pos.
  split; [rewrite <- (Rpower_O _ PT); apply Rle_Rpower; [apply (le_INR 1), HT|lra]|].
  rewrite <- (Rpower_1 _ PT) at 1.
  repeat split; f_equal; simpl; lra.
Qed.

Lemma repair_pace T : (0 < T)%nat -> guaranteed_pace T (Rpower (INR T) (3 / 5) - 1) = Rpower (INR T) (- (1 / 10)).
Proof.
  intros HT.
  pose proof (lt_0_INR _ HT) as PT.
  unfold guaranteed_pace.
  replace ((1 + _) / INR T) with (Rpower (INR T) (3 / 5 + - (1)))
    by (rewrite Rpower_plus, Rpower_Ropp, Rpower_1 by easy; lra).
  rewrite Rpower_mult, Rmin_right; [f_equal; lra|].
  apply Rle_trans with (Rpower (INR T) 0); [|rewrite Rpower_O; lra].
  apply Rle_Rpower; [apply (le_INR 1), HT|lra].
Qed.

Section Repair.
  Context {X : Space} {Draw : Type} {c : Setup R X} {Om K : X -> Prop} {s D M V L r : R}.
  Context {E : (Draw -> R) -> R} {v : Draw -> nat -> X}.
  Hypotheses (Standing : standing c Om K s D M V E v) (Geometry : geometry c Om K D L r).
  Notation constant := (guaranteed_constant c s D M V L r 1 0 0).
  Let HM := M_pos Standing.
  Let HD := bound_pos _ _ (K_diameter Standing _ _ (start_in Standing O) (start_in Standing O)).

  (* The preset's constant is affine in the path length. *)
  Lemma constant_splits : exists fixed start path, 0 <= fixed /\ 0 <= start /\ 0 <= path /\
    forall guess P, constant guess P = fixed + (start + path * P) / (1 + guess).
  Proof.
    generalize (L_large Geometry) (r_pos Geometry) (gap (network Standing)) (sqrt_pos (INR (size c))); intros.
    assert (0 <= V) by (generalize (cost_drift Standing O O _ (K_inside Standing _ (start_in Standing O))); lra).
    assert (0 < Rmin 1 (r / 2)) by (apply Rmin_glb_lt; lra).
    unfold guaranteed_constant.
    set (b := 2 * _ * M + _).
    set (bias := _ * 0 / _).
    assert (0 <= b /\ 0 <= bias) as [? ?] by (unfold b, bias; split; positive).
    clearbody b bias.
    unfold rate_constant.
    eexists _, (2 * L * D), (2 * (L + (M + bias + b) / 2)).
    repeat split; cycle 3; [intros; apply f_equal2; [reflexivity|lra]|positive..].
  Qed.

  Lemma repair_constant_pos : 0 <= constant 0 D.
  Proof.
    destruct constant_splits as (? & ? & ? & ? & ? & ? & ->).
    positive.
  Qed.

  Lemma longer_path guess P x : 0 <= guess -> 1 <= x -> 0 <= P <= x * D * (1 + guess) ->
    0 <= constant guess P <= x * constant 0 D.
  Proof.
    intros Guess Hx HP.
    destruct constant_splits as (fixed & start & path & ? & ? & ? & Split).
    rewrite !Split.
    split; [positive|].
    assert ((start + path * P) / (1 + guess) <= start + path * (x * D)).
    { apply div_le; [lra|].
      assert (0 <= start * guess + path * (x * D * (1 + guess) - P)) by positive.
      lra. }
    assert (0 <= (x - 1) * (fixed + start)) by positive.
    lra.
  Qed.

  Lemma repair_rate grad guess u x y i T : guaranteed_steps c r (guaranteed_pace T guess) ->
    (forall t j w e, (j < size c)%nat ->
      dot (grad t j w) e = slope E (fun o => v o j) (dim c) (delta c) (cost c t j) w e) ->
    (forall t, Om (u t)) -> (i < size c)%nat -> (0 < T)%nat ->
    1 <= y -> INR T = y ^ 10 -> y ^ 6 - 1 <= guess <= y ^ 6 ->
    1 <= x -> mean (size c) (fun j => mean_variation c E v grad j T) <= x ^ 4 ->
    regret c E v u i T / INR (size c) <= repair_constant c s D M V L r * (y ^ 9 * x).
  Proof.
    intros Steps Gradient Hu Hi HT Hy Ten Guess Hx Variation.
    pose proof (fun j => pow_R1_Rle y j Hy) as Large.
    pose proof repair_constant_pos as HC.
    assert (H : running c Om K s D M V E v 1).
    { apply (standing_running Standing); [|lra].
      destruct Steps as (_ & _ & Sigma & _).
      intros t.
      rewrite Sigma.
      generalize (pace_range T guess); clear; nra. }
    unfold repair_constant.
    destruct (Rle_dec x (y ^ 4)) as [Small|Huge].
    - assert (G0 : 0 <= guess) by (generalize (Large 6%nat); lra).
      assert (Share : 0 < x / y ^ 4 <= 1).
      { generalize (Large 4%nat).
        split; [apply Rdiv_lt_0_compat|apply div_le]; lra. }
      assert (Scale : 0 < x ^ 2 / y ^ 5) by (apply Rdiv_lt_0_compat; apply pow_lt; lra).
      destruct T as [|T]; [lia|].
      eapply Rle_trans.
      { apply (exact_rate c Om K s D M V L r E v (S T) guess); auto using standing_stage.
        apply (running_mean_exchange H Gradient u _ _ (x ^ 4) T Share Scale); [positive|easy]. }
      destruct (pace_root (S T) guess HT G0) as (q & Hq & _ & Fourth & ->).
      rewrite Ten in *.
      assert (Pace : q * y <= 2).
      { assert (Q : (q * y) ^ 4 <= 2) by (apply (Rmult_le_reg_r (y ^ 6)); generalize (Large 6%nat); lra).
        apply le_of_sq, le_of_sq; lra. }
      replace (x / y ^ 4 * D * y ^ 10) with (x * D * y ^ 6) by (field; lra).
      replace (D * _ / _) with (D * M * (y ^ 4 / x) + D * (y ^ 9 * x)) by (field; lra).
      destruct (longer_path guess (x * D * y ^ 6) x G0 Hx) as [C0 C1].
      { split; [positive|apply Rmult_le_compat_l; [positive|lra]]. }
      assert (Main : q * y * y ^ 9 * constant guess (x * D * y ^ 6) <= 2 * y ^ 9 * (x * constant 0 D)).
      { apply Rmult_le_compat; try easy; [positive|].
        apply Rmult_le_compat_r; [positive|easy]. }
      assert (Ends : y ^ 4 / x <= y ^ 9 * x).
      { apply div_le; [lra|].
        assert (0 <= y ^ 4 * (y ^ 5 - 1) + y ^ 9 * (x - 1) * (x + 1)) by (generalize (Large 5%nat); intros; positive).
        lra. }
      generalize (Rmult_le_compat_l _ _ _ (Rmult_le_pos _ _ HD HM) Ends).
      lra.
    - (* D_T is so large that the trivial bound will do. *)
      apply (Rle_trans _ _ _ (regret_at_most_linear u i T H Geometry Hi Hu)).
      assert (y <= x) by (generalize (Rle_pow y 1 4 Hy ltac:(lia)); lra).
      assert (0 <= y ^ 9 * (M * D * (x - y) + x * (2 * constant 0 D + D))) by positive.
      rewrite Ten.
      lra.
  Qed.
End Repair.

Theorem smallest_repair : smallest_repair_statement.
Proof.
  intros X Draw c Om K s D M V L r E v grad guess u i T Standing Geometry Steps Guess Gradient Hu Hi HT D_T C.
  destruct (tenth_root T HT) as (y & Hy & Ten & Six & ->).
  rewrite Six in Guess.
  pose proof (sqrt_pos (sqrt D_T)) as Root.
  pose proof (sqrt_sqrt _ (sqrt_pos D_T)) as Square.
  set (x := sqrt (sqrt D_T)) in *.
  assert (Bound : regret c E v u i T / INR (size c) <= C * (y ^ 9 * (1 + x))).
  { apply (repair_rate Standing Geometry grad guess); auto; [lra|].
    fold D_T.
    apply Rle_trans with (x ^ 4); [|apply pow_incr; lra].
    destruct (Rle_dec 0 D_T); [right; symmetry; now apply root4_pow|generalize (pow_le x 4 Root); lra]. }
  repeat split; [easy| |now apply repair_pace].
  assert (HC : 0 <= C).
  { generalize (repair_constant_pos Standing Geometry) (M_pos Standing)
      (bound_pos _ _ (Om_diameter Geometry _ _ (Hu O) (Hu O))); intros.
    unfold C, repair_constant.
    positive. }
  assert (0 <= C * y ^ 9 * (1 - x + 2 * (x * x))) by (apply Rmult_le_pos; [positive|clear; nra]).
  rewrite <- Square.
  lra.
Qed.
