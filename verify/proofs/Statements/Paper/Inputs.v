(* Where the inputs lie, what exploring costs, and how large the estimates are. *)
From Dpfoa Require Export Statements.Paper.Model.

(* Claim eq-12/repaired. Every input is within delta of its iterate, which stays in the set and moves slowly. *)
Definition eq_12_corrected_statement := forall (X : Space) (c : Setup R X) K s D best v t i,
  algorithm_1 c K s D best -> norm (v t i) <= 1 ->
  norm (u_at c v t i -v w_at c v t i) <= delta c /\ K (w_at c v t i) /\
  norm (w_at c v (S t) i -v w_at c v t i) <= D * sigma c t.

(* Claims eq-12, remark-II.4. If Algorithm 1 runs on the shrunk set, every input is in Om. *)
Definition remark_II_4_statement := forall (X : Space) (c : Setup R X) Om s D best v t i,
  algorithm_1 c (shrunk Om (delta c)) s D best -> norm (v t i) <= 1 ->
  Om (u_at c v t i).

(* Claim lemma-III.1/repaired. Agent i's cost is [Psi t], and it measures the output [y t], from any plant at all.
   Assumptions II.1 and II.5 hold on a set Om that holds the inputs. At steady state [y t] is [h] of the input. *)
Definition lemma_III_1_corrected_statement :=
  forall (X : Space) (c : Setup R X) K s D best v i (Om : X -> Prop) (Y : Space) (Psi : nat -> X -> Y -> R) y G Cy V t,
  algorithm_1 c K s D best -> (forall t, norm (v t i) <= 1) -> (forall x, K x -> shrunk Om (delta c) x) -> 0 <= G ->
  (forall t x x' z z', Om x -> Om x' -> Rabs (Psi t x z - Psi t x' z') <= G * norm (x -v x') + G * norm (z -v z')) ->
  (forall t x z, Om x -> Rabs (Psi (S t) x z - Psi t x z) <= V) ->
  (forall t, norm (y t) <= Cy) -> (forall t, cost c t i (u_at c v t i) = Psi t (u_at c v t i) (y t)) ->
  let p := INR (dim c) in
  Rmax (norm (g_at c v t i)) (norm (a_at c v t i)) <= output_estimate_bound p (delta c) G D Cy V /\
  forall h M, (forall t, y t = h (u_at c v t i)) -> 0 <= M -> (forall t, lipschitz Om M (fun x => Psi t x (h x))) ->
    norm (g_at c v t i) <= estimate_bound p (delta c) M D V /\ norm (a_at c v t i) <= estimate_bound p (delta c) M D V.

(* Claim lemma-III.1/repaired. Any bound on g holds for a, and for the agents' mean of a. *)
Definition averaged_estimates_statement := forall (X : Space) (c : Setup R X) K s D best v beta t i,
  algorithm_1 c K s D best -> (forall t j, (j < size c)%nat -> norm (g_at c v t j) <= beta) -> (i < size c)%nat ->
  norm (a_at c v t i) <= beta /\ norm (a_bar c v t) <= beta.

(* Claim eq-24. It holds on every path, against any comparator y, and for any law of b on the unit ball. *)
Definition eq_24_statement :=
  forall (X : Space) (c : Setup R X) K s D best v (Om : X -> Prop) M Draw E (b : Draw -> X) y i j T,
  algorithm_1 c K s D best -> (forall t, norm (v t i) <= 1) -> expectation always E -> (forall o, ball (b o)) ->
  (forall x, K x -> Om x /\ shrunk Om (delta c) x) -> 0 <= M -> (forall t, lipschitz Om M (cost c t j)) ->
  (forall t, K (y t)) ->
  let f t := cost c t j in let f_delta t := smoothed E b (delta c) (f t) in
  sum T (fun t => f t (u_at c v t i) - f t (y t))
  <= sum T (fun t => f_delta t (w_at c v t i) - f_delta t (y t)) + exploration_price (delta c) M (INR T).
