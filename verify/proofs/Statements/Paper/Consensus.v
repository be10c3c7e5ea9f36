(* From Lemma III.2 to Proposition III.1: how closely the agents agree. Each holds on every path v, whatever is
   measured. s is the second largest singular value of the weights, where the paper has the eigenvalue. *)
From Dpfoa Require Export Statements.Paper.Model.

(* Claim lemma-III.2/repaired. The dual variable moves slowly. *)
Definition lemma_III_2_corrected_statement := forall (X : Space) (c : Setup R X) K s D best v beta t i,
  algorithm_1 c K s D best -> estimates_within c v beta -> (i < size c)%nat -> let n := INR (size c) in
  norm (d_at c v (S t) i -v d_at c v t i) <= dual_move_bound n s beta /\
  norm (d_at c v (S t) i -v d_at c v t i) <= (1 + (1 + s) * sharp_factor n s) * beta.

(* Claim lemma-III.3/repaired. The dual variables stay together. *)
Definition lemma_III_3_corrected_statement := forall (X : Space) (c : Setup R X) K s D best v beta t i,
  algorithm_1 c K s D best -> estimates_within c v beta -> (i < size c)%nat -> let n := INR (size c) in
  norm (d_at c v t i -v d_bar c v t) <= dual_spread_bound n s beta /\
  norm (d_at c v t i -v d_bar c v t) <= sharp_factor n s * beta.

(* The root mean square of the agents' distances from their mean. *)
Definition disagreement {X : Space} n (y : nat -> X) :=
  sqrt (mean n (fun j => dot (y j -v vmean n y) (y j -v vmean n y))).
(* Claim lemma-III.3/repaired. In mean square, the number of agents does not matter. *)
Definition dual_disagreement_statement := forall (X : Space) (c : Setup R X) K s D best v beta t,
  algorithm_1 c K s D best -> estimates_within c v beta -> dimension X (dim c) ->
  disagreement (size c) (d_at c v t) <= beta / (1 - s).

(* Claim lemma-III.4. The minimiser is Lipschitz in the dual variable, even with half the printed constant. So is
   the projection. *)
Definition lemma_III_4_statement := forall (X : Space) K eta (u v x y : X),
  convex K -> 0 < eta -> minimises K (objective eta u) x -> minimises K (objective eta v) y ->
  norm (x -v y) <= minimiser_move_bound eta (norm (u -v v)) /\ norm (x -v y) <= eta * norm (u -v v) /\
  forall proj, projects K proj -> norm (proj u -v proj v) <= norm (u -v v).

(* Claim eq-19. The agents' minimisers stay together: with half the printed bound, and as printed. *)
Definition eq_19_statement := forall (X : Space) (c : Setup R X) K s D best v beta t i,
  algorithm_1 c K s D best -> estimates_within c v beta -> (i < size c)%nat -> let n := INR (size c) in
  let apart := norm (w_hat c best v t i -v w_bar c best v t) in let duals := norm (d_at c v t i -v d_bar c v t) in
  apart <= minimiser_spread_bound n s (eta c) beta /\ apart <= eta c * dual_spread_bound n s beta /\
  apart <= eta c * duals /\ eta c * duals <= eta c * dual_spread_bound n s beta.

(* Claim eq-20/repaired. The gap h bounds the consensus error, as F is strongly convex about its minimiser. *)
Definition eq_20_corrected_statement := forall (X : Space) (c : Setup R X) K s D best v beta t i x,
  algorithm_1 c K s D best -> estimates_within c v beta -> (i < size c)%nat -> K x -> let n := INR (size c) in
  let F := objective (eta c) (d_at c v t i) in
  norm (w_at c v t i -v w_bar c best v t) <= consensus_error_bound n s (eta c) beta (h_at c best v t i) /\
  norm (x -v w_hat c best v t i) ^ 2 <= F x - F (w_hat c best v t i) /\
  norm (w_at c v t i -v w_hat c best v t i) <= sqrt (h_at c best v t i).

(* Claim eq-22. The recursion for the gap. *)
Definition eq_22_statement := forall (X : Space) (c : Setup R X) K s D best v t i,
  algorithm_1 c K s D best -> let h t := h_at c best v t i in
  h (S t) <= gap_recursion_bound (sigma c t) D (eta c) (norm (d_at c v (S t) i -v d_at c v t i)) (h t) (h (S t)).

(* Claim lemma-III.5-induction. The step from the paper's round t >= 1, with the gap h, to the next, with h'. *)
Definition lemma_III_5_induction_statement := forall t D h h', let sigma := / sqrt t in
  1 <= t -> h' <= (1 - sigma) * h + 2 * D ^ 2 * sigma ^ 2 -> h <= gap_bound D sigma ->
  h' <= gap_bound D (/ sqrt (t + 1)) /\
  h' <= gap_bound D sigma * (1 - sigma / 2) /\ (1 - sigma / 2) * sigma <= / sqrt (t + 1).

(* The condition of Lemma III.5 on eta, for agent i in the first T rounds. *)
Definition small_eta {X : Space} (c : Setup R X) s D best v beta i T := forall t, (t < T)%nat ->
  eta c * alpha (INR (size c)) s * beta * sqrt (h_at c best v (S t) i) <= sigma c t ^ 2 * D ^ 2.

(* Claim lemma-III.5/repaired. The gap falls like sigma from the second round on. The first needs 0 in the set. *)
Definition lemma_III_5_corrected_statement := forall (X : Space) (c : Setup R X) K s D best v beta t i T,
  algorithm_1 c K s D best -> estimates_within c v beta -> (i < size c)%nat ->
  small_eta c s D best v beta i T -> (1 <= t <= T)%nat ->
  h_at c best v t i <= gap_bound D (sigma c t) /\ (K vzero -> h_at c best v 0 i <= D ^ 2).

(* Claim remark-III.1. The remark's eta meets the condition of Lemma III.5. *)
Definition remark_III_1_statement := forall (X : Space) (c : Setup R X) K s D best v beta t i T,
  algorithm_1 c K s D best -> estimates_within c v beta -> (i < size c)%nat -> let n := INR (size c) in
  0 < beta -> eta c = remark_eta n s D beta (INR T) -> (t < T)%nat ->
  eta c * alpha n s * beta * sqrt (h_at c best v (S t) i) <= sigma c t ^ 2 * D ^ 2 /\
  remark_eta n s D beta (INR T) * alpha n s * beta = D / (2 * sqrt (sqrt (INR T)) ^ 3).

(* Claim proposition-III.1/repaired. The gap and the summed consensus error for any eta, and that sum under the
   condition of Lemma III.5. *)
Definition proposition_III_1_corrected_statement := forall (X : Space) (c : Setup R X) K s D best v beta t i T,
  algorithm_1 c K s D best -> estimates_within c v beta -> (i < size c)%nat -> let n := INR (size c) in
  let error := sum T (fun t => norm (w_at c v t i -v w_bar c best v t)) in
  h_at c best v (S t) i <= gap_bound D (sigma c (S t)) + (eta c * alpha n s * beta) ^ 2 * (INR (S t) + 1) /\
  error <= consensus_bound n s D (eta c) beta (INR T) /\
  (small_eta c s D best v beta i T ->
   error <= conditional_consensus_bound n s D (eta c) beta (INR T) /\
   error <= printed_consensus_bound n s D (eta c) beta (INR T)).
