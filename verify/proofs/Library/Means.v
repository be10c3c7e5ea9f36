(* Rules for expectations, within a round and over the rounds. *)
From Dpfoa Require Export Library.InnerProducts.

Section Bounded.
  Context {T} (P : T -> Prop).
  Lemma bounded_const c : bounded P (fun _ => c).
  Proof. exists (Rabs c); intros; apply abs_le; lra. Qed.

  Lemma bounded_add f g : bounded P f -> bounded P g -> bounded P (fun x => f x + g x).
  Proof. intros [a Ha] [b Hb]; exists (a + b); intros x H; generalize (Ha x H) (Hb x H); lra. Qed.

  Lemma bounded_sub f g : bounded P f -> bounded P g -> bounded P (fun x => f x - g x).
  Proof. intros [a Ha] [b Hb]; exists (a + b); intros x H; generalize (Ha x H) (Hb x H); lra. Qed.

  Lemma bounded_mul f g : bounded P f -> bounded P g -> bounded P (fun x => f x * g x).
  Proof. intros [a Ha] [b Hb]; exists (a * b); intros x H; generalize (Ha x H) (Hb x H); nra. Qed.

  Lemma bounded_dot {X : Space} (f g : T -> X) a b :
    (forall x, P x -> norm (f x) <= a) -> (forall x, P x -> norm (g x) <= b) -> bounded P (fun x => dot (f x) (g x)).
  Proof. intros; exists (a * b); intros; apply dot_between; auto. Qed.
End Bounded.

Section Rules.
  Context {T} {P : T -> Prop} {E} (HE : expectation P E).

  (* Functions that agree on all outcomes have the same mean, bounded or not. *)
  Lemma E_ext f g : (forall x, P x -> f x = g x) -> E f = E g.
  Proof.
    assert (Half : forall f g, (forall x, P x -> f x = g x) -> 0 <= E f + -1 * E g).
    { intros f' g' H.
      rewrite <- (E_scal HE), <- (E_add HE).
      apply (E_pos HE); [exists 0|]; intros x Hx; rewrite (H x Hx); lra. }
    intros H.
    generalize (Half f g H) (Half g f (fun x Hx => eq_sym (H x Hx))).
    lra.
  Qed.

  Lemma E_sub f g : E (fun x => f x - g x) = E f - E g.
  Proof.
    rewrite (E_ext _ (fun x => f x + -1 * g x)), (E_add HE), (E_scal HE) by (intros; ring).
    ring.
  Qed.

  Lemma E_le f g : bounded P f -> bounded P g -> (forall x, P x -> f x <= g x) -> E f <= E g.
  Proof.
    intros Bf Bg H.
    enough (0 <= E (fun x => g x - f x)) by (rewrite E_sub in *; lra).
    apply (E_pos HE); [now apply bounded_sub|].
    intros x Hx; generalize (H x Hx); lra.
  Qed.

  Lemma E_le_const f c : bounded P f -> (forall x, P x -> f x <= c) -> E f <= c.
  Proof.
    intros.
    rewrite <- (E_const HE c).
    apply E_le; auto using bounded_const.
  Qed.

  Lemma E_between f b : (forall x, P x -> - b <= f x <= b) -> - b <= E f <= b.
  Proof.
    intros H.
    assert (bounded P f) by now exists b.
    split; [|apply E_le_const; [easy|intros; now apply H]].
    rewrite <- (E_const HE (- b)).
    apply E_le; auto using bounded_const.
    intros; now apply H.
  Qed.

  Lemma E_sum n f : E (fun x => sum n (f x)) = sum n (fun i => E (fun x => f x i)).
  Proof.
    induction n; simpl; [apply HE|].
    now rewrite (E_add HE), IHn.
  Qed.

  Lemma E_mean n f : E (fun x => mean n (f x)) = mean n (fun i => E (fun x => f x i)).
  Proof.
    unfold mean.
    now rewrite (E_scal HE), E_sum.
  Qed.
End Rules.
Ltac linear H := repeat (progress rewrite ?(E_add H), ?(E_sub H), ?(E_const H), ?(E_scal H)).

(* The mean over the states after t rounds is itself an expectation. *)
Section Rounds.
  Context {State Draw : Type} (E : (Draw -> R) -> R) (first : State) (step : nat -> State -> Draw -> State).
  Notation after := (after E first step).
  Notation reach := (reach first step).
  Hypothesis HE : expectation always E.
  Lemma bounded_E t (F : State -> Draw -> R) b :
    (forall x o, reach t x -> - b <= F x o <= b) -> bounded (reach t) (fun x => E (F x)).
  Proof. intros H; exists b; intros; apply (E_between HE); auto. Qed.

  Lemma bounded_back t F : bounded (reach (S t)) F -> bounded (reach t) (fun x => E (fun o => F (step t x o))).
  Proof.
    intros [b H].
    apply (bounded_E _ _ b); auto using reach_next.
  Qed.

  Lemma bounded_step t F x : bounded (reach (S t)) F -> reach t x -> bounded always (fun o => F (step t x o)).
  Proof. intros [b H]; exists b; auto using reach_next. Qed.

  Lemma after_expectation t : expectation (reach t) (after t).
  Proof.
    induction t as [|t IH]; split; intros; simpl; auto using reach_first.
    - rewrite <- (E_add IH).
      apply (E_ext IH); intros; apply HE.
    - rewrite <- (E_scal IH).
      apply (E_ext IH); intros; apply HE.
    - rewrite (E_const IH).
      apply HE.
    - apply (E_pos IH); [now apply bounded_back|].
      intros; apply (E_pos HE); eauto using bounded_step, reach_next.
  Qed.

  (* With finitely many draws no bound is needed. *)
  Lemma after_le : (forall f g, (forall o, f o <= g o) -> E f <= E g) ->
    forall t F G, (forall x, reach t x -> F x <= G x) -> after t F <= after t G.
  Proof. intros Mono; induction t; simpl; auto using reach_first, reach_next. Qed.
End Rounds.

(* The mean over the signs is an expectation, and is monotone on all functions. *)
Lemma signs_le n : forall f g, (forall b, f b <= g b) -> signs n f <= signs n g.
Proof.
  induction n; simpl; auto.
  intros f g H.
  apply IHn; intros b.
  generalize (H (set b n true)) (H (set b n false)); lra.
Qed.

Lemma signs_expectation n : expectation always (signs n).
Proof.
  induction n as [|n IH]; split; intros; simpl; try (now apply H0); auto.
  - linear IH; lra.
  - linear IH; lra.
  - linear IH; lra.
  - rewrite <- (E_const IH 0).
    apply signs_le; intros b.
    generalize (H0 (set b n true) I) (H0 (set b n false) I); lra.
Qed.

(* Each agent's sign is fair. *)
Lemma signs_one n i (h : R -> R) : (i < n)%nat -> signs n (fun b => h (sign b i)) = (h 1 + h (-1)) / 2.
Proof.
  induction n; [lia|]; intros Hi; simpl.
  unfold sign, set in *.
  destruct (Nat.eqb_spec i n).
  - rewrite (E_const (signs_expectation n)); lra.
  - linear (signs_expectation n).
    rewrite IHn by lia.
    lra.
Qed.
