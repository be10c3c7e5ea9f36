(* What nearly every proof uses. *)
From Dpfoa Require Export Library.Mixing Library.Means Library.Potential Library.Powers.

(* What the proofs use of a direction v that is uniform on the unit sphere of R^p; Sphere.v derives it. It is what (14)
   and (15) give if the smoothed f is convex, M-Lipschitz, and between f and f + M delta. *)
Record sphere {X : Space} {Draw} (E : (Draw -> R) -> R) (v : Draw -> X) (p : nat) : Prop := {
  unit_length o : norm (v o) <= 1;
  mean_zero e : E (fun o => dot (v o) e) = 0;
  smoothing Om f M delta w : convex Om -> convex_on Om f -> lipschitz Om M f -> 0 <= M -> 0 < delta ->
    Om w -> (forall y, norm y <= 1 -> Om (w +v delta *v y)) ->
    (forall e, slope E v p delta f w e <= M * norm e) /\
    (forall u, Om u -> (forall y, norm y <= 1 -> Om (u +v delta *v y)) ->
       f w - f u <= slope E v p delta f w (w -v u) + M * delta) }.

(* A family of proofs shares one run, of a class Run. Inside a term, that run is not yet filled in when a tactic starts.
   This fills it in, and then does the arithmetic. *)
Ltac in_range_of Run :=
  match goal with run : Run |- _ => repeat match goal with |- context [?e] => is_evar e; unify e run end end;
  first [lra | nra].
