(* The step sizes over any arithmetic, so that the replay can compute them in doubles. Over the reals they are the steps
   of Definitions/Steps.v, as the lemmas below show. *)
From Dpfoa Require Export Definitions.Steps.

Record Functions (num : Type) :=
  { plus : num -> num -> num; least : num -> num -> num; root : num -> num; power : num -> num -> num }.
Arguments plus {_}. Arguments least {_}. Arguments root {_}. Arguments power {_}.

Section Steps.
  Context {num vec : Type} (o : Arithmetic num vec) (f : Functions num) (c : Setup num vec) (T : nat).
  Let ratio p q := over o (number o p) (number o q).
  Let stepped rho eta delta sigma kappa : Setup num vec := {|
    size := size c; dim := dim c; weight := weight c; lmo := lmo c; cost := cost c; start := start c;
    rho := rho; eta := eta; delta := delta; sigma := sigma; kappa := kappa |}.

  Definition with_theorem_steps :=
    let falling p q := power f (number o T) (negate o (ratio p q)) in
    stepped (falling 2 5)%nat (falling 3 4)%nat (falling 1 10)%nat
      (fun t => over o (number o 1) (root f (number o (S t)))) None.

  (* The `proved` preset has the order 4, and the `guaranteed` preset the order 3. *)
  Definition pace order guess :=
    least f (number o 1) (power f (over o (plus f (number o 1) guess) (number o T)) (ratio 1 (S order))).
  Definition with_preset order guess r rho :=
    let k := pace order guess in
    let eta := power f k (number o order) in
    let sigma := power f k (number o 2) in
    stepped rho eta (least f k (over o r (number o 2))) (fun _ => sigma) (Some eta).
End Steps.

Definition reals := {| plus := Rplus; least := Rmin; root := sqrt; power := Rpower |}.

Lemma theorem_steps_agree (X : Space) c T : theorem_steps (with_theorem_steps (exact X) reals c T) T.
Proof. repeat split; intros; try apply Rmult_1_l; apply (f_equal (Rpower _)); simpl; lra. Qed.

Lemma preset_agrees (X : Space) c T order guess r rho' :
  let k := Rmin 1 (Rpower ((1 + guess) / INR T) (/ INR (S order))) in
  let c' := with_preset (exact X) reals c T order guess r rho' in
  delta c' = Rmin k (r / 2) /\ (forall t, sigma c' t = k ^ 2) /\ eta c' = k ^ order /\ kappa c' = Some (k ^ order).
Proof.
  intros k.
  assert (0 < k) by (apply Rmin_glb_lt; [lra|apply exp_pos]).
  unfold with_preset.
  replace (pace _ _ _ _ _) with k by (unfold k; rewrite <- (Rmult_1_l (/ _)); reflexivity).
  now rewrite <- !Rpower_pow.
Qed.

Lemma proved_steps_agree (X : Space) c T guess r rho' : proved_pace T guess <= rho' ->
  proved_steps (with_preset (exact X) reals c T 4 guess r rho') r (proved_pace T guess).
Proof.
  split; [easy|].
  unfold proved_pace.
  replace 5 with (INR 5) by (simpl; lra).
  apply (preset_agrees X c T 4).
Qed.

Lemma guaranteed_steps_agree (X : Space) c T guess r :
  guaranteed_steps (with_preset (exact X) reals c T 3 guess r 1) r (guaranteed_pace T guess).
Proof.
  split; [easy|].
  unfold guaranteed_pace.
  replace 4 with (INR 4) by (simpl; lra).
  apply (preset_agrees X c T 3).
Qed.
