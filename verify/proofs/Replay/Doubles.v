(* IEEE doubles as an arithmetic for the round, and the box and the l1 ball over them. *)
From Coq Require Import ZArith Uint63.
From Coq Require Export List Floats.
From Dpfoa Require Export Replay.Steps.
Export ListNotations.
Global Open Scope float_scope.

Definition count (k : nat) := of_uint63 (of_Z (Z.of_nat k)).
Definition doubles p : Arithmetic float (list float) := {|
  number := count; minus := PrimFloat.sub; times := PrimFloat.mul; over := PrimFloat.div; negate := PrimFloat.opp;
  null := repeat 0 p; add x y := map (fun xy => fst xy + snd xy) (combine x y); scale k := map (PrimFloat.mul k) |}.

(* Coq's doubles have no power. For y = m / 2^e, take e square roots of x and then the m-th power, in whole multiples
   of 2^-160, and round once at the end. *)
Definition rounded_power (x y : float) :=
  let places := 160%Z in
  match Prim2SF x, Prim2SF y with
  | S754_finite false mx ex, S754_finite negative m (Z.neg e) =>
      let base := Pos.iter (fun z => Z.sqrt (Z.shiftl z places)) (Z.shiftl (Z.pos mx) (places + ex)) e in
      let z := Pos.iter_op (fun p q => Z.shiftr (p * q) places) m base in
      SF2Prim (binary_normalize prec emax (if negative then 2 ^ (2 * places) / z else z)%Z (- places) false)
  | _, _ => nan
  end.
Definition lesser x y := if y <? x then y else x.
Definition double_functions :=
  {| plus := PrimFloat.add; least := lesser; root := PrimFloat.sqrt; power := rounded_power |}.

(* A set: its inradius, and the oracle of what is left when it is shrunk by delta. *)
Record Domain := { inradius : float; oracle : float -> list float -> list float }.

(* A box is a lower and an upper bound for each input. *)
Definition box (sides : list (float * float)) := {|
  inradius := fold_right (fun side => lesser (snd side - fst side)) infinity sides / 2;
  oracle delta g :=
    map (fun '(gk, (low, high)) => if gk <? 0 then high - delta else low + delta) (combine g sides) |}.

(* The oracle of an l1 ball takes the first of the largest coordinates. *)
Fixpoint vertex radius (g : list float) :=
  match g with
  | [] => []
  | gk :: rest =>
      if existsb (fun other => abs gk <? abs other) rest then 0 :: vertex radius rest
      else (if gk <? 0 then radius else - radius) :: map (fun _ => 0) rest
  end.
Definition l1_ball p radius :=
  let r := radius / PrimFloat.sqrt (count p) in
  {| inradius := r; oracle delta := vertex (radius * (1 - delta / r)) |}.
