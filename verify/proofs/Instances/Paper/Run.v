(* A run of Algorithm 1 for the instances of the paper's lemmas. It has rho = delta = 1/2, beta = 24, and the eta of
   Remark III.1 for a horizon of N + 1 rounds. *)
From Dpfoa Require Export Library.Steady Instances.Sample.

Definition run N := sample (/ 2) (remark_eta (INR 2) 0 3 24 (INR (S N))) (/ 2) (fun t => / sqrt (INR (S t))) None.
Notation K := (square (1 - / 2)).
Definition draws (t : nat) := (INR t, true).
Definition directions t := heading (draws t).

Lemma run_standing N : standing (run N) (square 1) K 0 3 1 2 toss heading.
Proof.
  apply sample_standing; try lra.
  apply Rdiv_lt_0_compat; [lra|].
  apply Rmult_lt_0_compat; [generalize (sqrt_pos (INR 2)); lra|].
  apply pow_lt, sqrt_lt_R0, sqrt_lt_R0, lt_0_INR; lia.
Qed.

Lemma run_meets N : exists best grad,
  steady_state (run N) (square 1) K 0 3 1 2 best toss heading grad /\ algorithm_1 (run N) K 0 3 best /\
  estimates_within (run N) directions 24 /\ forall t j, (j < 2)%nat -> norm (g_at (run N) directions t j) <= 24.
Proof.
  destruct (standing_projection (run_standing N)) as [proj Projects].
  destruct (gradient_exists _ _ plane_dimension) as [gradient Gradient].
  pose proof (standing_algorithm _ (run_standing N) eq_refl (fun _ => eq_refl) Projects) as Algorithm.
  eassert (Steady : steady_state (run N) (square 1) K 0 3 1 2 _ toss heading
    (fun t j w => gradient (slope toss (fun o => heading o j) 2 (/ 2) (cost (run N) t j) w))).
  { split; [exact Algorithm|apply run_standing|].
    intros; apply Gradient, toss_expectation. }
  do 2 eexists.
  split; [exact Steady|].
  split; [exact Algorithm|].
  replace 24 with (estimate_bound (INR 2) (/ 2) 1 3 2) by (unfold estimate_bound; simpl; lra).
  split; [exact (steady_within Steady draws)|].
  intros t j.
  exact (steady_g Steady t _ (draws t) j (path_reached _ _ draws t)).
Qed.

Lemma room x : K x -> shrunk (square 1) (/ 2) x.
Proof. intros Hx y; now apply (run_standing O). Qed.

Lemma directions_unit t i : norm (directions t i) <= 1.
Proof. apply heading_unit. Qed.
Global Hint Resolve run_standing room directions_unit : sample.

(* The last two give a statement's first variables their values. *)
Ltac any_horizon := exists 1%nat; intros N Late; destruct (run_meets N) as (best & grad & Steady & Algorithm & ? & ?).
Ltac on_path :=
  any_horizon; lazymatch goal with _ : algorithm_1 ?c _ _ _ ?best |- _ => exists c, K, 0, 3, best, directions end.
Ltac at_steady_state :=
  any_horizon; lazymatch goal with _ : steady_state ?c _ _ _ _ _ _ ?best _ _ ?grad |- _ =>
    exists (R * bool)%type, c, (square 1), K, 0, 3, 1, 2, best, toss, heading, grad, 1%nat end.
