(* A run for the instances of the paper's lemmas: two agents on [-1, 1], whose cost u changes sign in round 50 of 100.
   It has rho = delta = 1/2, beta = 10, and the eta of Remark III.1. *)
From Dpfoa Require Export Library.Steady Library.Example.

Definition sample_eta := remark_eta (INR 2) 0 2 10 (INR 100).
Definition sample := example 2 halves 50 (/ 2) sample_eta (/ 2) (fun t => / sqrt (INR (S t))) None.
Definition sample_set := interval (1 - / 2).
Definition sample_best (d : Line) : Line := Rmax (- (1 - / 2)) (Rmin (1 - / 2) (- (sample_eta / 2) * d)).
Definition sample_grad (t j : nat) (w : Line) : Line := if Nat.ltb t 50 then 1 else -1.
Definition sample_draws (t i : nat) := Nat.even (t + i).
Definition sample_path t := sign (sample_draws t).

Lemma sample_standing : standing sample (interval 1) sample_set 0 2 1 2 (signs 2) sign.
Proof.
  apply example_standing; auto using halves_mixing; try lra.
  apply Rdiv_lt_0_compat; [lra|].
  apply Rmult_lt_0_compat; [generalize (sqrt_pos (INR 2)); lra|].
  apply pow_lt, sqrt_lt_R0, sqrt_lt_R0, lt_0_INR; lia.
Qed.

Lemma sample_algorithm : algorithm_1 sample sample_set 0 2 sample_best.
Proof.
  exact (standing_algorithm _ sample_standing eq_refl (fun _ => eq_refl) (clip_projects (1 - / 2) ltac:(lra))).
Qed.

Lemma sample_steady : steady_state sample (interval 1) sample_set 0 2 1 2 sample_best (signs 2) sign sample_grad.
Proof.
  split; [apply sample_algorithm|apply sample_standing|].
  intros t j w e Hj.
  rewrite slope_line by (easy || simpl; lra).
  unfold sample_grad; simpl.
  field.
Qed.

Lemma sample_within : estimates_within sample sample_path 10.
Proof.
  intros t i Hi.
  eapply Rle_trans; [exact (steady_within sample_steady sample_draws t i Hi)|].
  unfold estimate_bound; simpl.
  lra.
Qed.

Lemma sample_unit t i : norm (sample_path t i) <= 1.
Proof.
  apply norm_line_le.
  unfold sample_path, sign.
  destruct (sample_draws t i); lra.
Qed.

Lemma sample_origin : sample_set 0.
Proof.
  unfold sample_set, interval.
  lra.
Qed.

Lemma sample_agent : (1 < size sample)%nat.
Proof. simpl; lia. Qed.

(* Each fills in the variables that the statements begin with. [facts] then proves the hypotheses that they share. *)
Ltac on_path := exists Line, sample, sample_set, 0, 2, sample_best, sample_path.
Ltac at_steady_state :=
  exists Line, (nat -> bool), sample, (interval 1), sample_set, 0, 2, 1, 2, sample_best, (signs 2), sign, sample_grad,
    1%nat.
Ltac facts := repeat apply conj;
  auto using sample_algorithm, sample_steady, sample_within, sample_unit, sample_origin, sample_agent; try lra; try lia.
