(* The right-hand sides of the paper's lemmas. s is the second largest singular value of the weights. *)
From Dpfoa Require Export Definitions.Setting.

(* Lemma II.1, and (24). *)
Definition smoothing_bound M delta := M * delta.
Definition exploration_price delta M T := 3 * delta * M * T.
(* Lemma III.1, with bounded outputs and at steady state. *)
Definition output_estimate_bound p delta G D Cy V := p / delta * (G * (D + 2 * delta + 2 * Cy) + V).
Definition estimate_bound p delta M D V := p / delta * (M * (D + 2 * delta) + V).
(* Lemmas III.2 and III.3. *)
Definition alpha n s := (1 + s) / (1 - s) * sqrt n + 1.
Definition alpha_prime n s := sqrt n / (1 - s).
Definition dual_move_bound n s beta := alpha n s * beta.
Definition dual_spread_bound n s beta := alpha_prime n s * beta.
(* The same, with the sharper factor that the proof gives. *)
Definition sharp_factor n s := sqrt (n - 1) / (1 - s).
(* Lemma III.4 and the stability step, for dual variables that are l apart. *)
Definition minimiser_move_bound eta l := eta / 2 * l.
(* (19) and (20). *)
Definition minimiser_spread_bound n s eta beta := eta * alpha_prime n s * beta / 2.
Definition consensus_error_bound n s eta beta h := sqrt h + eta * alpha_prime n s * beta / 2.
(* (22), where the dual variable moves by l, and h' is the next gap. *)
Definition gap_recursion_bound sigma D eta l h h' := (1 - sigma) * h + sigma ^ 2 * D ^ 2 + eta * l * sqrt h'.
(* Lemma III.5 and Remark III.1. *)
Definition gap_bound D sigma := 4 * D ^ 2 * sigma.
Definition remark_eta n s D beta T :=
  (1 - s) * D / (2 * (sqrt n + 1 + (sqrt n - 1) * s) * beta * sqrt (sqrt T) ^ 3).
(* Proposition III.1: as printed, under the condition of Lemma III.5, and for any eta. *)
Definition printed_consensus_bound n s D eta beta T := 8 / 3 * D * sqrt (sqrt T) ^ 3 + eta * alpha_prime n s * beta * T.
Definition conditional_consensus_bound n s D eta beta T :=
  8 / 3 * D * sqrt (sqrt T) ^ 3 + eta * alpha_prime n s * beta * T / 2.
Definition consensus_bound n s D eta beta T :=
  8 / 3 * D * sqrt (sqrt T) ^ 3 + eta * alpha n s * beta * (T * sqrt T) + eta * alpha_prime n s * beta * T / 2.
(* (27), (29), (30) and (32). The arguments x, y and z are squared lengths. *)
Definition tau rho := rho / (2 * (1 - rho)).
Definition mismatch_bound rho beta x := (1 + tau rho) * x + 4 * (1 + 1 / tau rho) * rho ^ 2 * beta ^ 2.
Definition young_bound rho y z := rho / 2 * z + y / (2 * rho).
Definition contraction_bound rho x y z := rho ^ 2 * x + (1 - rho) / rho * y + (1 - rho) * z.
Definition variance_bound p delta M D sigma := 2 * M ^ 2 * p ^ 2 * (sigma ^ 2 * D ^ 2 + 4 * delta ^ 2) / delta ^ 2.
(* Proposition III.2, corrected. *)
Definition tracking_bound M rho beta DT T := T * beta * sqrt rho + M * sqrt (T / rho) + sqrt (T * DT) / rho.
(* Proposition III.3: as printed, and corrected. [range] is |u|^2 less the least |w|^2, and [squares] sums |a|^2. *)
Definition printed_leader_bound D eta beta T := D ^ 2 / eta + eta * T * beta ^ 2.
Definition leader_bound eta range squares := range / eta + eta / 4 * squares.
Definition radius_bound D l := D ^ 2 + 2 * D * l.
(* The terms of (37) that do not depend on the path, for one agent. *)
Definition overhead_bound n s D M eta delta beta T :=
  3 * delta * M * T + (beta + 2 * M) * consensus_bound n s D eta beta T.
