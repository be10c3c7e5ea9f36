(* Expectation over one round's draws and over the rounds, and the uniform law on the sphere. *)
From Dpfoa Require Export Definitions.Vectors.

Definition bounded {T} (P : T -> Prop) (f : T -> R) := exists B, forall x, P x -> - B <= f x <= B.
Definition always {T} (_ : T) := True.

(* [E f] is the mean of f over outcomes that all satisfy P. It is asked to be positive on bounded functions only:
   on all functions, that would leave finitely many outcomes, and rule out the uniform sphere. *)
Record expectation {T} (P : T -> Prop) (E : (T -> R) -> R) : Prop := {
  E_add f g : E (fun x => f x + g x) = E f + E g;
  E_scal c f : E (fun x => c * f x) = c * E f;
  E_const c : E (fun _ => c) = c;
  E_pos f : bounded P f -> (forall x, P x -> 0 <= f x) -> 0 <= E f }.
Arguments E_add {T P E}. Arguments E_scal {T P E}. Arguments E_const {T P E}. Arguments E_pos {T P E}.

(* A process starts at [first], and in round t the draw o takes it from x to [step t x o]. *)
Section Rounds.
  Context {State Draw : Type} (E : (Draw -> R) -> R) (first : State) (step : nat -> State -> Draw -> State).
  (* [after t F] is the mean of F over the states after t rounds. E is taken anew in each, so rounds are independent. *)
  Fixpoint after t (F : State -> R) : R :=
    match t with O => F first | S k => after k (fun x => E (fun o => F (step k x o))) end.
  (* [reach t x]: some draws lead to x in t rounds. What holds of all such x holds on every run. *)
  Inductive reach : nat -> State -> Prop :=
  | reach_first : reach 0 first
  | reach_next t x o : reach t x -> reach (S t) (step t x o).
End Rounds.

(* v is uniform on the unit sphere: no orthogonal map Q changes the mean of a Lipschitz function of it. Asking this of
   all bounded functions would be contradictory from p = 3 on (Banach-Tarski). *)
Record uniform {X : Space} {Draw} (E : (Draw -> R) -> R) (v : Draw -> X) : Prop := {
  on_sphere o : dot (v o) (v o) = 1;
  invariant (Q : X -> X) L F : (forall x y, dot (Q x) (Q y) = dot x y) -> lipschitz ball L F ->
    E (fun o => F (Q (v o))) = E (fun o => F (v o)) }.

(* For p = 1 a draw b is a sign for each agent, and [signs n] is the plain mean over the 2^n draws of n agents. *)
Definition set (b : nat -> bool) k s i := if Nat.eqb i k then s else b i.
Fixpoint signs n (F : (nat -> bool) -> R) : R :=
  match n with O => F (fun _ => true) | S k => signs k (fun b => / 2 * (F (set b k true) + F (set b k false))) end.
Definition sign (b : nat -> bool) i : Line := if b i then 1 else -1.

(* The right side of (14), along e: the derivative at w of f smoothed over the ball of radius delta. *)
Definition slope {X : Space} {Draw} (E : (Draw -> R) -> R) (v : Draw -> X) p delta (f : X -> R) w e :=
  E (fun o => INR p / delta * f (w +v delta *v v o) * dot (v o) e).
