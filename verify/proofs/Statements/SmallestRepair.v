(* The bound of Theorem III.1 holds once (8) has the anti-windup term and the steps are changed.
   See docs/findings/smallest-repair.md. *)
From Dpfoa Require Export Statements.Guaranteed.Rate Statements.Paper.Model.

(* The constant before the rate. It depends neither on T nor on the comparator. *)
Definition repair_constant {X : Space} (c : Setup R X) s D M V L r :=
  2 * guaranteed_constant c s D M V L r 1 0 0 0 D + D * (M + 1).

(* Claim theorem-III.1/smallest-repair. The steps are those of the `guaranteed` preset, for a guess of T^(3/5) or up to
   1 less. At the lower end they are delta = T^(-1/10), sigma = T^(-1/5) and eta = kappa = T^(-3/10): see the last line.
   The comparator u may move as it likes. [grad] is the smoothed gradient (14), which always exists, and D_T is the mean
   of the paper's D_T over the draws and the agents. *)
Definition smallest_repair_statement :=
  forall (X : Space) Draw (c : Setup R X) Om K s D M V L r E (v : Draw -> nat -> X) grad guess u i T,
  standing c Om K s D M V E v -> geometry c Om K D L r -> guaranteed_steps c r (guaranteed_pace T guess) ->
  Rpower (INR T) (3 / 5) - 1 <= guess <= Rpower (INR T) (3 / 5) ->
  (forall t j w e, (j < size c)%nat ->
    dot (grad t j w) e = slope E (fun o => v o j) (dim c) (delta c) (cost c t j) w e) ->
  (forall t, Om (u t)) -> (i < size c)%nat -> (0 < T)%nat ->
  let D_T := mean (size c) (fun j => mean_variation c E v grad j T) in
  let C := repair_constant c s D M V L r in
  regret c E v u i T / INR (size c) <= C * (Rpower (INR T) (9 / 10) * (1 + sqrt (sqrt D_T))) /\
  regret c E v u i T / INR (size c) <= 2 * C * (Rpower (INR T) (9 / 10) * (1 + sqrt D_T)) /\
  guaranteed_pace T (Rpower (INR T) (3 / 5) - 1) = Rpower (INR T) (- (1 / 10)).
