(* The instances of the static bounds. Each step size is a power of the horizon. *)
From Dpfoa Require Export Statements.StaticRegret Instances.Sample.

Definition at_powers N r e b := let step k := Rpower (INR (S N)) (- k) in
  sample (step r) (step e) (step b) (fun t => / sqrt (INR (S t))) None.

Lemma at_powers_meets N r e b : 0 <= r -> 0 <= b -> let c := at_powers N r e b in let K := square (1 - delta c) in
  standing c (square 1) K 0 3 1 2 toss heading /\ as_printed c /\ K (pair 0 0) /\
  (forall x y, K x -> K y -> dot x x - dot y y <= 9) /\ norm (pair 0 0 -v pair 0 0) <= 0 * delta c.
Proof.
  intros Hr%(power_range N) Hb%(power_range N) c K.
  split; [apply sample_standing; easy || apply exp_pos|].
  split; [easy|].
  split; [apply origin_inside; cbn [delta c at_powers sample]; lra|].
  split; [|apply norm_le; simpl; lra].
  intros x y Hx _.
  assert (Short : norm x <= 3) by (apply square_within; unfold K in Hx; coordinates).
  generalize (sq_le _ _ Short) (dot_pos _ y).
  lra.
Qed.

Ltac with_powers r e b :=
  exists O; intros N _;
  destruct (at_powers_meets N r e b) as (? & ? & ? & ? & ?); [lra..|];
  exists (R * bool)%type, (at_powers N r e b), (square 1), (square (1 - delta (at_powers N r e b))), 0, 3, 1, 2, toss,
    heading, 9.

Example static_regret_instance : nonvacuous static_regret_statement.
Proof. with_powers (2 / 5) (3 / 4) (1 / 10); exists (pair 0 0), O; meets. Qed.

Example static_rate_instance : nonvacuous static_rate_statement.
Proof. with_powers (2 / 5) (3 / 4) (1 / 10); exists 0, (pair 0 0), (pair 0 0), 4, O; unfold theorem_steps; meets. Qed.

Example static_tuned_rate_instance : nonvacuous static_tuned_rate_statement.
Proof. with_powers (1 / 3) (5 / 6) (1 / 6); exists 0, (pair 0 0), (pair 0 0), O; meets. Qed.
