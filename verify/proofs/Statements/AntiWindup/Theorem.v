(* The dynamic regret of the anti-windup variant. See docs/findings/repair-proof.md. *)
From Dpfoa Require Export Definitions.Steps.

(* The hypotheses: the standing ones, and constant steps sigma = sg and kappa = k. *)
Record anti_windup {X : Space} {Draw} (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) sg k : Prop := {
  anti_windup_standing :> standing c Om K s D M V E v;
  anti_windup_geometry :> geometry c Om K D L r;
  anti_windup_sigma : (forall t, sigma c t = sg) /\ 0 < sg <= 1;
  anti_windup_kappa : kappa c = Some k /\ 0 < k <= 1 }.

(* The manual's beta, N and S. *)
Definition estimate_bound {X : Space} (c : Setup R X) D M V sg :=
  INR (dim c) * (M * (sg * D + 2 * delta c) + V) / delta c.
Definition network_factor n s := sqrt (INR n - 1) / (1 - s).
Definition tracking_sum D L sg N m T := INR T * (D * sqrt sg + 2 * (1 + 2 * N) * m / sg + N * m) + 2 * L / sg.

(* Claim anti-windup/theorem. For any steps, against any comparator u in Om whose path is no longer than P. *)
Definition anti_windup_theorem_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) sg k u P i T,
  anti_windup c Om K s D M V L r E v sg k -> (forall t, Om (u t)) -> path_length u T <= P -> (i < size c)%nat ->
  let gamma := eta c / 2 in
  let beta := estimate_bound c D M V sg in
  let N := network_factor (size c) s in
  let m := k * L + 2 * gamma * beta in
  regret c E v u i T / INR (size c)
  <= M * D + (2 + D / r) * M * delta c * INR T + (3 * M + k * D / gamma) * tracking_sum D L sg N m T
     + m * m * INR T / (2 * gamma) + L * (D + P) / gamma + M * P / k
     + (1 - rho c) / rho c * beta * (D + P + m * INR T).

(* Claim anti-windup/rate. The `proved` preset, given any guess of P. The order is T^(4/5) (1 + P)^(1/5) if the guess
   is P, and T^(4/5) (1 + P) if it is 0. *)
Definition anti_windup_rate_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) guess u P i T,
  let k := proved_pace T guess in
  standing c Om K s D M V E v -> geometry c Om K D L r -> proved_steps c r k -> 0 <= guess ->
  (forall t, Om (u t)) -> path_length u T <= P -> (i < size c)%nat -> (0 < T)%nat ->
  let N := network_factor (size c) s in
  let b := 2 * INR (dim c) * M + INR (dim c) * (M * D + V) / Rmin 1 (r / 2) in
  let G := L + b in
  let C1 := (2 + D / r) * M + (3 * M + 2 * D) * (D + (2 + 5 * N) * G) + G * G + b * G in
  let C2 := 2 * L + M + b in
  let C0 := 2 * L * (3 * M + 2 * D) + C2 * D in
  regret c E v u i T / INR (size c) <= C1 * (k * INR T) + (C0 + C2 * P) / k ^ 4 /\
  regret c E v u i T / INR (size c)
  <= Rpower (INR T) (4 / 5) * Rpower (1 + guess) (/ 5) * (C1 + (C0 + C2 * P) / (1 + guess)).
