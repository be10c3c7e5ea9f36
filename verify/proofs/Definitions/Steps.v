(* The step sizes for a horizon of T rounds. [Rpower x y] is x^y, and [guess] is the argument `path_length`. *)
From Dpfoa Require Export Definitions.Setting.

(* Algorithm 1, with sigma_t = 1 / sqrt t. The paper's round t is round t - 1 here. *)
Definition as_printed {X : Space} (c : Setup R X) := kappa c = None /\ forall t, sigma c t = / sqrt (INR (S t)).
(* With the steps of Theorem III.1. *)
Definition theorem_steps {X : Space} (c : Setup R X) (T : nat) := as_printed c /\
  rho c = Rpower (INR T) (- (2 / 5)) /\ eta c = Rpower (INR T) (- (3 / 4)) /\ delta c = Rpower (INR T) (- (1 / 10)).

(* The `proved` preset, on a set of inradius r. It takes rho = 1 unless told otherwise. *)
Definition proved_pace (T : nat) guess := Rmin 1 (Rpower ((1 + guess) / INR T) (/ 5)).
Definition proved_steps {X : Space} (c : Setup R X) r k :=
  k <= rho c /\ delta c = Rmin k (r / 2) /\ (forall t, sigma c t = k ^ 2) /\ eta c = k ^ 4 /\ kappa c = Some (k ^ 4).

(* The `guaranteed` preset. *)
Definition guaranteed_pace (T : nat) guess := Rmin 1 (Rpower ((1 + guess) / INR T) (/ 4)).
Definition guaranteed_steps {X : Space} (c : Setup R X) r k :=
  rho c = 1 /\ delta c = Rmin k (r / 2) /\ (forall t, sigma c t = k ^ 2) /\ eta c = k ^ 3 /\ kappa c = Some (k ^ 3).
