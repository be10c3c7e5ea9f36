(* A closed convex set of R^p that is not empty has a projection. *)
From Dpfoa Require Import Library.Basics.
From Coq Require Import IndefiniteDescription Classical.

Definition eventually (P : nat -> Prop) := exists N, forall k, (N <= k)%nat -> P k.
Definition complete (X : Space) := forall x : nat -> X,
  (forall e, 0 < e -> eventually (fun j => forall k, (j <= k)%nat -> norm (x k -v x j) <= e)) ->
  exists y, forall e, 0 < e -> eventually (fun k => norm (x k -v y) <= e).

(* The limit is taken in each coordinate. *)
Lemma dimension_complete X p : dimension X p -> complete X.
Proof.
  intros (_ & b & Unit & Parseval) x Cauchy.
  assert (Short : forall i, (i < p)%nat -> norm (b i) <= 1) by (intros i Hi; apply norm_le; rewrite ?Unit by easy; lra).
  assert (Polar : forall y z, dot y z = sum p (fun i => dot y (b i) * dot z (b i))).
  { intros y z.
    replace (dot y z) with (/ 2 * (dot (y +v z) (y +v z) - dot y y - dot z z)) by inner.
    rewrite !Parseval, <- !sum_sub, <- sum_scal.
    apply sum_ext; intros; inner. }
  assert (Place : forall i, exists l, (i < p)%nat -> Un_cv (fun k => dot (x k) (b i)) l).
  { intros i.
    destruct (Compare_dec.lt_dec i p) as [Hi|]; [|now exists 0].
    destruct (R_complete (fun k => dot (x k) (b i))) as [l Hl]; [|now exists l].
    intros e He.
    destruct (Cauchy (e / 3) ltac:(lra)) as [N HN].
    exists N.
    intros j k Hj Hk.
    pose proof (fun k Hk => dot_between _ _ _ _ (HN N (le_n _) k Hk) (Short i Hi)) as Near.
    apply Rabs_def1; generalize (Near j Hj) (Near k Hk); inner. }
  apply functional_choice in Place.
  destruct Place as [l Hl].
  exists (vsum p (fun i => l i *v b i)).
  assert (Q : forall q, (q <= p)%nat -> Un_cv (fun k => sum q (fun i => Rabs (dot (x k) (b i) - l i))) 0).
  { assert (Const : forall c, Un_cv (fun _ => c) c) by (intros c e He; exists O; intros; now rewrite R_dist_eq).
    induction q; intros Hq; [exact (Const 0)|].
    replace 0 with (0 + Rabs (l q - l q)) by (rewrite Rminus_eq_0, Rabs_R0; ring).
    apply CV_plus; [apply IHq; lia|].
    apply cv_cvabs, CV_minus; auto. }
  intros e He.
  destruct (Q p (le_n _) e He) as [N HN].
  exists N; intros k Hk.
  destruct (Rabs_def2 _ _ (HN k Hk)) as [B _].
  apply norm_by_dir; [lra|].
  intros z.
  apply Rle_trans with (sum p (fun i => Rabs (dot (x k) (b i) - l i)) * norm z); [|generalize (norm_pos z); nra].
  rewrite dot_sub_l, dot_vsum, (Polar (x k)), <- sum_sub, <- sum_scal_r.
  apply sum_le; intros i Hi.
  generalize (dot_dir _ z _ (Short i Hi)).
  expand.
  unfold Rabs; destruct (Rcase_abs _); nra.
Qed.

(* Points of K that come ever nearer to the least distance form a Cauchy sequence, by the parallelogram law. *)
Theorem projection_exists (X : Space) (K : X -> Prop) x0 : complete X -> convex K -> closed K -> K x0 -> exists proj,
  projects K proj.
Proof.
  intros Complete Convex Closed K0.
  enough (Q : forall z, exists q, K q /\ forall x, K x -> norm (z -v q) <= norm (z -v x)).
  { apply functional_choice in Q.
    destruct Q as [proj Q].
    exists proj.
    now apply nearest_projects. }
  intros z.
  destruct (completeness (fun t => exists x, K x /\ t = - norm (z -v x))) as [m [Upper Least]]; [|eauto|].
  { exists 0.
    intros t (x & _ & ->).
    generalize (norm_pos (z -v x)); lra. }
  assert (Low : forall x, K x -> - m <= norm (z -v x))
    by (intros x Kx; generalize (Upper _ (ex_intro _ x (conj Kx eq_refl))); lra).
  assert (Hm : m <= 0) by (apply Least; intros t (x & _ & ->); generalize (norm_pos (z -v x)); lra).
  assert (Tiny : forall k, 0 < / INR (S k)) by (intros; apply Rinv_0_lt_compat, lt_0_INR; lia).
  assert (Seq : forall k, exists x, K x /\ norm (z -v x) <= - m + / INR (S k)).
  { intros k.
    apply NNPP; intros No.
    enough (m <= m - / INR (S k)) by (generalize (Tiny k); lra).
    apply Least.
    intros t (x & Kx & ->).
    apply Rnot_lt_le; intros B.
    apply No.
    exists x; split; [easy|lra]. }
  apply functional_choice in Seq.
  destruct Seq as [x Hx].
  assert (Near : forall e, 0 < e -> eventually (fun k => norm (z -v x k) <= - m + e)).
  { intros e He.
    destruct (archimed_cor1 e He) as (N & HN & PN).
    exists N; intros k Hk.
    generalize (proj2 (Hx k)) (Rinv_le_contravar _ _ (lt_0_INR _ PN) (le_INR N (S k) ltac:(lia))).
    lra. }
  destruct (Complete x) as [q Hq].
  { intros e He.
    pose (t := Rmin 1 (e * e / (4 - 8 * m))).
    assert (Ht : 0 < t <= 1) by (split; [apply Rmin_glb_lt; [lra|apply Rdiv_lt_0_compat; nra]|apply Rmin_l]).
    assert (Et : t * (4 - 8 * m) <= e * e) by (replace (e * e) with (e * e / (4 - 8 * m) * (4 - 8 * m)) by (field; lra);
      apply Rmult_le_compat_r; [lra|apply Rmin_r]).
    destruct (Near t ltac:(lra)) as [N HN].
    exists N; intros j Hj k Hk.
    apply norm_le; [lra|].
    pose proof (Low _ (Convex _ _ (/ 2) (proj1 (Hx j)) (proj1 (Hx k)) ltac:(lra))) as Mid.
    generalize (Rmult_le_compat (- m) _ (- m) _ ltac:(lra) ltac:(lra) Mid Mid) (sq_le _ _ (HN j Hj))
      (sq_le _ _ (HN k ltac:(lia))).
    assert (t * t <= t) by nra.
    rewrite norm_sq.
    inner. }
  exists q.
  split.
  - apply Closed; intros e He.
    destruct (Hq e He) as [N HN].
    exists (x N); split; [apply Hx|auto].
  - intros y Ky.
    apply Rle_trans with (- m); [|auto].
    apply le_epsilon; intros e He.
    destruct (Hq (e / 2) ltac:(lra)) as [N HN], (Near (e / 2) ltac:(lra)) as [N' HN'].
    generalize (norm_via _ _ _ _ _ (HN' (N + N')%nat ltac:(lia)) (HN (N + N')%nat ltac:(lia))).
    lra.
Qed.
