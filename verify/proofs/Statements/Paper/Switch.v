(* Proposition III.3 is false as printed, on the very runs that refute Theorem III.1. *)
From Dpfoa Require Export Statements.Paper.Model Statements.Theorem_III_1.

Definition switch_setup n A oracle w1 T := tuned n A oracle w1 (switch T) T (Rpower (INR T) (- (3 / 4))).

(* Claims proposition-III.3, proposition-III.3-comparator. Take any network, start and rule for ties on [-1, 1]. From
   any horizon T0 on, there is one at which the paper's hypotheses hold, with the theorem's steps and the beta of
   Lemma III.1, and at which the left side is linear in the mean, and above the printed bound. On some path it is above
   that bound, and above the regret against every fixed point z, which the proof's first sentence denies. *)
Definition proposition_III_3_false_statement := forall n A s oracle w1 (T0 : nat),
  mixing n A s -> admissible 1 oracle w1 ->
  exists T best grad, let c := switch_setup n A oracle w1 T in
    let beta := estimate_bound 1 (delta c) 1 2 4 in
    (T0 <= T)%nat /\ theorem_steps c T /\
    steady_state c (interval 2) (interval 1) s 2 1 4 best (signs n) sign grad /\
    (forall t j, minimises (interval 1) (cost c t j) (optimum (switch T) t)) /\
    (forall draws, estimates_within c (fun t => sign (draws t)) beta) /\
    let printed := printed_leader_bound 2 (eta c) beta (INR T) in
    mean_leader_regret c best (signs n) sign (optimum (switch T)) T >= INR T / 16 /\ INR T / 16 > printed /\
    exists draws, let regret y := leader_regret c best (fun t => sign (draws t)) y T in
      regret (optimum (switch T)) > printed /\
      forall z, interval 1 z -> regret (optimum (switch T)) > regret (fun _ => z).
