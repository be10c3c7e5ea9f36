(* Root mean squares, of numbers, of vectors, and of one vector an agent. *)
From Dpfoa Require Export Library.Basics.

(* F is bounded, by no matter what, and its root mean square is at most b. *)
Definition rms {T} (P : T -> Prop) (E : (T -> R) -> R) (F : T -> R) b := 0 <= b /\ bounded P F /\ E (fun x => F x * F x)
  <= b * b.
Definition vrms {T} {X : Space} (P : T -> Prop) E (f : T -> X) b := rms P E (fun x => norm (f x)) b.

(* Two vectors that no inner product tells apart. *)
Definition same {X : Space} (x y : X) := forall e, dot x e = dot y e.
Lemma same_sq {X : Space} (x y : X) : same x y -> dot x x = dot y y.
Proof.
  intros H.
  now rewrite H, dot_sym, H.
Qed.

Lemma same_norm {X : Space} (x y : X) : same x y -> norm x = norm y.
Proof.
  intros H.
  unfold norm.
  now rewrite (same_sq _ _ H).
Qed.

Lemma shift_root a m c p : 0 <= a -> 0 <= c -> 0 <= p -> a * a + m * m <= c * c -> (a + p) * (a + p) + m * m
  <= (c + p) * (c + p).
Proof.
  intros.
  assert (a <= c) by (apply le_of_sq; nra).
  nra.
Qed.

(* A vector for each of n agents. Its length is the root mean square over the agents. *)
Definition Power (X : Space) (n : nat) : Space.
Proof.
  refine (Build_Space (nat -> X) (fun _ => vzero) (fun x y i => x i +v y i) (fun c x i => c *v x i)
    (fun x y => mean n (fun i => dot (x i) (y i))) _ _ _ _ _); intros.
  - apply mean_ext; intros; apply dot_sym.
  - rewrite (mean_ext _ _ (fun _ => 0 * 0)), mean_scal by (intros; inner).
    ring.
  - rewrite <- mean_add.
    apply mean_ext; intros; inner.
  - rewrite <- mean_scal.
    apply mean_ext; intros; inner.
  - destruct n; [unfold mean; simpl; lra|].
    apply Rmult_le_pos; [left; apply Rinv_0_lt_compat, lt_0_INR; lia|].
    apply sum_pos; intros; apply dot_pos.
Defined.

Definition vmix {X : Space} n (A : nat -> nat -> R) (y : nat -> X) i := vsum n (fun j => A i j *v y j).
Lemma dot_vmix {X : Space} n A (y : nat -> X) i e : dot (vmix n A y i) e = mix n A (fun j => dot (y j) e) i.
Proof.
  unfold vmix.
  rewrite dot_vsum.
  apply sum_ext; intros; inner.
Qed.

Lemma mean_mono n f g : (0 < n)%nat -> (forall i, (i < n)%nat -> f i <= g i) -> mean n f <= mean n g.
Proof.
  intros Hn H.
  apply Rmult_le_compat_l; [left; now apply Rinv_0_lt_compat, lt_0_INR|now apply sum_le].
Qed.

Lemma sum_term n f i : (i < n)%nat -> (forall j, 0 <= f j) -> f i <= sum n f.
Proof.
  intros Hi H.
  rewrite <- (sum_pick n i f Hi).
  apply sum_le; intros j _.
  specialize (H j).
  destruct (Nat.eqb j i); lra.
Qed.

(* The space has finitely many coordinates. *)
Definition coordinates (X : Space) := exists p (b : nat -> X), forall x, dot x x
  = sum p (fun k => dot x (b k) * dot x (b k)).

Section Rms.
  Context {T} {P : T -> Prop} {E} (HE : expectation P E).
  Notation Rms := (rms P E).
  Notation Vrms := (vrms P E).
  Lemma bounded_sum n (F : T -> nat -> R) : (forall i, (i < n)%nat -> bounded P (fun x => F x i)) ->
    bounded P (fun x => sum n (F x)).
  Proof. induction n; simpl; intros; [apply bounded_const|apply bounded_add; auto]. Qed.

  Lemma bounded_root F G : bounded P G -> (forall x, P x -> F x * F x <= G x) -> bounded P F.
  Proof.
    intros [b B] H.
    exists (b + 1).
    intros x Hx.
    generalize (B x Hx) (H x Hx).
    nra.
  Qed.

  Lemma rms_sq F G b : 0 <= b -> bounded P G -> (forall x, P x -> F x * F x <= G x) -> E G <= b * b -> Rms F b.
  Proof.
    intros Hb B H Q.
    pose proof (bounded_root F G B H).
    repeat split; auto.
    eapply Rle_trans, Q.
    apply (E_le HE); auto using bounded_mul.
  Qed.

  Lemma rms_le F G a b : Rms G a -> (forall x, P x -> - G x <= F x <= G x) -> a <= b -> Rms F b.
  Proof.
    intros (? & ? & ?) H2 ?.
    apply (rms_sq F (fun x => G x * G x)); auto using bounded_mul; try nra.
    intros x Hx; generalize (H2 x Hx); nra.
  Qed.

  Lemma rms_const b : 0 <= b -> Rms (fun _ => b) b.
  Proof.
    repeat split; auto using bounded_const.
    rewrite (E_const HE); lra.
  Qed.

  (* The Cauchy-Schwarz inequality for means. *)
  Lemma rms_mul F G a b : Rms F a -> Rms G b -> E (fun x => F x * G x) <= a * b.
  Proof.
    intros (Ha & BF & QF) (Hb & BG & QG).
    set (C := E (fun x => F x * G x)).
    assert (Q : forall y z, 2 * y * z * C <= y * y * (a * a) + z * z * (b * b)).
    { intros y z.
      apply Rle_trans with (E (fun x => y * y * (F x * F x) + z * z * (G x * G x))); [|linear HE; nra].
      unfold C.
      rewrite <- (E_scal HE).
      apply (E_le HE); auto 6 using bounded_mul, bounded_add, bounded_const.
      intros x _.
      generalize (pow2_ge_0 (y * F x - z * G x)).
      lra. }
    apply Rnot_lt_le; intros L.
    assert (0 <= a * b) by nra.
    assert (0 < C * C) by nra.
    destruct Ha as [Ha| <-]; [destruct Hb as [Hb| <-]|].
    - assert (0 < a * b) by nra.
      generalize (Q b a).
      nra.
    - generalize (Q C (a * a + 1)) (Rmult_le_pos (C * C) (a * a) ltac:(lra) ltac:(nra)).
      lra.
    - generalize (Q (b * b + 1) C) (Rmult_le_pos (C * C) (b * b) ltac:(lra) ltac:(nra)).
      lra.
  Qed.

  Lemma rms_E F a : Rms F a -> E F <= a.
  Proof.
    intros H.
    generalize (rms_mul _ _ _ _ (rms_const 1 ltac:(lra)) H).
    rewrite (E_scal HE).
    lra.
  Qed.

  (* Minkowski's inequality. *)
  Lemma rms_add F G a b : Rms F a -> Rms G b -> Rms (fun x => F x + G x) (a + b).
  Proof.
    intros HF HG.
    pose proof (rms_mul _ _ _ _ HF HG).
    destruct HF as (? & ? & ?), HG as (? & ? & ?).
    repeat split; [lra|now apply bounded_add|].
    rewrite (E_ext HE _ (fun x => F x * F x + 2 * (F x * G x) + G x * G x)) by (intros; ring).
    linear HE.
    lra.
  Qed.

  Lemma rms_scal c F a : 0 <= c -> Rms F a -> Rms (fun x => c * F x) (c * a).
  Proof.
    intros Hc (? & ? & Q).
    repeat split; [nra|auto using bounded_mul, bounded_const|].
    rewrite (E_ext HE _ (fun x => c * c * (F x * F x))), (E_scal HE) by (intros; ring).
    generalize (Rmult_le_compat_l (c * c) _ _ ltac:(nra) Q).
    lra.
  Qed.

  Lemma rms_mean n F b : (0 < n)%nat -> (forall i, (i < n)%nat -> Rms (fun x => F x i) b) ->
    Rms (fun x => mean n (F x)) b.
  Proof.
    intros Hn H.
    rewrite <- (mean_const n Hn b).
    apply rms_scal; [left; now apply Rinv_0_lt_compat, lt_0_INR|].
    clear Hn.
    induction n; simpl; [apply rms_const; lra|apply rms_add; auto].
  Qed.

  Context {X : Space}.
  Implicit Types f g : T -> X.
  Lemma vrms_le f F a b : Rms F a -> (forall x, P x -> norm (f x) <= F x) -> a <= b -> Vrms f b.
  Proof.
    intros H Q L.
    apply (rms_le _ F a); auto.
    intros x Hx.
    generalize (Q x Hx) (norm_pos (f x)).
    lra.
  Qed.

  Lemma vrms_same f g a b : Vrms g a -> (forall x, P x -> same (f x) (g x)) -> a <= b -> Vrms f b.
  Proof.
    intros H Q L.
    apply (vrms_le _ _ _ _ H); auto.
    intros; right; now apply same_norm, Q.
  Qed.

  Lemma vrms_const f b : 0 <= b -> (forall x, P x -> norm (f x) <= b) -> Vrms f b.
  Proof.
    intros Hb H.
    apply (vrms_le _ _ _ _ (rms_const b Hb)); auto; lra.
  Qed.

  Lemma vrms_add f g a b : Vrms f a -> Vrms g b -> Vrms (fun x => f x +v g x) (a + b).
  Proof.
    intros Hf Hg.
    apply (vrms_le _ _ _ _ (rms_add _ _ _ _ Hf Hg)); [|lra].
    intros; apply norm_add; lra.
  Qed.

  Lemma vrms_scal c f a : 0 <= c -> Vrms f a -> Vrms (fun x => c *v f x) (c * a).
  Proof.
    intros Hc H.
    apply (vrms_le _ _ _ _ (rms_scal c _ _ Hc H)); [|lra].
    intros.
    rewrite norm_scal, Rabs_pos_eq; lra.
  Qed.

  Lemma vrms_sub f g a b : Vrms f a -> Vrms g b -> Vrms (fun x => f x -v g x) (a + b).
  Proof.
    intros Hf Hg.
    apply vrms_add; [easy|].
    apply (vrms_le _ _ _ _ Hg); [|lra].
    intros.
    rewrite norm_scal, Rabs_left; lra.
  Qed.

  Lemma vrms_sum n (f : T -> nat -> X) b : (forall i, (i < n)%nat -> Vrms (fun x => f x i) (b i)) ->
    Vrms (fun x => vsum n (f x)) (sum n b).
  Proof. induction n; simpl; intros; [apply vrms_const; [lra|intros; apply norm_le; inner]|apply vrms_add; auto]. Qed.

  Lemma vrms_mean n (f : T -> nat -> X) b : (0 < n)%nat -> (forall i, (i < n)%nat -> Vrms (fun x => f x i) b) ->
    Vrms (fun x => vmean n (f x)) b.
  Proof.
    intros Hn H.
    rewrite <- (mean_const n Hn b).
    apply vrms_scal; [left; now apply Rinv_0_lt_compat, lt_0_INR|now apply vrms_sum].
  Qed.

  Lemma vrms_mix n A s (f : T -> nat -> X) b i : mixing n A s -> (i < n)%nat ->
    (forall j, (j < n)%nat -> Vrms (fun x => f x j) b) -> Vrms (fun x => vmix n A (f x) i) b.
  Proof.
    intros Net Hi H.
    rewrite <- (Rmult_1_l b), <- (rows Net i Hi), <- sum_scal_r.
    apply (vrms_sum n (fun x j => A i j *v f x j)).
    intros; apply vrms_scal; auto.
    now apply Net.
  Qed.

  Lemma vrms_power n (f : T -> Power X n) b : (0 < n)%nat -> (forall i, (i < n)%nat -> Vrms (fun x => f x i) b) -> Vrms
    f b.
  Proof.
    intros Hn H.
    apply (rms_sq _ (fun x => mean n (fun i => norm (f x i) * norm (f x i)))); [apply (H O Hn)| | |].
    - apply bounded_mul; [apply bounded_const|].
      apply (bounded_sum n (fun x i => norm (f x i) * norm (f x i))).
      intros i Hi; apply bounded_mul; now apply H.
    - intros x _.
      rewrite norm_sq.
      right.
      apply mean_ext; intros; now rewrite norm_sq.
    - rewrite (E_mean HE).
      apply mean_le; [easy|].
      intros i Hi; now apply H.
  Qed.

  (* One agent's share of a bound on all of them. *)
  Lemma vrms_one n (f : T -> Power X n) b i : (i < n)%nat -> Vrms f b -> Vrms (fun x => f x i) (sqrt (INR n) * b).
  Proof.
    intros Hi H.
    apply (vrms_le _ _ _ _ (rms_scal _ _ _ (sqrt_pos (INR n)) H)); [|lra].
    intros x _.
    assert (0 < INR n) by (apply lt_0_INR; lia).
    unfold norm.
    rewrite <- sqrt_mult by (lra || apply dot_pos).
    apply sqrt_le_1_alt.
    simpl.
    unfold mean.
    rewrite <- Rmult_assoc, Rinv_r, Rmult_1_l by lra.
    apply (sum_term n (fun i => dot (f x i) (f x i))); auto using dot_pos.
  Qed.
End Rms.

Section Agents.
  Context {X : Space} {n A s} (Net : mixing n A s).
  Let npos := agents Net.

  (* Each agent's vector less their mean. *)
  Definition apart (y : nat -> X) : Power X n := fun i => y i -v vmean n y.
  Lemma vmean_sub (y y' : nat -> X) e : dot (vmean n (fun j => y j -v y' j)) e = dot (vmean n y) e - dot (vmean n y') e.
  Proof.
    rewrite !dot_vmean, <- mean_sub.
    apply mean_ext; intros; inner.
  Qed.

  Lemma vmean_const (y : X) e : dot (vmean n (fun _ => y)) e = dot y e.
  Proof. now rewrite dot_vmean, mean_const. Qed.

  Lemma vmix_sub (y y' : nat -> X) i e : dot (vmix n A (fun j => y j -v y' j) i) e = dot (vmix n A y i) e
    - dot (vmix n A y' i) e.
  Proof.
    rewrite !dot_vmix.
    unfold mix.
    rewrite <- sum_sub.
    apply sum_ext; intros; inner.
  Qed.

  Lemma vmix_const (y : X) i e : (i < n)%nat -> dot (vmix n A (fun _ => y) i) e = dot y e.
  Proof.
    intros Hi.
    rewrite dot_vmix.
    unfold mix.
    rewrite sum_scal_r, (rows Net i Hi).
    ring.
  Qed.

  (* No point is nearer to all the agents than their mean. *)
  Lemma apart_least (y : nat -> X) c : norm (apart y) <= @norm (Power X n) (fun i => y i -v c).
  Proof.
    apply sqrt_le_1_alt.
    simpl.
    unfold apart.
    set (m := vmean n y).
    apply Rle_trans with (mean n (fun i => dot (y i -v m) (y i -v m) + 2 * dot (y i -v m) (m -v c))).
    - rewrite mean_add, mean_scal, <- (dot_vmean n (fun i => y i -v m)), vmean_sub, vmean_const.
      fold m.
      lra.
    - apply mean_mono; [easy|].
      intros i _.
      generalize (dot_pos _ (m -v c)).
      inner.
  Qed.

  (* Mixing shrinks the disagreement by s, as it does in each coordinate. *)
  Lemma apart_contracts (y : nat -> X) : coordinates X -> @norm (Power X n) (vmix n A (apart y)) <= s * norm (apart y).
  Proof.
    intros (p & b & Hb).
    pose proof (gap Net).
    apply norm_le; [apply Rmult_le_pos; [lra|apply norm_pos]|].
    replace (s * _ * _) with (s * s * dot (apart y) (apart y)) by (rewrite <- norm_sq; ring).
    cbn [dot Power].
    rewrite <- mean_scal.
    apply Rmult_le_compat_l; [left; now apply Rinv_0_lt_compat, lt_0_INR|].
    rewrite sum_scal, (sum_ext _ _ _ (fun i _ => Hb _)), (sum_ext _ (fun i => dot (apart y i) _) _ (fun i _ => Hb _)),
      !(sum_swap n p), <- sum_scal.
    apply sum_le; intros k _.
    rewrite (sum_ext _ _ (fun i => mix n A (fun j => dot (apart y j) (b k)) i * mix n A (fun j => dot (apart y j) (b k))
      i)) by (intros; now rewrite dot_vmix).
    eapply Rle_trans; [apply (@sq_le (Euclid n)), (contracts Net)|].
    - rewrite <- (centred_sum Net (fun j => dot (y j) (b k))).
      apply sum_ext; intros.
      unfold apart, centred.
      now rewrite dot_sub_l, dot_vmean.
    - generalize (@norm_sq (Euclid n) (fun j => dot (apart y j) (b k))).
      cbn [dot Euclid].
      intros <-.
      lra.
  Qed.
End Agents.
Arguments apart {X} n.
