(* Finite sums, vectors, and convex sets and functions. *)
From Coq Require Export Reals.
Global Open Scope R_scope.

(* [sum n f] is f 0 + ... + f (n - 1). [INR n] is the natural number n as a real, and [/ x] is 1 / x. *)
Fixpoint sum (n : nat) (f : nat -> R) : R := match n with O => 0 | S k => sum k f + f k end.
Definition mean n f := / INR n * sum n f.

(* A real inner-product space. No law says when two vectors are equal: they are told apart by their inner products
   alone. So sequences, read on their first p places, are a model as they stand. *)
Record Space := {
  point :> Type;
  vzero : point;
  vadd : point -> point -> point;
  vscal : R -> point -> point;
  dot : point -> point -> R;
  dot_sym x y : dot x y = dot y x;
  dot_zero_l y : dot vzero y = 0;
  dot_add_l x y z : dot (vadd x y) z = dot x z + dot y z;
  dot_scal_l c x y : dot (vscal c x) y = c * dot x y;
  dot_pos x : 0 <= dot x x }.
Arguments vzero {_}. Arguments vadd {_}. Arguments vscal {_}. Arguments dot {_}.

Definition vsub {X : Space} (x y : X) := vadd x (vscal (-1) y).
Infix "+v" := vadd (at level 50, left associativity).
Infix "-v" := vsub (at level 50, left associativity).
Infix "*v" := vscal (at level 40).
Definition norm {X : Space} (x : X) := sqrt (dot x x).
Fixpoint vsum {X : Space} n (f : nat -> X) : X := match n with O => vzero | S k => vsum k f +v f k end.
Definition vmean {X : Space} n (f : nat -> X) := / INR n *v vsum n f.

(* The real line, and R^p. The tactics only fill in the five laws. *)
From Coq Require Export Lra Lia Psatz.
Definition Line : Space.
Proof. refine (Build_Space R 0 Rplus Rmult Rmult _ _ _ _ _); abstract (intros; nra). Defined.
Definition Euclid (p : nat) : Space.
Proof.
  refine (Build_Space (nat -> R) (fun _ => 0) (fun x y i => x i + y i) (fun c x i => c * x i)
            (fun x y => sum p (fun i => x i * y i)) _ _ _ _ _); abstract (intros; induction p; simpl; nra).
Defined.

(* X is R^p: it has an orthonormal basis of p vectors. [Euclid p] is such a space, and [Line] is one with p = 1. *)
Definition dimension (X : Space) p := (0 < p)%nat /\ exists b : nat -> X,
  (forall i, (i < p)%nat -> dot (b i) (b i) = 1) /\ forall x, dot x x = sum p (fun i => dot x (b i) * dot x (b i)).

(* A set is the property of lying in it: [K x] says that x is in K. *)
Definition ball {X : Space} (x : X) := norm x <= 1.
Definition interval r (x : Line) := - r <= x <= r.
Definition convex {X : Space} (K : X -> Prop) :=
  forall x y t, K x -> K y -> 0 <= t <= 1 -> K ((1 - t) *v x +v t *v y).
Definition closed {X : Space} (K : X -> Prop) :=
  forall y, (forall e, 0 < e -> exists x, K x /\ norm (x -v y) <= e) -> K y.

Definition convex_on {X : Space} (Om : X -> Prop) (f : X -> R) :=
  forall x y t, Om x -> Om y -> 0 <= t <= 1 -> f ((1 - t) *v x +v t *v y) <= (1 - t) * f x + t * f y.
Definition lipschitz {X : Space} (Om : X -> Prop) M (f : X -> R) :=
  forall x y, Om x -> Om y -> f x - f y <= M * norm (x -v y).
