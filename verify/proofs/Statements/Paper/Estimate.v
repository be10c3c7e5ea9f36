(* Proposition III.2, and the steps of its proof: how closely the estimate a follows the gradient. A mean given the
   past is E over one round's draw o, from a state x. *)
From Dpfoa Require Export Statements.Paper.Model.

Definition in_first (t : nat) := match t with O => 1 | _ => 0 end.
(* Claim eq-27-unbiased. In a special case: the gradient is the left side of (14), which Coq knows it to be only for one
   input. Given the past, it is the mean of the auxiliary estimate, whatever the baseline b, and of the estimate (6)
   after the first round. *)
Definition eq_27_unbiased_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V best E (v : Draw -> nat -> X) grad i t x b e,
  steady_state c Om K s D M V best E v grad -> (i < size c)%nat ->
  E (fun o => dot (auxiliary c v t x b o i) e) = dot (grad t i (w x i)) e /\
  E (fun o => dot (estimate (exact X) c t x (v o) i) e) = (1 - in_first t) * dot (grad t i (w x i)) e.

(* Claim eq-27. G is the gradient and g' the auxiliary estimate. It holds for any vectors in their place. *)
Definition eq_27_statement := forall (X : Space) (c : Setup R X) v t i G g' beta,
  0 < rho c < 1 -> norm (g_at c v t i) <= beta -> norm g' <= beta ->
  norm (G -v a_at c v t i) ^ 2
  <= mismatch_bound (rho c) beta (norm (G -v (1 - rho c) *v a (state c v t) i -v rho c *v g') ^ 2) /\
  tau (rho c) / (1 + tau (rho c)) < rho c.

(* Claim eq-28-expansion/repaired. G and G0 are the gradients of this round and the last. *)
Definition eq_28_expansion_corrected_statement := forall (X : Space) rho (G G0 g a : X),
  let x := G -v g in let y := G -v G0 in let z := G0 -v a in
  norm (G -v (1 - rho) *v a -v rho *v g) ^ 2
  = rho ^ 2 * norm x ^ 2 + (1 - rho) ^ 2 * norm y ^ 2 + (1 - rho) ^ 2 * norm z ^ 2
    + 2 * rho * (1 - rho) * dot x y + 2 * (1 - rho) ^ 2 * dot y z + 2 * rho * (1 - rho) * dot x z.

(* Claim eq-28. The expansion's mean given the past, which decides the baseline b and the last gradient G0. *)
Definition eq_28_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V best E (v : Draw -> nat -> X) grad i t x b G0,
  steady_state c Om K s D M V best E v grad -> (i < size c)%nat ->
  let G := grad t i (w x i) in let g o := auxiliary c v t x b o i in let y := G -v G0 in let z := G0 -v a x i in
  E (fun o => norm (G -v (1 - rho c) *v a x i -v rho c *v g o) ^ 2)
  = rho c ^ 2 * E (fun o => norm (G -v g o) ^ 2) + (1 - rho c) ^ 2 * norm (y +v z) ^ 2.

(* Claim eq-29. Young's inequality. *)
Definition eq_29_statement := forall (X : Space) rho (y z : X),
  0 < rho ->
  dot y z <= young_bound rho (norm y ^ 2) (norm z ^ 2).

(* Claim eq-30. The error contracts, given the past. *)
Definition eq_30_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V best E (v : Draw -> nat -> X) grad i t x b G0,
  steady_state c Om K s D M V best E v grad -> (i < size c)%nat ->
  let G := grad t i (w x i) in let g o := auxiliary c v t x b o i in let y := G -v G0 in let z := G0 -v a x i in
  E (fun o => norm (G -v (1 - rho c) *v a x i -v rho c *v g o) ^ 2)
  <= contraction_bound (rho c) (E (fun o => norm (G -v g o) ^ 2)) (norm y ^ 2) (norm z ^ 2) /\
  (1 - rho c) ^ 2 * norm (y +v z) ^ 2 <= contraction_bound (rho c) 0 (norm y ^ 2) (norm z ^ 2).

(* The mean of F G a g in round t + 1, for agent i's gradient G, its last estimate a, and the auxiliary estimate g. *)
Definition with_auxiliary {X : Space} {Draw} (c : Setup R X) E (v : Draw -> nat -> X) (grad : nat -> nat -> X -> X) i t
    (F : X -> X -> X -> R) := in_round c E v t (fun x o =>
  let x' := next c v t x o in let b := cost c (S t) i (input (exact X) c x (v o) i) in
  E (fun o' => F (grad (S t) i (w x' i)) (a x' i) (auxiliary c v (S t) x' b o' i))).

(* Claim eq-31. The error contracts, in the mean, in every round that has one before it. *)
Definition eq_31_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V best E (v : Draw -> nat -> X) grad i t,
  steady_state c Om K s D M V best E v grad -> (i < size c)%nat ->
  with_auxiliary c E v grad i t (fun G a g => norm (G -v (1 - rho c) *v a -v rho c *v g) ^ 2)
  <= contraction_bound (rho c) (with_auxiliary c E v grad i t (fun G a g => norm (G -v g) ^ 2))
       (in_round c E v t (fun x o => norm (gradient_change c v grad t i x o) ^ 2))
       (in_round c E v t (fun x o => norm (gradient_error c v grad t i x o) ^ 2)).

(* Claim eq-32. The auxiliary estimate's variance in round t + 1, and in the first round from any earlier input u0. *)
Definition eq_32_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V best E (v : Draw -> nat -> X) grad i t u0,
  steady_state c Om K s D M V best E v grad -> (i < size c)%nat -> K u0 -> let p := INR (dim c) in
  let variance := with_auxiliary c E v grad i t (fun G a g => norm (G -v g) ^ 2) in
  variance <= variance_bound p (delta c) M D (sigma c (S t)) /\ variance <= variance_bound p (delta c) M D 1 /\
  in_round c E v 0 (fun x o => norm (grad O i (w x i) -v auxiliary c v 0 x (cost c 0 i u0) o i) ^ 2)
  <= variance_bound p (delta c) M D 1.

(* Claim eq-34. From squared errors to errors. *)
Definition eq_34_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V best E (v : Draw -> nat -> X) grad i T,
  steady_state c Om K s D M V best E v grad -> (i < size c)%nat ->
  summed_error c E v grad i T
  <= sqrt (INR T * sum T (fun t => in_round c E v t (fun x o => norm (gradient_error c v grad t i x o) ^ 2))).

(* Claim proposition-III.2/repaired. At steady state the estimate follows the gradient, for any rho and delta. *)
Definition proposition_III_2_corrected_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V best E (v : Draw -> nat -> X) grad i T,
  steady_state c Om K s D M V best E v grad -> (i < size c)%nat ->
  let beta := estimate_bound (INR (dim c)) (delta c) M D V in let D_T := mean_variation c E v grad i T in
  summed_error c E v grad i T <= tracking_bound M (rho c) beta D_T (INR T).
