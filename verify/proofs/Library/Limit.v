(* A limit for every sequence: a linear map that lies within any bounds that the sequence keeps from some place on.
   It is found as in the Hahn-Banach theorem, by extending a partial one until no sequence is left. *)
From Coq Require Import Classical IndefiniteDescription FunctionalExtensionality.
From Dpfoa Require Import Library.Zorn.
From Dpfoa Require Export Library.Means.

Definition settles_in (x : nat -> R) low := exists high N, forall k, (N <= k)%nat -> low <= x k <= high.

Lemma settles_scaled x y low c : settles_in x low -> 0 < c -> (forall k, y k = c * x k) -> settles_in y (c * low).
Proof.
  intros (high & N & H) Hc Hy.
  exists (c * high), N; intros k Hk%H.
  rewrite Hy.
  nra.
Qed.

Lemma settles_opposite x y low : settles_in x low -> (forall k, y k = - x k) -> exists low', settles_in y low'.
Proof.
  intros (high & N & H) Hy.
  exists (- high), (- low), N; intros k Hk%H.
  rewrite Hy.
  lra.
Qed.

Lemma settles_sum x y z a b : settles_in x a -> settles_in y b -> (forall k, z k = x k + y k) -> settles_in z (a + b).
Proof.
  intros (high & N & Hx) (high' & N' & Hy) Hz.
  exists (high + high'), (N + N')%nat; intros k Hk.
  generalize (Hx k ltac:(lia)) (Hy k ltac:(lia)) (Hz k).
  lra.
Qed.

(* G holds pairs of a sequence and its limit. *)
Record partial_limit (G : (nat -> R) * R -> Prop) : Prop := {
  combines x r y q a b : G (x, r) -> G (y, q) -> G (fun k => a * x k + b * y k, a * r + b * q);
  respects x r low : G (x, r) -> settles_in x low -> low <= r }.
Arguments combines {G} _ {x r y q}. Arguments respects {G} _ {x r low}.

Lemma same_pair (G : (nat -> R) * R -> Prop) x r y q : G (x, r) -> (forall k, x k = y k) -> r = q -> G (y, q).
Proof. now intros H <-%functional_extensionality <-. Qed.

Section Extension.
  Context {G} (HG : partial_limit G) (y : nat -> R).

  (* Every bound that G puts on the limit of y from below is under every bound from above. *)
  Lemma room_for_value : exists c, forall x r low, G (x, r) ->
    (settles_in (fun k => x k + y k) low -> low <= r + c) /\ (settles_in (fun k => x k - y k) low -> low <= r - c).
  Proof.
    pose (below c := exists x r low, G (x, r) /\ settles_in (fun k => x k + y k) low /\ c = low - r).
    assert (Above : forall x r low, G (x, r) -> settles_in (fun k => x k - y k) low -> is_upper_bound below (r - low)).
    { intros x r low Hx Minus c (x' & r' & low' & Hx' & Plus & ->).
      enough (low + low' <= 1 * r + 1 * r') by lra.
      apply (respects HG (combines HG 1 1 Hx Hx')), (settles_sum _ _ _ _ _ Minus Plus).
      intros; ring. }
    destruct (classic (exists c, below c)) as [Some|None].
    - destruct (completeness below) as (c & Upper & Least); [|easy|].
      + destruct Some as (_ & x & r & low & Hx & Plus & _).
        destruct (settles_opposite _ (fun k => -1 * x k + 0 * x k - y k) _ Plus) as [low' Minus]; [intros; ring|].
        eexists; exact (Above _ _ _ (combines HG (-1) 0 Hx Hx) Minus).
      + exists c; intros x r low Hx.
        split; intros Settles; [|generalize (Least _ (Above _ _ _ Hx Settles)); lra].
        enough (low - r <= c) by lra.
        apply Upper; now exists x, r, low.
    - exists 0; intros x r low Hx.
      split; intros Settles; destruct None; [now exists (low - r), x, r, low|].
      destruct (settles_opposite _ (fun k => -1 * x k + 0 * x k + y k) _ Settles) as [low' Plus]; [intros; ring|].
      do 4 eexists.
      exact (conj (combines HG (-1) 0 Hx Hx) (conj Plus eq_refl)).
  Qed.

  Definition extended c (pair : (nat -> R) * R) :=
    exists x r l, G (x, r) /\ (forall k, fst pair k = x k + l * y k) /\ snd pair = r + l * c.

  Lemma extension : exists c, partial_limit (extended c).
  Proof.
    destruct room_for_value as [c Room].
    exists c; split.
    - intros z p z' p' a b (x & r & l & Hx & Hz & Hp) (x' & r' & l' & Hx' & Hz' & Hp').
      eexists _, _, (a * l + b * l').
      split; [exact (combines HG a b Hx Hx')|].
      simpl in *.
      split; intros; rewrite ?Hz, ?Hz', ?Hp, ?Hp'; ring.
    - intros z p low (x & r & l & Hx & Hz & Hp) Settles.
      simpl in Hz, Hp.
      destruct (Req_dec l 0) as [->|Hl].
      { rewrite Hp, Rmult_0_l, Rplus_0_r, <- (Rmult_1_l low).
        apply (respects HG Hx), (settles_scaled _ _ _ _ Settles); [lra|intros; rewrite Hz; ring]. }
      pose proof (Rinv_0_lt_compat _ (Rabs_pos_lt _ Hl)) as Scale.
      apply (Rmult_le_reg_l _ _ _ Scale).
      destruct (Room _ _ (/ Rabs l * low) (combines HG (/ Rabs l) 0 Hx Hx)) as [Plus Minus].
      unfold Rabs in *.
      destruct (Rcase_abs l); (eapply Rle_trans; [|right]);
        [apply Minus|rewrite Hp; now field|apply Plus|rewrite Hp; now field];
        apply (settles_scaled _ _ _ _ Settles Scale); intros; rewrite Hz; now field.
  Qed.
End Extension.

Lemma total_limit : exists G, partial_limit G /\ forall y, exists c, G (y, c).
Proof.
  destruct (zorn partial_limit) as (G & HG & Maximal).
  - intros S U SU US HS.
    split; intros; [apply SU, HS|eapply (respects HS)]; eauto.
  - intros F Chain Good.
    split; [|intros x r low (S & HS%Good & Hx); now apply (respects HS)].
    intros x r y q a b (S & HS & Hx) (U & HU & Hy).
    destruct (Chain S U HS HU); [exists U|exists S]; (split; [easy|]); apply Good; auto.
  - exists G; split; [easy|].
    assert (Zero : G (fun _ => 0, 0)).
    { destruct (classic (exists pair, G pair)) as [[[x r] Hx]|None].
      - apply (same_pair _ _ _ _ _ (combines HG 0 0 Hx Hx)); intros; ring.
      - apply (Maximal (fun pair => (forall k, fst pair k = 0) /\ snd pair = 0)); [|firstorder|easy].
        split; simpl.
        + intros x r y q a b [Hx ->] [Hy ->].
          split; intros; rewrite ?Hx, ?Hy; ring.
        + intros x r low [Hx ->] (high & N & Settles).
          rewrite <- (Hx N).
          now apply Settles. }
    intros y.
    destruct (extension HG y) as [c Extended].
    exists c.
    apply (Maximal _ Extended).
    + intros [x r] Hx; exists x, r, 0; repeat split; intros; simpl; easy || ring.
    + exists (fun _ => 0), 0, 1; repeat split; intros; simpl; easy || ring.
Qed.

(* For each N, it is an expectation over the places from N on. *)
Theorem limit_exists : exists limit, forall N, expectation (fun k => (N <= k)%nat) limit.
Proof.
  destruct total_limit as (G & HG & [limit Limit]%functional_choice).
  assert (Constant : forall x r c, G (x, r) -> (forall k, x k = c) -> r = c).
  { intros x r c Hx Hc.
    enough (c <= r /\ - c <= -1 * r + 0 * r) by lra.
    split; [apply (respects HG Hx); exists c|apply (respects HG (combines HG (-1) 0 Hx Hx)); exists (- c)];
      exists O; intros k _; rewrite Hc; lra. }
  assert (Linear : forall x y z a b, (forall k, z k = a * x k + b * y k) -> limit z = a * limit x + b * limit y).
  { intros x y z a b Hz.
    generalize (Constant _ _ 0 (combines HG 1 (-1) (Limit z) (combines HG a b (Limit x) (Limit y)))
      ltac:(intros; cbv beta; rewrite Hz; ring)).
    lra. }
  exists limit; intros N; split.
  - intros f g; rewrite (Linear f g _ 1 1); intros; ring.
  - intros c f; rewrite (Linear f f _ c 0); intros; ring.
  - intros c; now apply (Constant _ _ _ (Limit _)).
  - intros f [B Bounded] Positive.
    apply (respects HG (Limit f)).
    exists B, N; intros k Hk.
    split; [now apply Positive|now apply Bounded].
Qed.
