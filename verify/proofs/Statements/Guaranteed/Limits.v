(* Output limits that are measured exactly, kept by an exact penalty. See docs/findings/guaranteed.md. *)
From Dpfoa Require Export Statements.Guaranteed.Rate.

(* Each agent j has m limits. In round t it wants [limit t j l u] at or below 0, for every l < m. *)
Section Limits.
  Context {X : Space} (c : Setup R X) (m : nat) (limit : nat -> nat -> nat -> X -> R).
  Definition excess t j u := sum m (fun l => Rmax (limit t j l u) 0).
  (* The input u keeps every limit of every agent, with this much room. *)
  Definition keeps t room u := forall j l, (j < size c)%nat -> (l < m)%nat -> limit t j l u <= - room.
  (* What the agents run: the same setup, where each adds Lambda times its excess to its cost. *)
  Definition penalised Lambda : Setup R X := {|
    size := size c; dim := dim c; weight := weight c; rho := rho c; eta := eta c; delta := delta c; sigma := sigma c;
    kappa := kappa c; lmo := lmo c; start := start c; cost t j u := cost c t j u + Lambda * excess t j u |}.
  (* The mean of [F t j] at the input that agent i applies in that run, summed over the rounds t and the agents j. *)
  Definition charged {Draw} Lambda E (v : Draw -> nat -> X) (F : nat -> nat -> X -> R) i T :=
    sum T (fun t => sum (size c) (fun j =>
      expected (penalised Lambda) E v t (fun x => E (fun o => F t j (input (exact X) c x (v o) i))))).

  (* The limits are convex and Mc-Lipschitz, and change by at most Vc a round. In each round some input keeps them all
     with the room s0 (Slater's condition). The algorithm need not know that input. *)
  Record slater (Om : X -> Prop) Mc Vc s0 : Prop := {
    limit_constants : 0 <= Mc /\ 0 < s0;
    limit_convex t j l : convex_on Om (limit t j l);
    limit_lipschitz t j l : lipschitz Om Mc (limit t j l);
    limit_drift t j l u : Om u -> Rabs (limit (S t) j l u - limit t j l u) <= Vc;
    slater_point t : exists o, Om o /\ keeps t s0 o }.
  (* The least total cost among the inputs that keep the limits. *)
  Definition constrained_optimum (Om : X -> Prop) t u := Om u /\ keeps t 0 u /\
    forall x, Om x -> keeps t 0 x -> sum (size c) (fun j => cost c t j u) <= sum (size c) (fun j => cost c t j x).
End Limits.

(* Any penalty above this one is exact. *)
Definition least_penalty n M D s0 := n * M * D / s0.
(* The preset's bound, with the constants of the penalised cost. *)
Definition limited_bound {X : Space} (c : Setup R X) s D M V L r guess P T m Mc Vc Lambda :=
  Rpower T (3 / 4) * Rpower (1 + guess) (/ 4)
  * guaranteed_constant c s D (M + Lambda * m * Mc) (V + Lambda * m * Vc) L r 1 0 0 guess P.

(* Claim guaranteed/limits. With the library's penalty, regret against the constrained optimum u and summed violation
   both keep the rate. The violation counts agent i's inputs against all agents' limits. *)
Definition guaranteed_limits_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) guess u P i T m limit Mc Vc s0,
  let n := INR (size c) in let Lambda := 2 * least_penalty n M D s0 in
  standing c Om K s D M V E v -> geometry c Om K D L r -> guaranteed_steps c r (guaranteed_pace T guess) ->
  0 <= guess -> path_length u T <= P -> (i < size c)%nat -> (0 < T)%nat ->
  slater c m limit Om Mc Vc s0 -> (forall t, constrained_optimum c m limit Om t (u t)) -> 0 < Lambda ->
  let bound := limited_bound c s D M V L r guess P (INR T) (INR m) Mc Vc Lambda in
  charged c m limit Lambda E v (fun t j x => cost c t j x - cost c t j (u t)) i T / n <= bound /\
  charged c m limit Lambda E v (excess m limit) i T / n <= 2 * bound / Lambda.

(* Claim guaranteed/limits. So they do with any penalty that is exact. *)
Definition any_exact_penalty_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) guess u P i T m limit Mc Vc s0
    Lambda,
  let n := INR (size c) in
  standing c Om K s D M V E v -> geometry c Om K D L r -> guaranteed_steps c r (guaranteed_pace T guess) ->
  0 <= guess -> path_length u T <= P -> (i < size c)%nat -> (0 < T)%nat ->
  slater c m limit Om Mc Vc s0 -> (forall t, constrained_optimum c m limit Om t (u t)) ->
  least_penalty n M D s0 < Lambda ->
  let bound := limited_bound c s D M V L r guess P (INR T) (INR m) Mc Vc Lambda in
  charged c m limit Lambda E v (fun t j x => cost c t j x - cost c t j (u t)) i T / n <= bound /\
  charged c m limit Lambda E v (excess m limit) i T / n <= bound / (Lambda - least_penalty n M D s0).
