(* Theorem III.1 is false, for two reasons. The three witnesses are those of docs/findings/counterexamples.md. *)
From Dpfoa Require Export Definitions.Steps.

(* One input, in [-1, 1]. In round t every agent's cost is [tilt t * u], which is least at [optimum tilt t]. *)
Definition tilted n A (oracle : nat -> nat -> R -> R) (w1 tilt : nat -> R) rho eta delta kappa : Setup R Line := {|
  size := n; dim := 1; weight := A; lmo := oracle; start := w1; cost t _ u := tilt t * u;
  rho := rho; eta := eta; delta := delta; kappa := kappa; sigma t := / sqrt (INR (S t)) |}.
Definition optimum (tilt : nat -> R) t : Line := if Rlt_dec (tilt t) 0 then 1 else -1.
(* Algorithm 1 with the theorem's rho and delta for T rounds, and any eta. *)
Definition tuned n A oracle w1 tilt (T : nat) eta :=
  tilted n A oracle w1 tilt (Rpower (INR T) (- (2 / 5))) eta (Rpower (INR T) (- (1 / 10))) None.

(* What the paper leaves open. The iterates lie in [-r, r], where r is 1 as printed and 1 - delta by Remark II.4. They
   start anywhere in it, and the oracle breaks ties by any rule of the round, the agent and the direction. *)
Definition admissible r (oracle : nat -> nat -> R -> R) (w1 : nat -> R) :=
  0 <= r <= 1 /\ (forall i, interval r (w1 i)) /\
  forall t i g, interval r (oracle t i g) /\ forall x, interval r x -> g * oracle t i g <= g * x.

(* The paper's hypotheses hold, with constants D = 2, M = 1 and V = 4 that do not depend on T. *)
Definition qualifies (c : Setup R Line) r s := standing c (interval 2) (interval r) s 2 1 4 (signs (size c)) sign.

(* The paper's D_T along the iterates [path]. Its first term, which needs a cost before the first round, is left out. *)
Definition variation (c : Setup R Line) i (path : nat -> Line) T :=
  let gradient t := slope (signs (size c)) (fun b => sign b i) 1 (delta c) (cost c t i) (path t) 1 in
  sum (T - 1) (fun t => (gradient (S t) - gradient t) ^ 2).

(* The right side of (36). Each statement ends by saying from which horizon on the regret is above C times this,
   whatever constant C the O(.) hides. *)
Definition printed_rate T D_T := Rpower T (9 / 10) * (1 + sqrt D_T) + Rpower T (7 / 10).

(* A slow swing. Round t here is the paper's round t + 1. *)
Definition wave (T t : nat) := cos (20 / sqrt (INR T) * INR (S t)).
(* Claim theorem-III.1/wave. With sigma_t = 1 / sqrt t, every agent's regret is linear: on any network, for any rho, eta
   and delta, and with or without the anti-windup term. *)
Definition wave_regret_statement := forall n A s r oracle w1 rho eta delta kappa i path T,
  mixing n A s -> admissible r oracle w1 -> 0 < rho <= 1 -> 0 < eta -> 0 < delta <= 1 -> (i < n)%nat -> 400 <= INR T ->
  let c := tilted n A oracle w1 (wave T) rho eta delta kappa in
  let R_T := regret c (signs n) sign (optimum (wave T)) i T in
  let D_T := variation c i path T in
  qualifies c r s /\ D_T <= 400 /\ INR T / 4 <= R_T / INR n /\
  forall C, 88 * C < Rpower (INR T) (1 / 10) -> R_T > C * printed_rate (INR T) D_T.

(* The cost is u in the first half of the T rounds, and -u in the second. *)
Definition switch (T t : nat) := if Nat.leb (2 * S t) T then 1 else -1.
(* Claims theorem-III.1, eq-40. After one switch, every agent's regret is linear: on any network, with the theorem's eta
   or any other. *)
Definition theorem_III_1_false_statement := forall n A s r oracle w1 eta i path T,
  mixing n A s -> admissible r oracle w1 -> 0 < eta -> (i < n)%nat -> 1000 <= INR T ->
  let c := tuned n A oracle w1 (switch T) T eta in
  let R_T := regret c (signs n) sign (optimum (switch T)) i T in
  let D_T := variation c i path T in
  (eta = Rpower (INR T) (- (3 / 4)) -> theorem_steps c T) /\
  qualifies c r s /\ D_T <= 4 /\ INR T / 4 <= R_T / INR n /\
  forall C, 16 * C < Rpower (INR T) (1 / 10) -> R_T > C * printed_rate (INR T) D_T.

(* The cost changes sign in the paper's rounds 2, 4, 8 and so on. It does not depend on T. *)
Definition doubling (t : nat) := (-1) ^ Nat.log2 (S t).
(* Claim theorem-III.1/one-sequence. So the theorem fails even if its constant may depend on the sequence of costs. *)
Definition one_sequence_statement := forall n A s r oracle w1 eta i path T,
  mixing n A s -> admissible r oracle w1 -> 0 < eta -> (i < n)%nat -> 10240 <= INR T ->
  let c := tuned n A oracle w1 doubling T eta in
  let R_T := regret c (signs n) sign (optimum doubling) i T in
  let D_T := variation c i path T in
  qualifies c r s /\ D_T <= 8 * ln (INR T) /\ INR T / 50 <= R_T / INR n /\
  forall C, 550 * C < Rpower (INR T) (1 / 20) -> R_T > C * printed_rate (INR T) D_T.
