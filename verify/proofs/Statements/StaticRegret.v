(* What is true of Algorithm 1: a bound against a fixed comparator. See docs/findings/static-regret.md. *)
From Dpfoa Require Export Definitions.Steps.

(* Claim theorem-III.1/repaired. For any rho, eta and delta, and any u in K. [spread] bounds the range of |w|^2 on K,
   and is the manual's S. *)
Definition static_regret_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V E (v : Draw -> nat -> X) spread u i T,
  standing c Om K s D M V E v -> as_printed c -> (forall x y, K x -> K y -> dot x x - dot y y <= spread) ->
  K u -> (i < size c)%nat -> (0 < T)%nat ->
  let n := INR (size c) in
  let beta := INR (dim c) * (M * (D + 2 * delta c) + V) / delta c in
  let alpha := sqrt n * (1 + s) / (1 - s) + 1 in
  let alpha' := sqrt n / (1 - s) in
  let C_T := 8 / 3 * D * Rpower (INR T) (3 / 4) + eta c * alpha * beta * Rpower (INR T) (3 / 2)
    + eta c * alpha' * beta * INR T / 2 in
  regret c E v (fun _ => u) i T / n <= 2 * delta c * M * INR T + 3 * M * C_T + M * D + spread / eta c
    + eta c * beta ^ 2 * INR T / 4 + (1 - rho c) / rho c * (beta * D + eta c * beta ^ 2 * INR T / 2).

(* The constant before the rates below. It does not depend on T. *)
Definition static_constant (p n : nat) s D M V spread B :=
  let b := INR p * (M * (D + 2) + V) in
  let alpha' := sqrt (INR n) / (1 - s) in
  2 * M + 3 * M * (8 / 3 * D + (alpha' * (1 + s) + 1) * b + alpha' * b / 2) + M * D + spread + b * b / 4 + b * D
  + b * b / 2 + M * B.

(* Claims theorem-III.1/repaired, eq-40/repaired. At the steps of Theorem III.1 the order is T^(9/10), which is within
   the printed one whatever D_T is. Here u may be anywhere in Om, within B delta of a point y of K. For u in K, take
   y = u and B = 0; on the shrunk set, B is the diameter over the inradius. *)
Definition static_rate_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V E (v : Draw -> nat -> X) spread B u y D_T i T,
  standing c Om K s D M V E v -> theorem_steps c T -> (forall x y, K x -> K y -> dot x x - dot y y <= spread) ->
  Om u -> K y -> 0 <= B -> norm (y -v u) <= B * delta c -> (i < size c)%nat -> (0 < T)%nat ->
  let C := static_constant (dim c) (size c) s D M V spread B in
  regret c E v (fun _ => u) i T / INR (size c) <= C * Rpower (INR T) (9 / 10) /\
  regret c E v (fun _ => u) i T / INR (size c)
  <= C * (Rpower (INR T) (9 / 10) * (1 + sqrt D_T) + Rpower (INR T) (7 / 10)).

(* Claim theorem-III.1/repaired. Other steps give T^(5/6). *)
Definition static_tuned_rate_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V E (v : Draw -> nat -> X) spread B u y i T,
  standing c Om K s D M V E v -> as_printed c ->
  rho c = Rpower (INR T) (- (1 / 3)) -> eta c = Rpower (INR T) (- (5 / 6)) -> delta c = Rpower (INR T) (- (1 / 6)) ->
  (forall x y, K x -> K y -> dot x x - dot y y <= spread) ->
  Om u -> K y -> 0 <= B -> norm (y -v u) <= B * delta c -> (i < size c)%nat -> (0 < T)%nat ->
  regret c E v (fun _ => u) i T / INR (size c)
  <= static_constant (dim c) (size c) s D M V spread B * Rpower (INR T) (5 / 6).

(* The constant before T^(3/4). The square root bounds t^(1/4) times an iterate's distance from (19), in mean square. *)
Definition three_quarters_constant (p n : nat) s D M V spread B :=
  let b := INR p * (M * (D + 2) + V) in
  let alpha' := sqrt (INR n) / (1 - s) in
  2 * M + 4 * M * sqrt (3 * D * D + 3 * D * alpha' * b + M * M + b * b / 2) + M * D + spread + b * b / 4 + M * B.

(* Claim static/three-quarters. With the paper's sigma_t and eta, no momentum and delta = T^(-1/4), it is T^(3/4). *)
Definition static_three_quarters_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V E (v : Draw -> nat -> X) spread B u y i T,
  standing c Om K s D M V E v -> as_printed c ->
  rho c = 1 -> eta c = Rpower (INR T) (- (3 / 4)) -> delta c = Rpower (INR T) (- (1 / 4)) ->
  (forall x y, K x -> K y -> dot x x - dot y y <= spread) ->
  Om u -> K y -> 0 <= B -> norm (y -v u) <= B * delta c -> (i < size c)%nat -> (0 < T)%nat ->
  regret c E v (fun _ => u) i T / INR (size c)
  <= three_quarters_constant (dim c) (size c) s D M V spread B * Rpower (INR T) (3 / 4).
