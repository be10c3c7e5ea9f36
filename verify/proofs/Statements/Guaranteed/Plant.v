(* The `guaranteed` preset with measurements that are noisy and biased, and on a plant that has not settled. *)
From Dpfoa Require Export Statements.Guaranteed.Loop.

(* A noise is bounded, by no matter what; has a mean square of at most nu^2; and is uncorrelated with v. *)
Definition fair {X : Space} {Draw} (E : (Draw -> R) -> R) (v : Draw -> X) top nu (noise : Draw -> R) :=
  (forall o, Rabs (noise o) <= top) /\ E (fun o => noise o * noise o) <= nu * nu /\
  forall e, E (fun o => noise o * dot (v o) e) = 0.

(* The plant's state y steps to [move u y] under the inputs u, and stays in the set Safe. Agent i reads
   [reading t i (u i) y], which is within C lam^H of its cost after H steps of constant inputs. *)
Record settles {X : Space} {Y} (c : Setup R X) (Om : X -> Prop) (Safe : Y -> Prop) (move : (nat -> X) -> Y -> Y)
    (reading : nat -> nat -> X -> Y -> R) C lam : Prop := {
  speed : 0 <= C /\ 0 < lam < 1;
  stays u y : (forall j, (j < size c)%nat -> Om (u j)) -> Safe y -> Safe (move u y);
  nears u y t i H : (forall j, (j < size c)%nat -> Om (u j)) -> Safe y -> (i < size c)%nat ->
    Rabs (reading t i (u i) (Nat.iter H (move u) y) - cost c t i (u i)) <= C * lam ^ H }.

(* A round holds the inputs for H steps, and then measures. *)
Definition hold {X Y Draw} H (move : (nat -> X) -> Y -> Y) (t : nat) y u (o : Draw) := Nat.iter H (move u) y.
Definition read {X Y Draw} H (move : (nat -> X) -> Y -> Y) (reading : nat -> nat -> X -> Y -> R)
    (noise : nat -> Draw -> nat -> R) t y u o i :=
  reading t i (u i) (Nat.iter H (move u) y) + noise t o i.

(* The agents exchange in every round, or as with few messages. J is the factor that this puts in the constant. *)
Definition exchanging k (theta : nat -> R) J :=
  (theta = (fun _ => 1) /\ J = 1) \/ exists B, INR B - 1 < / k ^ 2 <= INR B /\ theta = every B 1 /\ J = 18.

(* Claim guaranteed/holds. In a special case: the noise is bounded. There are T holds of H steps each, where H is so
   long that lam^H <= 1 / sqrt T: of order log T. The two bounds are equal. The first counts the plant's steps, and the
   second the holds. *)
Definition guaranteed_plant_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) guess u P i T H
    Y (Safe : Y -> Prop) move reading C lam y0 noise top nu theta J,
  let k := guaranteed_pace T guess in
  standing c Om K s D M V E v -> geometry c Om K D L r -> guaranteed_steps c r k ->
  0 <= guess -> (forall t, Om (u t)) -> path_length u (T * H) <= P -> (i < size c)%nat -> (0 < T)%nat -> (0 < H)%nat ->
  settles c Om Safe move reading C lam -> Safe y0 -> lam ^ H <= / sqrt (INR T) ->
  0 <= nu -> (forall t j, (j < size c)%nat -> fair E (fun o => v o j) top nu (fun o => noise t o j)) ->
  exchanging k theta J ->
  let regret := loop_regret c E v theta y0 (hold H move) (read H move reading noise) H u i (T * H) / INR (size c) in
  let constant := guaranteed_constant c s D M V L r J nu C guess P in
  regret <= Rpower (INR (T * H)) (3 / 4) * Rpower (INR H * (1 + guess)) (/ 4) * constant /\
  regret <= INR H * Rpower (INR T) (3 / 4) * Rpower (1 + guess) (/ 4) * constant.

(* Claim guaranteed/holds. In any world at all, a measurement is the cost, plus a noise that is fair given the past,
   plus anything of size bias * k^2. *)
Definition guaranteed_measurements_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) guess u P i T
    World (y0 : World) evolve measure noise top nu bias,
  let k := guaranteed_pace T guess in
  standing c Om K s D M V E v -> geometry c Om K D L r -> guaranteed_steps c r k ->
  0 <= guess -> (forall t, Om (u t)) -> path_length u T <= P -> (i < size c)%nat -> (0 < T)%nat ->
  0 <= nu -> 0 <= bias ->
  (forall t x j, reach (loop_first c y0) (loop c v (fun _ => 1) evolve measure) t x -> (j < size c)%nat ->
     fair E (fun o => v o j) top nu (fun o => noise t x o j) /\
     forall o, let applied := inputs c v x o in
       Rabs (measure t (snd x) applied o j - cost c t j (applied j) - noise t x o j) <= bias * k ^ 2) ->
  loop_regret c E v (fun _ => 1) y0 evolve measure 1 u i T / INR (size c)
  <= Rpower (INR T) (3 / 4) * Rpower (1 + guess) (/ 4) * guaranteed_constant c s D M V L r 1 nu bias guess P.
