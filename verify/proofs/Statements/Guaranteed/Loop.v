(* The round in a closed loop: agents are told measurements in place of their costs, and need not always exchange. *)
From Dpfoa Require Export Statements.Guaranteed.Rate.

(* The setup c for one round, with the weights A, in which agent i is told [y i]. *)
Definition told {X : Space} (c : Setup R X) A (y : nat -> R) : Setup R X := {|
  size := size c; dim := dim c; weight := A; rho := rho c; eta := eta c; delta := delta c; sigma := sigma c;
  kappa := kappa c; lmo := lmo c; start := start c; cost _ i _ := y i |}.

(* The weights (1 - th) I + th A. With th = 1 the agents exchange, and with th = 0 each keeps its own message. *)
Definition relax th (A : nat -> nat -> R) i j := (1 - th) * (if Nat.eqb j i then 1 else 0) + th * A i j.
(* The share th in the last round of each block of B rounds, and 0 in the others. *)
Definition every (B : nat) (th : R) t := if Nat.eqb (S t mod B) 0 then th else 0.

(* The world has a state y of its own. In round t, from the inputs u and the draw o, it moves to [evolve t y u o], and
   tells agent i [measure t y u o i]. The agents mix with the share [theta t]. *)
Section Loop.
  Context {X : Space} {Draw World : Type} (c : Setup R X) (E : (Draw -> R) -> R) (v : Draw -> nat -> X)
    (theta : nat -> R) (y0 : World) (evolve : nat -> World -> (nat -> X) -> Draw -> World)
    (measure : nat -> World -> (nat -> X) -> Draw -> nat -> R).
  Definition inputs (x : State R X * World) o := input (exact X) c (fst x) (v o).
  Definition loop t x o :=
    (round (exact X) (told c (relax (theta t) (weight c)) (measure t (snd x) (inputs x o) o)) t (fst x) (v o),
     evolve t (snd x) (inputs x o) o).
  Definition loop_first := (first_state (exact X) c, y0).

  (* The regret (16) over T steps of the plant, where a round lasts H of them. It charges the settled cost of each
     input, and not what is paid while the plant settles. Costs are constant in a round; the comparator need not be. *)
  Definition loop_regret H (u : nat -> X) i T :=
    sum T (fun step => let t := (step / H)%nat in sum (size c) (fun j =>
      after E loop_first loop t (fun x => E (fun o => cost c t j (inputs x o i))) - cost c t j (u step))).
End Loop.

(* Claim guaranteed/few-messages. With exact measurements, the agents exchange in every B-th round, where B is 1 / k^2
   rounded up. That keeps the rate, and the last line counts the exchanges. *)
Definition guaranteed_few_messages_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) guess u P i T B,
  let k := guaranteed_pace T guess in
  standing c Om K s D M V E v -> geometry c Om K D L r -> guaranteed_steps c r k ->
  0 <= guess -> (forall t, Om (u t)) -> path_length u T <= P -> (i < size c)%nat -> (0 < T)%nat ->
  INR B - 1 < / k ^ 2 <= INR B ->
  loop_regret c E v (every B 1) tt (fun _ y _ _ => y) (fun t _ u _ j => cost c t j (u j)) 1 u i T / INR (size c)
  <= Rpower (INR T) (3 / 4) * Rpower (1 + guess) (/ 4) * guaranteed_constant c s D M V L r 18 0 0 guess P /\
  sum T (every B 1) <= sqrt (INR T * (1 + guess)).
