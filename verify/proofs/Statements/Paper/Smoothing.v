(* Lemma II.1. It is proved whole for one input, and (15) is proved in every dimension. For two inputs or more, it is
   NOT proved that the left side of (14) is the gradient of the smoothed cost, which takes the divergence theorem. No
   theorem here rests on that: "the gradient" means the left side of (14), and all that is used of it is
   proved below. *)
From Dpfoa Require Export Statements.Paper.Model.

(* Claim lemma-II.1. In a special case: (14) and (15) for one input, where the ball is an interval and the sphere is
   a fair sign. *)
Definition lemma_II_1_one_input_statement :=
  forall (f : Line -> R) (integrable : forall a b, Riemann_integrable f a b) M delta w,
  lipschitz always M f -> 0 < delta ->
  let f_delta x := RiemannInt (integrable (x - delta) (x + delta)) / (2 * delta) in
  Rabs (f_delta w - f w) <= smoothing_bound M delta /\
  derivable_pt_lim f_delta w (slope (signs 1) (fun b => sign b 0) 1 delta f w 1).

(* Claim lemma-II.1. (15) in every dimension, for any law of b on the unit ball. *)
Definition eq_15_statement := forall (X : Space) Draw E (b : Draw -> X) Om f M delta w,
  expectation always E -> (forall o, ball (b o)) -> lipschitz Om M f -> 0 <= M -> 0 < delta ->
  Om w -> shrunk Om delta w ->
  smoothed E b delta f w - f w <= smoothing_bound M delta /\ f w - smoothed E b delta f w <= smoothing_bound M delta.

(* Claim lemma-II.1. For a convex cost in every dimension, the left side of (14) is at most M long, and is a
   subgradient up to M delta. *)
Definition eq_14_subgradient_statement := forall (X : Space) Draw E (v : Draw -> X) p Om f M delta w u e,
  expectation always E -> uniform E v -> dimension X p -> convex Om -> convex_on Om f -> lipschitz Om M f ->
  0 <= M -> 0 < delta -> Om w -> shrunk Om delta w -> Om u -> shrunk Om delta u ->
  f w - f u <= slope E v p delta f w (w -v u) + smoothing_bound M delta /\ slope E v p delta f w e <= M * norm e.
