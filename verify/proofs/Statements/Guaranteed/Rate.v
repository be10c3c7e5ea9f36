(* The rate of the `guaranteed` preset, T^(3/4) (1 + P)^(1/4). See docs/findings/guaranteed.md. *)
From Dpfoa Require Export Definitions.Steps.

(* The constant before the rate, for an estimate whose root mean square is at most b / k and whose bias is at most x k.
   J is 1 if the agents exchange in every round, and 18 if they seldom do. It depends on P only through
   P / (1 + guess), and not on T. *)
Definition rate_constant (n : nat) s D M L r J b x guess P :=
  let N := sqrt (INR n) / (1 - s) in
  let B := L + (M + x + b) / 2 in
  let G := B + D + (M + x) / 2 in
  let S := D + b / 2 + 2 * G + 2 * L + J * N * (G + b / 2) in
  (M + x) * D + (2 + D / r) * M + G * G + b * b / 4 + (3 * M + 2 * D) * S + 2 * (L * D + B * P) / (1 + guess).
(* The same, for measurements with a noise of size nu and a bias of at most bias * k^2. *)
Definition guaranteed_constant {X : Space} (c : Setup R X) s D M V L r J nu bias guess P :=
  let p := INR (dim c) in
  let room := Rmin 1 (r / 2) in
  let b := 2 * p * M + p * (M * D + V + 2 * bias + 2 * nu) / room in
  rate_constant (size c) s D M L r J b (p * bias / room) guess P.

(* Claim guaranteed/rate. With exact measurements, and any guess of P. The order is T^(3/4) (1 + P)^(1/4) if the guess
   is P, and T^(3/4) (1 + P) if it is 0. *)
Definition guaranteed_rate_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) guess u P i T,
  standing c Om K s D M V E v -> geometry c Om K D L r -> guaranteed_steps c r (guaranteed_pace T guess) ->
  0 <= guess -> (forall t, Om (u t)) -> path_length u T <= P -> (i < size c)%nat -> (0 < T)%nat ->
  regret c E v u i T / INR (size c)
  <= Rpower (INR T) (3 / 4) * Rpower (1 + guess) (/ 4) * guaranteed_constant c s D M V L r 1 0 0 guess P.
