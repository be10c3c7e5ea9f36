(* Theorem III.1 is false. The witness is `switch` of docs/findings/static-regret.md. *)
From Dpfoa Require Export Definitions.Steps.

(* One input, in [-1, 1]. Every agent's cost is u in the first half of the T rounds, and -u in the second. *)
Definition tilt (T t : nat) := if Nat.ltb (2 * t) T then 1 else -1.
Definition optimum T t : Line := - tilt T t.
Definition switch n A (oracle : nat -> nat -> R -> R) (w1 : nat -> R) (T : nat) : Setup R Line := {|
  size := n; dim := 1; weight := A; kappa := None; lmo := oracle; start := w1;
  rho := Rpower (INR T) (- (2 / 5)); eta := Rpower (INR T) (- (3 / 4)); delta := Rpower (INR T) (- (1 / 10));
  sigma t := / sqrt (INR (S t)); cost t _ u := tilt T t * u |}.

(* What the paper leaves open. The iterates lie in [-r, r], where r is 1 as printed and 1 - delta by Remark II.4. They
   start anywhere in it, and the oracle breaks ties by any rule of the round, the agent and the direction. *)
Definition admissible r (oracle : nat -> nat -> R -> R) (w1 : nat -> R) :=
  0 <= r <= 1 /\ (forall i, interval r (w1 i)) /\
  forall t i g, interval r (oracle t i g) /\ forall x, interval r x -> g * oracle t i g <= g * x.

(* The paper's D_T along the iterates [path]. Its first term, which needs a cost before the first round, is left out. *)
Definition variation (c : Setup R Line) i (path : nat -> Line) T :=
  let gradient t := slope (signs (size c)) (fun b => sign b i) 1 (delta c) (cost c t i) (path t) 1 in
  sum (T - 1) (fun t => (gradient (S t) - gradient t) ^ 2).

(* Claim theorem-III.1, eq-40. Take any network, and any way to settle for each horizon what the paper leaves open.
   Whatever constant C the O(.) hides, and from whatever horizon T0 it is said to hold, there is a later horizon at
   which the witness meets the paper's hypotheses, with constants D = 2, M = 1 and V = 4 that do not depend on it, and
   at which every agent's regret is linear, and above the theorem's bound. *)
Definition theorem_III_1_false_statement := forall n A s r oracle w1 (C : R) (T0 : nat),
  mixing n A s -> (forall T, admissible (r T) (oracle T) (w1 T)) ->
  exists T, let c := switch n A (oracle T) (w1 T) T in
    (T0 <= T)%nat /\ theorem_steps c T /\ standing c (interval 2) (interval (r T)) s 2 1 4 (signs n) sign /\
    (forall t j u, interval 1 u -> interval 1 (optimum T t) /\ cost c t j (optimum T t) <= cost c t j u) /\
    forall i path, (i < n)%nat ->
      let R_T := regret c (signs n) sign (optimum T) i T in
      let D_T := variation c i path T in
      D_T <= 4 /\ R_T >= INR n * INR T / 8 /\
      R_T > C * (Rpower (INR T) (9 / 10) * (1 + sqrt D_T) + Rpower (INR T) (7 / 10)).
