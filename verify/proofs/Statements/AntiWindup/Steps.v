(* Steps 1 to 9 of the proof in docs/findings/repair-proof.md, each of which is a claim of its own. The statements in
   Theorem.v do not depend on this file.

   The length of a mean vector is bounded through its inner product with each e of length at most 1. *)
From Dpfoa Require Export Statements.AntiWindup.Theorem.

(* The manual's z_i, their mean, and Phi. Its q is the projection of that mean, and its c_t that of the comparator. *)
Definition aim {X : Space} gamma (x : State R X) i := - gamma *v d x i.
Definition mean_aim {X : Space} gamma n (x : State R X) := vmean n (aim gamma x).
Definition potential {X : Space} (proj : X -> X) z u :=
  (dot (z -v u) (z -v u) - dot (z -v proj z) (z -v proj z)) / 2.

(* Claim anti-windup/estimates. Step 1. In the line with [slope], round t + 1 is any round but the first. *)
Definition anti_windup_estimates_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) sg k t x y o i e,
  anti_windup c Om K s D M V L r E v sg k -> reached c v t x -> reached c v (S t) y ->
  (i < size c)%nat -> norm e <= 1 ->
  let beta := estimate_bound c D M V sg in
  K (w x i) /\
  norm (estimate (exact X) c t x (v o) i) <= beta /\
  norm (a x i) <= beta /\
  E (fun o => dot (estimate (exact X) c (S t) y (v o) i) e)
  = slope E (fun o => v o i) (dim c) (delta c) (cost c (S t) i) (w y i) e /\
  expected c E v t (fun x => dot (a x i) e) <= M.

(* Claim anti-windup/no-windup. Step 2. *)
Definition anti_windup_no_windup_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) sg k t x i y e,
  anti_windup c Om K s D M V L r E v sg k -> reached c v t x -> (i < size c)%nat -> Om y -> norm e <= 1 ->
  let gamma := eta c / 2 in
  let beta := estimate_bound c D M V sg in
  norm (y -v aim gamma x i) <= L + gamma * beta / k /\
  expected c E v t (fun x => dot (y -v aim gamma x i) e) <= L + gamma * M / k.

(* Claim anti-windup/consensus. Step 3. *)
Definition anti_windup_consensus_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) sg k t x o i,
  anti_windup c Om K s D M V L r E v sg k -> reached c v t x -> (i < size c)%nat ->
  let gamma := eta c / 2 in
  let beta := estimate_bound c D M V sg in
  let N := network_factor (size c) s in
  let m := k * L + 2 * gamma * beta in
  let x' := next c v t x o in
  norm (aim gamma x i -v mean_aim gamma (size c) x) <= N * m /\
  norm (mean_aim gamma (size c) x' -v mean_aim gamma (size c) x) <= m /\
  norm (aim gamma x' i -v aim gamma x i) <= (1 + 2 * N) * m.

(* Claim anti-windup/potential. Step 4: the definition, and parts (a) to (d). *)
Definition anti_windup_potential_statement := forall (X : Space) (K : X -> Prop) proj D L z z' u u',
  projects K proj -> (forall x y, K x -> K y -> norm (x -v y) <= D) -> (forall x, K x -> norm x <= L) -> K u ->
  let Phi := potential proj in
  Phi z u = (dot (z -v u) (z -v u) - dot (z -v proj z) (z -v proj z)) / 2 /\
  dot (proj z -v u) (proj z -v u) / 2 <= Phi z u /\
  Phi z' u <= Phi z u + dot (proj z -v u) (z' -v z) + dot (z' -v z) (z' -v z) / 2 /\
  Phi z u' - Phi z u = dot (/ 2 *v (u +v u') -v z) (u' -v u) /\
  Phi vzero u <= L * D /\
  2 * Phi vzero u <= L ^ 2.

(* Claim anti-windup/tracking. Step 5, on any run: [x t] is a state that round t can start from. *)
Definition anti_windup_tracking_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) sg k proj t x o i T,
  anti_windup c Om K s D M V L r E v sg k -> projects K proj -> (forall t, reached c v t (x t)) -> (i < size c)%nat ->
  let gamma := eta c / 2 in
  let beta := estimate_bound c D M V sg in
  let N := network_factor (size c) s in
  let m := k * L + 2 * gamma * beta in
  let Phi := potential proj (aim gamma (x t) i) in
  let own := D * sqrt sg + 2 * (1 + 2 * N) * m / sg + (1 - sg / 2) ^ t * L in
  let error t := norm (w (x t) i -v proj (mean_aim gamma (size c) (x t))) in
  2 * Phi (w (next c v t (x t) o) i) <= (1 - sg) * (2 * Phi (w (x t) i)) + sg ^ 2 * D ^ 2 /\
  sqrt (2 * Phi (w (x t) i)) <= own /\
  error t <= own + N * m /\
  sum T error <= tracking_sum D L sg N m T.

(* Claim anti-windup/descent. Step 6. The momentum of round t is held in the state x' after it. *)
Definition anti_windup_descent_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) sg k proj t x o u,
  anti_windup c Om K s D M V L r E v sg k -> projects K proj -> reached c v t x -> K u ->
  let gamma := eta c / 2 in
  let z := mean_aim gamma (size c) in
  let e := mean (size c) (fun j => norm (w x j -v proj (z x))) in
  let beta := estimate_bound c D M V sg in
  let m := k * L + 2 * gamma * beta in
  let x' := next c v t x o in
  gamma * dot (vmean (size c) (a x')) (proj (z x) -v u)
  <= potential proj (z x) u - potential proj (z x') u + k * D * e + m * m / 2.

(* Claim anti-windup/comparator. Step 7. *)
Definition anti_windup_comparator_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) sg k proj u P t T,
  anti_windup c Om K s D M V L r E v sg k -> projects K proj -> (forall t, Om (u t)) -> path_length u T <= P ->
  let gamma := eta c / 2 in
  let beta := estimate_bound c D M V sg in
  let N := network_factor (size c) s in
  let m := k * L + 2 * gamma * beta in
  let q x := proj (mean_aim gamma (size c) x) in
  let Phi x := potential proj (mean_aim gamma (size c) x) in
  norm (proj (u t) -v u t) <= delta c * D / r /\
  path_length (fun t => proj (u t)) T <= P /\
  expected c E v (S t) (fun x => Phi x (proj (u (S t))) - Phi x (proj (u t)))
  <= (L + gamma * M / k) * norm (proj (u (S t)) -v proj (u t)) /\
  sum T (fun t => expected c E v t (fun x => E (fun o =>
    dot (vmean (size c) (a (next c v t x o))) (q x -v proj (u t)))))
  <= L * (D + P) / gamma + M * P / k + k * D * tracking_sum D L sg N m T / gamma + m * m * INR T / (2 * gamma).

(* Claim anti-windup/momentum. Step 8, on the run whose draws are [o t] and whose states are [x t]. *)
Definition anti_windup_momentum_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) sg k proj u P x o T,
  anti_windup c Om K s D M V L r E v sg k -> projects K proj -> path_length u T <= P ->
  x O = first_state (exact X) c -> (forall t, x (S t) = next c v t (x t) (o t)) ->
  let gamma := eta c / 2 in
  let beta := estimate_bound c D M V sg in
  let m := k * L + 2 * gamma * beta in
  sum T (fun t => dot (vmean (size c) (estimate (exact X) c t (x t) (v (o t))) -v vmean (size c) (a (x (S t))))
    (proj (mean_aim gamma (size c) (x t)) -v proj (u t)))
  <= (1 - rho c) / rho c * beta * (D + P + m * INR T).

(* Claim anti-windup/linearisation. Step 9, for any point q. *)
Definition anti_windup_linearisation_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) sg k proj t x o i j u q,
  anti_windup c Om K s D M V L r E v sg k -> projects K proj -> reached c v t x ->
  (i < size c)%nat -> (j < size c)%nat -> Om u ->
  let inner := slope E (fun o => v o j) (dim c) (delta c) (cost c t j) (w x j) (q -v proj u) in
  cost c t j (input (exact X) c x (v o) i) - cost c t j u
  <= inner + M * (norm (w x i -v q) + 2 * norm (w x j -v q)) + (2 + D / r) * M * delta c.
