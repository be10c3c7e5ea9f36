(* Rules for finite sums and means. *)
From Dpfoa Require Export Definitions.Setting.

Global Open Scope R_scope.

(* A hypothesis is read from its record alone, as in [M_pos H]. *)
Arguments agents {n A s}. Arguments weights {n A s}. Arguments rows {n A s}. Arguments columns {n A s}.
Arguments gap {n A s}. Arguments contracts {n A s}.
Arguments network {X c Om K s D M V}. Arguments Om_convex {X c Om K s D M V}. Arguments K_convex {X c Om K s D M V}.
Arguments K_inside {X c Om K s D M V}. Arguments K_margin {X c Om K s D M V}. Arguments K_diameter {X c Om K s D M V}.
Arguments start_in {X c Om K s D M V}. Arguments lmo_in {X c Om K s D M V}. Arguments lmo_best {X c Om K s D M V}.
Arguments M_pos {X c Om K s D M V}. Arguments cost_convex {X c Om K s D M V}.
Arguments cost_lipschitz {X c Om K s D M V}. Arguments cost_drift {X c Om K s D M V}.
Arguments rho_range {X c Om K s D M V}. Arguments eta_pos {X c Om K s D M V}. Arguments delta_pos {X c Om K s D M V}.
Arguments standing_setting {X Draw c Om K s D M V E v}. Arguments standing_dimension {X Draw c Om K s D M V E v}.
Arguments standing_closed {X Draw c Om K s D M V E v}. Arguments standing_expectation {X Draw c Om K s D M V E v}.
Arguments standing_uniform {X Draw c Om K s D M V E v}.
Arguments Om_diameter {X c Om K D L r}. Arguments L_large {X c Om K D L r}. Arguments Om_radius {X c Om K D L r}.
Arguments r_pos {X c Om K D L r}. Arguments K_copy {X c Om K D L r}.

Lemma sum_le n f g : (forall i, (i < n)%nat -> f i <= g i) -> sum n f <= sum n g.
Proof.
  induction n; simpl; intros H; [lra|].
  apply Rplus_le_compat; auto.
Qed.

Lemma sum_ext n f g : (forall i, (i < n)%nat -> f i = g i) -> sum n f = sum n g.
Proof.
  induction n; simpl; intros H; [lra|].
  f_equal; auto.
Qed.

Lemma sum_add n f g : sum n (fun i => f i + g i) = sum n f + sum n g.
Proof. induction n; simpl; lra. Qed.

Lemma sum_sub n f g : sum n (fun i => f i - g i) = sum n f - sum n g.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scal n c f : sum n (fun i => c * f i) = c * sum n f.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scal_r n c f : sum n (fun i => f i * c) = sum n f * c.
Proof. induction n; simpl; lra. Qed.

Lemma sum_const n c : sum n (fun _ => c) = INR n * c.
Proof. induction n; [simpl|rewrite S_INR; simpl sum]; lra. Qed.

Lemma sum_pos n f : (forall i, (i < n)%nat -> 0 <= f i) -> 0 <= sum n f.
Proof.
  intros H.
  apply sum_le in H.
  rewrite sum_const in H.
  lra.
Qed.

Lemma sum_swap n m f : sum n (fun i => sum m (f i)) = sum m (fun j => sum n (fun i => f i j)).
Proof.
  induction n; simpl; [rewrite sum_const; lra|].
  now rewrite sum_add, IHn.
Qed.

Lemma sum_split n m f : sum (n + m) f = sum n f + sum m (fun k => f (n + k)%nat).
Proof. induction m; [rewrite Nat.add_0_r|rewrite Nat.add_succ_r]; simpl; lra. Qed.

(* A sum against the i-th unit vector picks the i-th term. *)
Lemma sum_pick n i f : (i < n)%nat -> sum n (fun j => (if Nat.eqb j i then 1 else 0) * f j) = f i.
Proof.
  induction n; [lia|]; intros H; simpl.
  destruct (Nat.eqb_spec n i) as [->|]; [|rewrite IHn by lia; lra].
  rewrite (sum_ext _ _ (fun _ => 0)), sum_const; [lra|].
  intros j Hj.
  destruct (Nat.eqb_spec j i); [lia|lra].
Qed.

Lemma abs_le x b : Rabs x <= b <-> - b <= x <= b.
Proof. unfold Rabs; destruct (Rcase_abs x); lra. Qed.

Lemma le_of_sq a b : 0 <= b -> a * a <= b * b -> a <= b.
Proof. nra. Qed.

Section Mean.
  Variable n : nat.
  Lemma mean_ext f g : (forall i, (i < n)%nat -> f i = g i) -> mean n f = mean n g.
  Proof. intros; unfold mean; f_equal; now apply sum_ext. Qed.

  Lemma mean_add f g : mean n (fun i => f i + g i) = mean n f + mean n g.
  Proof. unfold mean; rewrite sum_add; ring. Qed.

  Lemma mean_sub f g : mean n (fun i => f i - g i) = mean n f - mean n g.
  Proof. unfold mean; rewrite sum_sub; ring. Qed.

  Lemma mean_scal c f : mean n (fun i => c * f i) = c * mean n f.
  Proof. unfold mean; rewrite sum_scal; ring. Qed.

  Hypothesis npos : (0 < n)%nat.
  Lemma mean_const c : mean n (fun _ => c) = c.
  Proof.
    apply lt_0_INR in npos.
    unfold mean; rewrite sum_const; field; lra.
  Qed.

  Lemma mean_le f c : (forall i, (i < n)%nat -> f i <= c) -> mean n f <= c.
  Proof.
    intros H.
    rewrite <- (mean_const c).
    apply Rmult_le_compat_l; [|now apply sum_le].
    left; now apply Rinv_0_lt_compat, lt_0_INR.
  Qed.

  Lemma mean_between f b : (forall i, (i < n)%nat -> - b <= f i <= b) -> - b <= mean n f <= b.
  Proof.
    intros H.
    split; [|apply mean_le; intros; now apply H].
    enough (mean n (fun i => -1 * f i) <= b) by (rewrite mean_scal in *; lra).
    apply mean_le; intros i Hi; specialize (H i Hi); lra.
  Qed.
End Mean.

(* The frame of a proof by a potential. [pot t j] is its value before round t against the comparator of round j. A round
   costs [price t], and moving on to the next comparator costs [toll t]. *)
Lemma telescope_moving (loss price toll : nat -> R) (pot : nat -> nat -> R) T :
  (forall t, loss t + pot (S t) t <= pot t t + price t) -> (forall t, pot (S t) (S t) <= pot (S t) t + toll t) ->
  sum T loss + pot T (T - 1)%nat <= pot O O + sum T price + sum (T - 1) toll.
Proof.
  intros Round Move.
  induction T as [|[|T] IH]; [simpl; lra|generalize (Round O); simpl; lra|].
  simpl in *.
  rewrite Nat.sub_0_r in IH.
  generalize (Round (S T)) (Move T).
  lra.
Qed.
