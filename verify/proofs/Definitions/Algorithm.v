(* One round of Algorithm 1 and of the anti-windup variant. Numbers in brackets are the paper's equations.

   The round is written once, over any arithmetic, in the library's order of operations. The theorems read it over the
   reals; the replay runs it over doubles, and compares it with the library. Rounds and agents count from 0, so round t
   here is the paper's round t + 1. *)

Record Arithmetic (num vec : Type) := {
  number : nat -> num;
  minus : num -> num -> num;
  times : num -> num -> num;
  over : num -> num -> num;
  negate : num -> num;
  null : vec;
  add : vec -> vec -> vec;
  scale : num -> vec -> vec }.

(* All that is fixed before a run. *)
Record Setup (num vec : Type) := {
  size : nat;                            (* n, the number of agents *)
  dim : nat;                             (* p, the number of inputs *)
  weight : nat -> nat -> num;            (* the network's matrix A *)
  rho : num;
  eta : num;
  delta : num;
  sigma : nat -> num;                    (* by round *)
  kappa : option num;                    (* [None] is Algorithm 1, and [Some k] the anti-windup variant *)
  lmo : nat -> nat -> vec -> vec;        (* the linear oracle, by round, agent and direction *)
  cost : nat -> nat -> vec -> num;       (* the steady-state cost, by round, agent and input *)
  start : nat -> vec }.                  (* the first iterate, by agent *)

(* What each agent holds at the start of a round: its iterate, its dual variable, and the momentum and the measured
   cost of the round before. *)
Record State (num vec : Type) := { w : nat -> vec; d : nat -> vec; a : nat -> vec; last : nat -> num }.

(* The two types are inferred from here on. *)
Arguments number {_ _}. Arguments minus {_ _}. Arguments times {_ _}. Arguments over {_ _}. Arguments negate {_ _}.
Arguments null {_ _}. Arguments add {_ _}. Arguments scale {_ _}.
Arguments size {_ _}. Arguments dim {_ _}. Arguments weight {_ _}. Arguments rho {_ _}. Arguments eta {_ _}.
Arguments delta {_ _}. Arguments sigma {_ _}. Arguments kappa {_ _}. Arguments lmo {_ _}. Arguments cost {_ _}.
Arguments start {_ _}. Arguments w {_ _}. Arguments d {_ _}. Arguments a {_ _}. Arguments last {_ _}.

Section Round.
  Context {num vec : Type} (o : Arithmetic num vec) (c : Setup num vec).
  Local Infix "+" := (add o).
  Local Infix "*" := (scale o).
  Local Infix "-" := (minus o).
  Local Infix "/" := (over o).
  Fixpoint total n (f : nat -> vec) := match n with O => null o | S k => total k f + f k end.
  Definition toward x share goal := (number o 1 - share) * x + share * goal.

  Definition first_state := {| w := start c; d _ := null o; a _ := null o; last _ := number o 0 |}.

  (* Round t, from the state x, in which agent i draws the direction [v i]. *)
  Variables (t : nat) (x : State num vec) (v : nat -> vec).
  Definition input i := w x i + delta c * v i.                                                     (* (12) *)
  (* The first round has no earlier cost to subtract, so its estimate is zero. *)
  Definition gain := match t with O => number o 0 | _ => number o (dim c) / delta c end.
  Definition estimate i := times o gain (cost c t i (input i) - last x i) * v i.                   (* (6) *)
  Definition momentum i := toward (a x i) (rho c) (estimate i).                                    (* (7) *)
  Definition direction i := eta c * d x i + number o 2 * w x i.                     (* the gradient of (9) *)
  (* The anti-windup term is the only difference between the two algorithms. *)
  Definition message i :=
    match kappa c with None => d x i | Some k => d x i + (negate o k / eta c) * direction i end.
  Definition round := {|
    w i := toward (w x i) (sigma c t) (lmo c t i (direction i));                                   (* (10), (11) *)
    d i := total (size c) (fun j => weight c i j * message j) + momentum i;                        (* (8) *)
    a := momentum;
    last i := cost c t i (input i) |}.
End Round.
