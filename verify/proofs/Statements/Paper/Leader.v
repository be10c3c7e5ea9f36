(* Lemma III.6, and Proposition III.3 against a fixed point, with the steps of its proof. *)
From Dpfoa Require Export Statements.Paper.Model.

(* Claim lemma-III.6. Following the regularised leader, for any losses f and any regulariser. *)
Definition lemma_III_6_statement := forall (X : Type) K (f : nat -> X -> R) (regulariser : X -> R) w u T,
  (forall t, (t <= T)%nat -> minimises K (fun x => sum t (fun k => f k x) + regulariser x) (w t)) -> K u ->
  sum T (fun t => f t (w t) - f t u) <= regulariser u - regulariser (w O) + sum T (fun t => f t (w t) - f t (w (S t))).

(* Claim proposition-III.3-comparator/repaired. The best fixed point z beats any fixed point u. *)
Definition comparator_corrected_statement := forall (X : Space) (c : Setup R X) K best v z u T,
  minimises K (fun x => sum T (fun t => dot (a_bar c v t) x)) z -> K u ->
  leader_regret c best v (fun _ => u) T <= leader_regret c best v (fun _ => z) T.

(* Claim proposition-III.3-average. Mixing keeps the mean of d, along every direction e. *)
Definition average_statement := forall (X : Space) (c : Setup R X) K s D best v t e,
  algorithm_1 c K s D best ->
  dot (d_bar c v (S t)) e = dot (d_bar c v t) e + dot (a_bar c v t) e.

(* Claim proposition-III.3-radius/repaired. The regulariser's range. It holds for any point [first] of the set. *)
Definition radius_corrected_statement := forall (X : Space) (K : X -> Prop) D z first,
  (forall x y, K x -> K y -> norm (x -v y) <= D) -> K z -> K first ->
  norm z ^ 2 - norm first ^ 2 <= radius_bound D (norm first).

(* Claim proposition-III.3-stability/repaired. The leader moves slowly. *)
Definition stability_corrected_statement := forall (X : Space) (c : Setup R X) K s D best v t,
  algorithm_1 c K s D best ->
  norm (w_bar c best v t -v w_bar c best v (S t)) <= minimiser_move_bound (eta c) (norm (a_bar c v t)).

(* Claim proposition-III.3/repaired. The leader's regret against a fixed point u, on every path. [first] is the point
   of the set that is nearest to 0. With a bound beta on the estimates, the sum of their squares is at most T beta^2. *)
Definition proposition_III_3_corrected_statement := forall (X : Space) (c : Setup R X) K s D best v u first T,
  algorithm_1 c K s D best -> K u -> minimises K norm first ->
  let regret := leader_regret c best v (fun _ => u) T in let range := norm u ^ 2 - norm first ^ 2 in
  regret <= leader_bound (eta c) range (sum T (fun t => norm (a_bar c v t) ^ 2)) /\
  forall beta spread, estimates_within c v beta -> range <= spread ->
    regret <= leader_bound (eta c) spread (INR T * beta ^ 2).
