(* Zorn's lemma for sets, by the tower of Bourbaki and Witt. *)
From Coq Require Import Bool Classical IndefiniteDescription FunctionalExtensionality.

Section Zorn.
  Context {T : Type}.
  Definition included (S U : T -> Prop) := forall x, S x -> U x.
  Definition union (F : (T -> Prop) -> Prop) x := exists S, F S /\ S x.
  Definition chain (F : (T -> Prop) -> Prop) := forall S U, F S -> F U -> included S U \/ included U S.

  Section Tower.
    Variable grow : (T -> Prop) -> T -> Prop.
    Hypothesis Grows : forall S, included S (grow S).
    Hypothesis Extensional : forall S U, included S U -> included U S -> included (grow S) (grow U).

    Inductive tower : (T -> Prop) -> Prop :=
    | tower_grow S : tower S -> tower (grow S)
    | tower_union (F : (T -> Prop) -> Prop) : (forall S, F S -> tower S) -> tower (union F).
    (* Growing from below S never passes S. *)
    Definition unskipped S := forall U, tower U -> included U S -> included S U \/ included (grow U) S.

    Lemma unskipped_splits S U : unskipped S -> tower U -> included U S \/ included (grow S) U.
    Proof.
      intros HS.
      induction 1 as [U HU [Below|Above]|F _ IH].
      - destruct (HS U HU Below); auto.
      - right; intros x Hx; now apply Grows, Above.
      - destruct (classic (exists U, F U /\ included (grow S) U)) as [(U & HU & Above)|None].
        + right; intros x Hx; exists U; auto.
        + left; intros x (U & HU & Hx).
          destruct (IH U HU); [auto|destruct None; eauto].
    Qed.

    Lemma tower_unskipped S : tower S -> unskipped S.
    Proof.
      induction 1 as [S _ IH|F _ IH]; intros U HU Within.
      - destruct (unskipped_splits S U IH HU) as [Below|]; [right|now left].
        destruct (IH U HU Below) as [|Still]; [auto|].
        intros x Hx; now apply Grows, Still.
      - destruct (classic (included (union F) U)) as [|(x & [(S & HS & Hx) Out]%imply_to_and)%not_all_ex_not];
          [now left|right].
        destruct (unskipped_splits S U (IH S HS) HU) as [Below|Above]; [|destruct Out; now apply Above, Grows].
        destruct (IH S HS U HU Below) as [|Still]; [destruct Out; auto|].
        intros y Hy; exists S; auto.
    Qed.

    Lemma tower_chain : chain tower.
    Proof.
      intros S U HS HU.
      destruct (unskipped_splits S U (tower_unskipped S HS) HU) as [|Above]; [now right|left].
      intros x Hx; now apply Above, Grows.
    Qed.
  End Tower.

  (* Sets with the same members have the same indicator, so a choice that reads only the indicator is the same. *)
  Lemma decision (P : Prop) : {b | b = true <-> P}.
  Proof.
    apply constructive_indefinite_description.
    destruct (classic P); [exists true|exists false]; easy.
  Qed.

  Definition indicator (S : T -> Prop) x := proj1_sig (decision (S x)).
  Lemma indicator_true S x : indicator S x = true <-> S x.
  Proof. exact (proj2_sig (decision (S x))). Qed.

  Theorem zorn (good : (T -> Prop) -> Prop) :
    (forall S U, included S U -> included U S -> good S -> good U) ->
    (forall F, chain F -> (forall S, F S -> good S) -> good (union F)) ->
    exists S, good S /\ forall U, good U -> included S U -> included U S.
  Proof.
    intros Same Unions.
    apply NNPP; intros None.
    pose (larger (b : T -> bool) U := good U /\ (forall x, b x = true -> U x) /\ ~ forall x, U x -> b x = true).
    destruct (functional_choice (fun b U => (exists V, larger b V) -> larger b U)) as [pick Pick].
    { intros b.
      destruct (classic (exists V, larger b V)) as [[V HV]|]; [now exists V|now exists (fun _ => False)]. }
    pose (chosen S := pick (indicator S)).
    pose (grow S x := S x \/ chosen S x).
    assert (Chosen : forall S, good S -> larger (indicator S) (chosen S)).
    { intros S HS.
      apply Pick, NNPP; intros No_larger.
      apply None; exists S; split; [easy|intros U HU Within].
      apply NNPP; intros Strict.
      apply No_larger; exists U; repeat split; [easy|intros x Hx%indicator_true; auto|].
      intros Back; apply Strict; intros x Hx; now apply indicator_true, Back. }
    assert (Chain : chain (tower grow)).
    { apply tower_chain; [now left|].
      intros S U SU US x [|Hx]; [left; auto|right].
      unfold chosen in *.
      replace (indicator U) with (indicator S); [easy|].
      apply functional_extensionality; intros y.
      apply Bool.eq_true_iff_eq.
      rewrite !indicator_true.
      split; auto. }
    assert (Good : forall S, tower grow S -> good S).
    { induction 1 as [S _ IH|F HF IH]; [|apply Unions; [intros S U HS HU; apply Chain|]; auto].
      destruct (Chosen S IH) as (Good & Above & _).
      apply (Same (chosen S)); [now right| |easy].
      intros x [Hx|]; [now apply Above, indicator_true|easy]. }
    pose proof (tower_union grow (tower grow) (fun _ H => H)) as Top.
    destruct (Chosen _ (Good _ Top)) as (_ & _ & Strict).
    apply Strict; intros x Hx.
    apply indicator_true.
    exists (grow (union (tower grow))).
    split; [now apply tower_grow|now right].
  Qed.
End Zorn.
