(* Tactics for the files that bounds.py writes, which compare a bound from Python with one in a statement. *)
From Dpfoa Require Export Definitions.Setting.

(* Turn a statement into a goal for each part of its conclusion. These goals are only read, and never proved. *)
Ltac each_part :=
  intros;
  lazymatch goal with
  | |- _ /\ _ => split; each_part
  | |- exists x : ?A, @?P x => cut (forall x : A, P x); [shelve|cbv beta; each_part]
  | _ => idtac
  end.
(* Each finds the two sides of a part with that relation, and hands them to [compare]. An order of growth is what
   follows a constant. *)
Ltac at_most compare := lazymatch goal with |- ?x <= ?y => compare x y | |- ?x < ?y => compare x y end.
Ltac below compare := lazymatch goal with |- ?x < ?y => compare x y end.
Ltac equal compare := lazymatch goal with |- ?x = ?y => compare x y end.
Ltac above compare := lazymatch goal with |- ?x > ?y => compare x y end.
Ltac of_order compare := lazymatch goal with |- ?x <= _ * ?y => compare x y end.
Ltac above_order compare := lazymatch goal with |- ?x > _ * ?y => compare x y end.
Ltac is_goal P := lazymatch goal with |- ?Q => constr_eq P Q end.

Lemma quarter_power x : 0 < x -> Rpower x (/ 4) = sqrt (sqrt x).
Proof.
  intros H.
  rewrite <- (Rpower_sqrt _ H), <- Rpower_sqrt, Rpower_mult by apply exp_pos.
  f_equal; lra.
Qed.

Lemma three_quarter_power x : 0 < x -> Rpower x (3 / 4) = sqrt (sqrt x) ^ 3.
Proof.
  intros H.
  rewrite <- (quarter_power _ H), <- Rpower_pow, Rpower_mult by apply exp_pos.
  f_equal; simpl; lra.
Qed.

Lemma three_half_power x : 0 < x -> Rpower x (3 / 2) = x * sqrt x.
Proof.
  intros H.
  replace (3 / 2) with (1 + / 2) by lra.
  now rewrite Rpower_plus, Rpower_1, Rpower_sqrt.
Qed.

Ltac signs_suffice :=
  first [assumption | apply sqrt_pos | apply pos_INR | lra | apply Rgt_not_eq, sqrt_lt_R0; lra | nra].
(* Write halves and quarters as square roots, and take each root of one factor. *)
Ltac split_roots :=
  rewrite ?quarter_power, ?three_quarter_power, ?three_half_power by signs_suffice;
  repeat match goal with
  | |- context [sqrt (?x * ?y)] => rewrite (sqrt_mult_alt x y) by signs_suffice
  | |- context [sqrt (?x * ?y)] => rewrite (Rmult_comm x y), (sqrt_mult_alt y x) by signs_suffice
  | |- context [sqrt (?x / ?y)] => rewrite (sqrt_div_alt x y) by signs_suffice
  end.
(* [field] treats roots, minima and powers as unknowns, so one on the right is replaced by its equal from the left. *)
Ltac absent part term := lazymatch term with context [part] => fail | _ => idtac end.
Ltac align :=
  repeat match goal with |- ?lhs = ?rhs =>
    match rhs with
    | context [sqrt ?y] => absent (sqrt y) lhs;
        match lhs with context [sqrt ?x] => replace (sqrt y) with (sqrt x) by (f_equal; lra) end
    | context [Rmin ?a ?y] => absent (Rmin a y) lhs;
        match lhs with context [Rmin a ?x] => replace (Rmin a y) with (Rmin a x) in * by (f_equal; lra) end
    | context [Rpower ?y ?q] => absent (Rpower y q) lhs;
        match lhs with context [Rpower ?x ?p] => replace (Rpower y q) with (Rpower x p) by (f_equal; lra) end
    end
  end.

Ltac same_side :=
  lazymatch goal with
  | |- ?x = ?x => reflexivity
  | _ => split_roots; align; field; repeat split; signs_suffice
  end.
(* Prove that the sides are equal, once [unfold_all] has opened the statement's own definitions. *)
Ltac same_sides unfold_all :=
  repeat match goal with name := _ |- _ => subst name end;
  repeat match goal with H : ?P |- _ => lazymatch P with _ < _ => fail | _ < _ < _ => fail | _ => clear H end end;
  unfold_all; intros; split; same_side.
