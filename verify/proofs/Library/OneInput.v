(* The case p = 1, where the draws are signs and the sets are intervals. The instances are built from it. *)
From Dpfoa Require Import Library.Basics.

Lemma norm_line (x : Line) : norm x = Rabs x.
Proof. apply sqrt_Rsqr_abs. Qed.

Lemma norm_line_le (x : Line) b : norm x <= b <-> - b <= x <= b.
Proof. rewrite norm_line; apply abs_le. Qed.

(* On the line, the slope is a central difference. *)
Lemma slope_line n i delta (f : Line -> R) (w e : Line) : (i < n)%nat -> 0 < delta ->
  slope (signs n) (fun b => sign b i) 1 delta f w e = (f (w + delta) - f (w - delta)) / (2 * delta) * e.
Proof.
  intros Hi Hd.
  unfold slope; simpl.
  rewrite (signs_one n i (fun s => 1 / delta * f (w + delta * s) * (s * e)) Hi).
  replace (w + delta * 1) with (w + delta) by ring.
  replace (w + delta * -1) with (w - delta) by ring.
  field; lra.
Qed.

(* A convex function lies below its chords. *)
Lemma chord (Om : Line -> Prop) f (x y z : R) : convex_on Om f -> Om x -> Om z -> x <= y <= z -> x < z ->
  (z - x) * f y <= (z - y) * f x + (y - x) * f z.
Proof.
  intros C Hx Hz Hy Hxz.
  pose (t := (y - x) / (z - x)).
  assert (Et : t * (z - x) = y - x) by (unfold t; field; lra).
  pose proof (C x z t Hx Hz ltac:(split; nra)) as Q.
  simpl in Q.
  replace (_ * x + _) with y in Q by lra.
  apply (Rmult_le_compat_l (z - x)) in Q; [|lra].
  replace (z - y) with (z - x - t * (z - x)) by lra.
  rewrite <- Et.
  lra.
Qed.

Theorem signs_sphere n i : (i < n)%nat -> sphere (signs n) (fun b => sign b i) 1.
Proof.
  intros Hi.
  split.
  - intros b.
    apply norm_line_le.
    unfold sign; destruct (b i); lra.
  - intros e.
    simpl.
    rewrite (signs_one n i (fun s => s * e) Hi).
    lra.
  - intros Om f M dl w _ C Lip HM Hd Hw Ball.
    simpl in w.
    assert (Hp : Om (w + dl)) by (replace (w + dl) with (w + dl * 1) by ring; apply (Ball 1), norm_line_le; lra).
    assert (Hm : Om (w - dl)) by (replace (w - dl) with (w + dl * -1) by ring; apply (Ball (-1)), norm_line_le; lra).
    assert (Near : forall (x y : R) b, Om x -> Om y -> - b <= x - y <= b -> f x - f y <= M * b).
    { intros x y b Hx Hy Hb.
      eapply Rle_trans; [now apply Lip|].
      apply Rmult_le_compat_l; [easy|].
      apply norm_line_le; simpl; lra. }
    pose proof (Near _ _ dl Hp Hw ltac:(lra)).
    pose proof (Near _ _ dl Hw Hp ltac:(lra)).
    pose proof (Near _ _ dl Hm Hw ltac:(lra)).
    pose proof (Near _ _ dl Hw Hm ltac:(lra)).
    pose (k := (f (w + dl) - f (w - dl)) / (2 * dl)).
    assert (Ek : f (w + dl) = f (w - dl) + 2 * dl * k) by (unfold k; field; lra).
    split; [intros e|intros u Hu _]; rewrite slope_line by easy; fold k; clearbody k.
    + apply (@dot_le Line k e); [|lra].
      apply norm_line_le.
      split; nra.
    + simpl in *.
      pose proof (chord Om f _ w _ C Hm Hp ltac:(lra) ltac:(lra)) as Mid.
      assert (f w <= f (w - dl) + dl * k) by nra.
      assert (0 <= M * dl) by nra.
      destruct (Rle_dec (w + dl) u); [|destruct (Rle_dec u (w - dl)); [|destruct (Rle_dec w u)]].
      * pose proof (chord Om f _ (w + dl) _ C Hm Hu ltac:(lra) ltac:(lra)) as Q.
        rewrite Ek in Q.
        assert (f (w - dl) + k * (u - w + dl) <= f u) by nra.
        lra.
      * pose proof (chord Om f _ (w - dl) _ C Hu Hp ltac:(lra) ltac:(lra)) as Q.
        rewrite Ek in Q.
        assert (f (w - dl) + k * (u - w + dl) <= f u) by nra.
        lra.
      * pose proof (chord Om f _ w _ C Hm Hu ltac:(lra) ltac:(lra)) as Q.
        assert ((u - w) * (f (w - dl) + dl * k - f w) <= dl * (M * dl)) by (apply Rmult_le_compat; lra).
        apply (Rmult_le_reg_l dl); lra.
      * pose proof (chord Om f _ w _ C Hu Hp ltac:(lra) ltac:(lra)) as Q.
        rewrite Ek in Q.
        assert ((w - u) * (f (w - dl) + dl * k - f w) <= dl * (M * dl)) by (apply Rmult_le_compat; lra).
        apply (Rmult_le_reg_l dl); lra.
Qed.

Lemma interval_convex r : convex (interval r).
Proof. unfold interval; intros x y t ? ? ?; simpl in *; nra. Qed.

Lemma clip_projects r : 0 <= r -> projects (interval r) (fun z => Rmax (- r) (Rmin r z)).
Proof.
  intros Hr z.
  unfold interval, Rmax, Rmin; simpl in *.
  destruct (Rle_dec r z); destruct (Rle_dec _ _); (split; [lra|intros; nra]).
Qed.

(* Equal weights mix in one round. *)
Lemma complete_mixing n : (0 < n)%nat -> mixing n (fun _ _ => / INR n) 0.
Proof.
  intros Hn.
  pose proof (lt_0_INR _ Hn).
  split; intros; try (rewrite sum_const; field); try lra; [easy|left; now apply Rinv_0_lt_compat|].
  rewrite Rmult_0_l.
  apply norm_le; [lra|].
  unfold mix; simpl.
  rewrite sum_const, sum_scal, H0.
  lra.
Qed.

(* The only orthogonal maps of the line keep or flip the sign. *)
Lemma signs_uniform n i : (i < n)%nat -> uniform (signs n) (fun b => sign b i).
Proof.
  intros Hi.
  split; [intros b; unfold sign; destruct (b i); simpl; lra|].
  intros Q L F HQ _.
  etransitivity; [exact (signs_one n i (fun x => F (Q x)) Hi)|].
  etransitivity; [|symmetry; exact (signs_one n i F Hi)].
  pose proof (HQ 1 1) as A.
  pose proof (HQ 1 (-1)) as B.
  simpl in A, B.
  destruct (Rle_dec 0 (Q 1)); [assert (P : Q 1 = 1 :> R) by nra|assert (P : Q 1 = -1 :> R) by nra]; rewrite P in *;
    [replace (Q (-1)) with (-1) by lra|replace (Q (-1)) with 1 by lra]; lra.
Qed.

Lemma Line_dimension : dimension Line 1.
Proof.
  split; [lia|].
  exists (fun _ => 1).
  split; intros; simpl; lra.
Qed.

Lemma interval_closed r : closed (interval r).
Proof.
  intros y Near.
  split; apply le_epsilon; intros e He; destruct (Near e He) as (x & Hx & Close%norm_line_le); unfold interval in Hx;
    simpl in *; lra.
Qed.
