(* The hypotheses that the theorems share, and the regret. *)
(* The algorithm comes last, so that its [sigma] hides the one in the standard library. *)
From Dpfoa Require Export Definitions.Randomness.
From Dpfoa Require Export Definitions.Algorithm.

(* The network: A is doubly stochastic, and |A - 11'/n| <= s < 1. It need not be symmetric. *)
Definition mix n (A : nat -> nat -> R) (x : nat -> R) i := sum n (fun j => A i j * x j).
Record mixing n A s : Prop := {
  agents : (0 < n)%nat;
  weights i j : (i < n)%nat -> (j < n)%nat -> 0 <= A i j;
  rows i : (i < n)%nat -> sum n (A i) = 1;
  columns j : (j < n)%nat -> sum n (fun i => A i j) = 1;
  gap : 0 <= s < 1;
  contracts x : sum n x = 0 -> @norm (Euclid n) (mix n A x) <= s * @norm (Euclid n) x }.

(* The inputs lie in Om. The iterates lie in K, whose diameter is at most D, and which keeps delta from the edge of Om.
   So either Om is the paper's set and K is the shrunk set of Remark II.4, or K is the paper's set and Om is a larger
   one. The costs are convex and M-Lipschitz on Om, and change by at most V a round. *)
Record setting {X : Space} (c : Setup R X) (Om K : X -> Prop) (s D M V : R) : Prop := {
  network : mixing (size c) (weight c) s;
  Om_convex : convex Om;
  K_convex : convex K;
  K_inside x : K x -> Om x;
  K_margin x y : K x -> norm y <= 1 -> Om (x +v delta c *v y);
  K_diameter x y : K x -> K y -> norm (x -v y) <= D;
  start_in i : K (start c i);
  lmo_in t i g : K (lmo c t i g);
  lmo_best t i g x : K x -> dot g (lmo c t i g) <= dot g x;
  M_pos : 0 <= M;
  cost_convex t i : convex_on Om (cost c t i);
  cost_lipschitz t i : lipschitz Om M (cost c t i);
  cost_drift t i x : Om x -> - V <= cost c (S t) i x - cost c t i x <= V;
  rho_range : 0 < rho c <= 1;
  eta_pos : 0 < eta c;
  delta_pos : 0 < delta c }.

(* The standing hypotheses: the above in R^p, with K closed. E is the mean over one round's draw o, in which agent i
   explores along [v o i]. The agents' directions need not be independent of each other. *)
Record standing {X : Space} {Draw} (c : Setup R X) (Om K : X -> Prop) (s D M V : R)
    (E : (Draw -> R) -> R) (v : Draw -> nat -> X) : Prop := {
  standing_setting :> setting c Om K s D M V;
  standing_dimension : dimension X (dim c);
  standing_closed : closed K;
  standing_expectation : expectation always E;
  standing_uniform i : (i < size c)%nat -> uniform E (fun o => v o i) }.

(* What the anti-windup variant adds: Om has diameter at most D, and lies within L >= D of the origin. K holds the copy
   of Om that is shrunk by the share delta / r toward a centre, as it does if a ball of radius r fits in Om. *)
Record geometry {X : Space} (c : Setup R X) (Om K : X -> Prop) (D L r : R) : Prop := {
  Om_diameter x y : Om x -> Om y -> norm (x -v y) <= D;
  L_large : D <= L;
  Om_radius x : Om x -> norm x <= L;
  r_pos : 0 < r;
  K_copy : exists centre, Om centre /\ forall x, Om x -> K ((1 - delta c / r) *v x +v delta c / r *v centre) }.

(* [proj] is the projection on K: from [proj z], the point z and every point of K lie at an obtuse angle. For a convex
   K that is to be the nearest point. Only proofs project; the algorithms do not. *)
Definition projects {X : Space} (K : X -> Prop) (proj : X -> X) :=
  forall z, K (proj z) /\ forall x, K x -> 0 <= dot (z -v proj z) (proj z -v x).

(* The round in exact arithmetic. *)
Definition exact (X : Space) : Arithmetic R X := {|
  number := INR; minus := Rminus; times := Rmult; over := Rdiv; negate := Ropp;
  null := vzero; add := vadd; scale := vscal |}.
Definition next {X : Space} {Draw} (c : Setup R X) (v : Draw -> nat -> X) t x o := round (exact X) c t x (v o).

(* [reached c v t x]: x can be the state at the start of round t. [expected c E v t F] is the mean of F over those. *)
Notation reached c v := (reach (first_state (exact _) c) (next c v)).
Notation expected c E v := (after E (first_state (exact _) c) (next c v)).

(* The regret (16) of agent i over T rounds against the comparator u: all agents' expected costs at the input that
   agent i applies, less their costs at [u t]. *)
Definition regret {X : Space} {Draw} (c : Setup R X) E (v : Draw -> nat -> X) (u : nat -> X) i T :=
  sum T (fun t => sum (size c) (fun j =>
    expected c E v t (fun x => E (fun o => cost c t j (input (exact X) c x (v o) i))) - cost c t j (u t))).
Definition path_length {X : Space} (u : nat -> X) T := sum (T - 1) (fun t => norm (u (S t) -v u t)).
