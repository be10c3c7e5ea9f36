(* How the paper's proof puts its bounds together, against any comparator y in the iterates' set. *)
From Dpfoa Require Export Statements.Paper.Model.

(* Claim eq-26. G is the gradient. It holds for any vector in its place. *)
Definition eq_26_statement := forall (X : Space) (c : Setup R X) K s D best v t j G y,
  algorithm_1 c K s D best -> K y ->
  dot (G -v a_at c v t j) (w_at c v t j -v y) <= D * norm (G -v a_at c v t j).

(* Claim eq-35/repaired. The linear regret in three parts. [G t j] is the gradient, or any vector in its place. *)
Definition eq_35_corrected_statement := forall (X : Space) (c : Setup R X) K s D best v beta (G : nat -> nat -> X) y T,
  algorithm_1 c K s D best -> estimates_within c v beta -> let n := INR (size c) in
  sum (size c) (fun j => sum T (fun t => dot (G t j) (w_at c v t j -v y t)))
  <= sum (size c) (fun j => sum T (fun t => dot (G t j -v a_at c v t j) (w_at c v t j -v y t)))
     + n * leader_regret c best v y T + n * beta * consensus_bound n s D (eta c) beta (INR T).

(* Claim eq-37/repaired. The regret on the path whose draw in round t is [draws t]. *)
Definition eq_37_corrected_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V best E (v : Draw -> nat -> X) grad i draws beta y T,
  let path t := v (draws t) in let n := INR (size c) in
  steady_state c Om K s D M V best E v grad -> (i < size c)%nat -> estimates_within c path beta ->
    (forall t, K (y t)) ->
  sum (size c) (fun j => sum T (fun t => cost c t j (u_at c path t i) - cost c t j (y t)))
  <= D * sum (size c) (fun j => sum T (fun t => norm (grad t j (w_at c path t j) -v a_at c path t j)))
     + n * leader_regret c best path y T + n * overhead_bound n s D M (eta c) (delta c) beta (INR T).

(* Claim eq-38/repaired. The regret in the mean, where D_T is at least every agent's mean variation. *)
Definition eq_38_corrected_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V best E (v : Draw -> nat -> X) grad i y D_T T,
  steady_state c Om K s D M V best E v grad -> (i < size c)%nat -> (forall t, K (y t)) ->
  (forall j, (j < size c)%nat -> mean_variation c E v grad j T <= D_T) ->
  let n := INR (size c) in let beta := estimate_bound (INR (dim c)) (delta c) M D V in
  regret c E v y i T
  <= n * D * tracking_bound M (rho c) beta D_T (INR T) + n * mean_leader_regret c best E v y T
     + n * overhead_bound n s D M (eta c) (delta c) beta (INR T).
