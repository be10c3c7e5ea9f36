(* Means over a round and its past, and how a bound on every path passes to the sum of those means. *)
From Coq Require Import Classical.
From Dpfoa Require Export Library.Path.

Section Bounded.
  Context {T} (P : T -> Prop).
  Lemma bounded_norm {X : Space} (f : T -> X) b : (forall x, P x -> norm (f x) <= b) -> bounded P (fun x => norm (f x)).
  Proof.
    intros Small.
    exists b; intros x Hx.
    generalize (Small x Hx) (norm_pos (f x)).
    lra.
  Qed.

  Lemma bounded_square f : bounded P f -> bounded P (fun x => f x ^ 2).
  Proof.
    intros Bounded.
    simpl.
    auto using bounded_mul, bounded_const.
  Qed.

  Lemma bounded_total n (F : T -> nat -> R) : (forall i, (i < n)%nat -> bounded P (fun x => F x i)) ->
    bounded P (fun x => sum n (F x)).
  Proof. induction n; simpl; intros; [apply bounded_const|apply bounded_add; auto]. Qed.

  Lemma E_squeeze E f g : expectation P E -> bounded P g -> (forall x, P x -> 0 <= f x <= g x) -> 0 <= E f <= E g.
  Proof.
    intros HE Bounded Between.
    assert (Also : bounded P f).
    { destruct Bounded as [b Hb].
      exists b; intros x Hx.
      generalize (Hb x Hx) (Between x Hx).
      lra. }
    split; [apply (E_pos HE)|apply (E_le HE)]; auto; intros; now apply Between.
  Qed.
End Bounded.

Section Rounds.
  Context {X : Space} {Draw : Type} (c : Setup R X) {E : (Draw -> R) -> R} (v : Draw -> nat -> X) (HE :
    expectation always E).
  Notation Mean := (in_round c E v).
  Notation path draws := (state c (fun k => v (draws k))).
  Let HEx := after_expectation E (first_state (exact X) c) (next c v) HE.

  Definition possible t (xo : State R X * Draw) := reached c v t (fst xo).
  Definition bounded_in t (F : State R X -> Draw -> R) := bounded (possible t) (fun xo => F (fst xo) (snd xo)).

  Lemma round_ext t F G : (forall x o, F x o = G x o) -> Mean t F = Mean t G.
  Proof.
    intros Same.
    apply (E_ext (HEx t)); intros.
    apply (E_ext HE); auto.
  Qed.

  Lemma round_add t F G : Mean t (fun x o => F x o + G x o) = Mean t F + Mean t G.
  Proof.
    unfold in_round.
    rewrite <- (E_add (HEx t)).
    apply (E_ext (HEx t)); intros; apply HE.
  Qed.

  Lemma round_sub t F G : Mean t (fun x o => F x o - G x o) = Mean t F - Mean t G.
  Proof.
    unfold in_round.
    rewrite <- (E_sub (HEx t)).
    apply (E_ext (HEx t)); intros; apply (E_sub HE).
  Qed.

  Lemma round_scal t k F : Mean t (fun x o => k * F x o) = k * Mean t F.
  Proof.
    unfold in_round.
    rewrite <- (E_scal (HEx t)).
    apply (E_ext (HEx t)); intros; apply HE.
  Qed.

  Lemma round_const t k : Mean t (fun _ _ => k) = k.
  Proof.
    unfold in_round.
    rewrite (E_const HE).
    apply (HEx t).
  Qed.

  Lemma round_sum t n F : Mean t (fun x o => sum n (F x o)) = sum n (fun j => Mean t (fun x o => F x o j)).
  Proof.
    induction n as [|n IH]; simpl; [apply round_const|].
    now rewrite round_add, IH.
  Qed.

  Lemma round_le t F G : bounded_in t F -> bounded_in t G -> (forall x o, reached c v t x -> F x o <= G x o) -> Mean t F
    <= Mean t G.
  Proof.
    intros [f Hf] [g Hg] Below.
    pose proof (fun x o => Hf (x, o)) as Bf.
    pose proof (fun x o => Hg (x, o)) as Bg.
    apply (E_le (HEx t)); [exact (bounded_E _ _ _ HE _ _ _ Bf)|exact (bounded_E _ _ _ HE _ _ _ Bg)|].
    intros x Reached.
    apply (E_le HE); [exists f|exists g|]; intros o _; [now apply Bf|now apply Bg|now apply Below].
  Qed.

  Lemma round_between t F b : (forall x o, reached c v t x -> 0 <= F x o <= b) -> 0 <= Mean t F <= b.
  Proof.
    intros Between.
    rewrite <- (E_const (HEx t) b).
    apply (E_squeeze _ _ _ _ (HEx t)); [apply bounded_const|].
    intros x Reached.
    rewrite <- (E_const HE b).
    apply (E_squeeze _ _ _ _ HE); auto using bounded_const.
  Qed.

  Lemma round_jensen t F : bounded_in t F -> Mean t F ^ 2 <= Mean t (fun x o => F x o ^ 2).
  Proof.
    intros Bounded.
    set (m := Mean t F).
    enough (Tangent : Mean t (fun x o => 2 * m * F x o - m ^ 2) <= Mean t (fun x o => F x o ^ 2)).
    { rewrite round_sub, round_scal, round_const in Tangent.
      fold m in Tangent.
      lra. }
    apply round_le; [|now apply bounded_square|intros x o _; generalize (pow2_ge_0 (F x o - m)); lra].
    apply bounded_sub, bounded_const.
    apply bounded_mul; [apply bounded_const|easy].
  Qed.

  Lemma path_ext draws draws' t : (forall k, (k < t)%nat -> draws k = draws' k) -> path draws t = path draws' t.
  Proof.
    induction t as [|t IH]; intros Same; [easy|].
    simpl.
    rewrite IH, Same; auto.
  Qed.

  Lemma path_reached draws t : reached c v t (path draws t).
  Proof. induction t as [|t IH]; [apply reach_first|exact (reach_next _ _ _ _ (draws t) IH)]. Qed.

  (* The last round's draw is averaged out first. G holds the mean of the rounds that follow. *)
  Lemma paths_to_mean_from F B : (forall t, bounded_in t (F t)) -> forall T G, bounded (reached c v T) G ->
    (forall draws, sum T (fun t => F t (path draws t) (draws t)) + G (path draws T) <= B) ->
    sum T (fun t => Mean t (F t)) + expected c E v T G <= B.
  Proof.
    intros Bounded.
    induction T as [|T IH]; intros G BG Paths.
    - destruct (classic (inhabited Draw)) as [[o]|Empty]; [exact (Paths (fun _ => o))|].
      generalize (E_ext HE (fun _ => 0) (fun _ => 1) (fun o => False_ind _ (Empty (inhabits o)))).
      rewrite !(E_const HE).
      lra.
    - destruct (Bounded T) as [f Hf], BG as [g Hg].
      assert (Both : forall x o, reached c v T x -> - (f + g) <= F T x o + G (next c v T x o) <= f + g).
      { intros x o Reached.
        generalize (Hf (x, o) Reached) (Hg _ (reach_next _ _ _ _ o Reached)).
        simpl.
        lra. }
      cbn [sum after].
      rewrite Rplus_assoc.
      fold (Mean T (fun x o => G (next c v T x o))).
      rewrite <- round_add.
      apply IH; [exact (bounded_E _ _ _ HE _ _ _ Both)|].
      intros draws.
      set (before := sum T _).
      enough (E (fun o => F T (path draws T) o + G (next c v T (path draws T) o)) <= B - before) by lra.
      apply (E_le_const HE); [exists (f + g); auto using path_reached|].
      intros o _.
      pose (draws' k := if Nat.ltb k T then draws k else o).
      assert (Same : forall k, (k < T)%nat -> draws' k = draws k) by (intros k Hk%Nat.ltb_lt; unfold draws';
        now rewrite Hk).
      assert (Last : draws' T = o) by (unfold draws'; now rewrite Nat.ltb_irrefl).
      generalize (Paths draws').
      cbn [sum state].
      rewrite Last, (path_ext draws' draws T Same).
      rewrite (sum_ext _ _ (fun t => F t (path draws t) (draws t))); [unfold before, next; lra|].
      intros t Ht.
      rewrite Same, (path_ext draws' draws t); auto.
      intros; apply Same; lia.
  Qed.

  Lemma paths_to_mean F B T : (forall t, bounded_in t (F t)) ->
    (forall draws, sum T (fun t => F t (path draws t) (draws t)) <= B) -> sum T (fun t => Mean t (F t)) <= B.
  Proof.
    intros Bounded Paths.
    rewrite <- (Rplus_0_r (sum _ _)), <- (E_const (HEx T) 0).
    apply paths_to_mean_from; auto using bounded_const.
    intros draws.
    generalize (Paths draws).
    lra.
  Qed.
End Rounds.
