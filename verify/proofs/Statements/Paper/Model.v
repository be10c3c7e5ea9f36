(* What the paper's lemmas speak of. Rounds count from 0, so round t here is the paper's round t + 1. *)
From Dpfoa Require Export Definitions.Setting Statements.Paper.Bounds.

Definition minimises {X : Type} (K : X -> Prop) (F : X -> R) x := K x /\ forall y, K y -> F x <= F y.
(* F of (9), for the dual variable d. *)
Definition objective {X : Space} eta (d w : X) := eta * dot d w + dot w w.

(* Algorithm 1 under Assumptions II.3 and II.4. The iterates' set K is Omega, or the shrunk set of Remark II.4.
   [best d] minimises F on K. Nothing is asked of the costs: along one path they can stand for any measurements. *)
Record algorithm_1 {X : Space} (c : Setup R X) (K : X -> Prop) (s D : R) (best : X -> X) : Prop := {
  no_anti_windup : kappa c = None;
  printed_sigma t : sigma c t = / sqrt (INR (S t));
  steps_positive : 0 < rho c <= 1 /\ 0 < eta c /\ 0 < delta c;
  network_mixes : mixing (size c) (weight c) s;
  set_convex : convex K;
  set_diameter x y : K x -> K y -> norm (x -v y) <= D;
  starts_inside i : K (start c i);
  oracle_minimises t i g : minimises K (dot g) (lmo c t i g);
  best_minimises d : minimises K (objective (eta c) d) (best d) }.

(* One path: [v t i] is the direction that agent i draws in round t. *)
Section Path.
  Context {X : Space} (c : Setup R X) (best : X -> X) (v : nat -> nat -> X).
  Fixpoint state t := match t with O => first_state (exact X) c | S k => round (exact X) c k (state k) (v k) end.
  Definition w_at t i := w (state t) i.
  Definition d_at t i := d (state t) i.
  Definition u_at t i := input (exact X) c (state t) (v t) i.
  Definition g_at t i := estimate (exact X) c t (state t) (v t) i.
  Definition a_at t i := a (state (S t)) i.
  Definition d_bar t := vmean (size c) (d_at t).
  Definition a_bar t := vmean (size c) (a_at t).
  Definition w_hat t i := best (d_at t i).
  Definition w_bar t := best (d_bar t).                                                            (* (19) *)
  Definition h_at t i := objective (eta c) (d_at t i) (w_at t i) - objective (eta c) (d_at t i) (w_hat t i).
  (* The hypothesis of Lemmas III.2 and III.3, which Lemma III.1 supplies. *)
  Definition estimates_within beta := forall t i, (i < size c)%nat -> norm (a_at t i) <= beta.
  (* The left side of Proposition III.3, against the comparator y. *)
  Definition leader_regret (y : nat -> X) T := sum T (fun t => dot (a_bar t) (w_bar t -v y t)).
End Path.

(* The points of Om that are at least delta from its edge. *)
Definition shrunk {X : Space} (Om : X -> Prop) delta w := forall y, ball y -> Om (w +v delta *v y).

(* (13), where b is a random point of the unit ball. *)
Definition smoothed {X : Space} {Draw} (E : (Draw -> R) -> R) (b : Draw -> X) delta (f : X -> R) w :=
  E (fun o => f (w +v delta *v b o)).

(* Algorithm 1 at steady state, with Assumptions II.2 and II.5 on a set Om that holds the inputs, and with directions
   that are uniform on the sphere. [grad t j w] is the left side of (14), for agent j's cost in round t. *)
Record steady_state {X : Space} {Draw} (c : Setup R X) (Om K : X -> Prop) (s D M V : R) (best : X -> X)
    (E : (Draw -> R) -> R) (v : Draw -> nat -> X) (grad : nat -> nat -> X -> X) : Prop := {
  steady_algorithm : algorithm_1 c K s D best;
  steady_standing : standing c Om K s D M V E v;
  steady_gradient t j w e : (j < size c)%nat ->
    dot (grad t j w) e = slope E (fun o => v o j) (dim c) (delta c) (cost c t j) w e }.

Section Means.
  Context {X : Space} {Draw : Type} (c : Setup R X) (best : X -> X).
  Context (E : (Draw -> R) -> R) (v : Draw -> nat -> X) (grad : nat -> nat -> X -> X).
  (* The mean of F x o, where x is the state before round t and o is that round's draw. *)
  Definition in_round t (F : State R X -> Draw -> R) := expected c E v t (fun x => E (F x)).
  (* The estimate (6) with the baseline b. The auxiliary estimate of Proposition III.2 takes this round's cost at
     the last round's input for b. *)
  Definition auxiliary t x b o i := INR (dim c) / delta c * (cost c t i (input (exact X) c x (v o) i) - b) *v v o i.
  (* The gradient less a, in round t. *)
  Definition gradient_error t i x o := grad t i (w x i) -v a (next c v t x o) i.
  (* The gradient's change from round t to the next. *)
  Definition gradient_change t i x o := grad (S t) i (w (next c v t x o) i) -v grad t i (w x i).
  Definition summed_error i T := sum T (fun t => in_round t (fun x o => norm (gradient_error t i x o))).
  (* The mean of D_T. Its first term, which reads a round that does not exist, is left out. *)
  Definition mean_variation i T := sum (T - 1) (fun t => in_round t (fun x o => norm (gradient_change t i x o) ^ 2)).
  Definition mean_leader_regret (y : nat -> X) T := sum T (fun t => in_round t (fun x o =>
    dot (vmean (size c) (a (next c v t x o))) (best (vmean (size c) (d x)) -v y t))).
End Means.

(* Claim proposition-III.2/repaired. To be given [best] and [grad] is no restriction: they always exist. *)
Definition steady_state_exists_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V E (v : Draw -> nat -> X),
  standing c Om K s D M V E v -> kappa c = None -> (forall t, sigma c t = / sqrt (INR (S t))) ->
  exists best grad, steady_state c Om K s D M V best E v grad.
