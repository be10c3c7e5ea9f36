(* The instances of the paper's lemmas that hold on every path. *)
From Dpfoa Require Import Statements.Paper.Inputs Statements.Paper.Consensus Statements.Paper.Estimate.
From Dpfoa Require Import Statements.Paper.Leader Statements.Paper.Regret Instances.Paper.Run.

Example eq_12_corrected_instance : nonvacuous eq_12_corrected_statement.
Proof. on_path; exists 1%nat; meets. Qed.

Example remark_II_4_instance : nonvacuous remark_II_4_statement.
Proof.
  any_horizon.
  exists (run N), (square 1), 0, 3, best, directions, 1%nat.
  meets.
  assert (Same : forall x, shrunk (square 1) (delta (run N)) x <-> K x).
  { intros x.
    split; [intros Room|apply room].
    assert (Unit : forall a b, a * a + b * b = 1 -> square 1 (x +v / 2 *v pair a b))
      by (intros; apply Room, norm_le; simpl; lra).
    generalize (Unit 1 0 ltac:(lra)) (Unit (-1) 0 ltac:(lra)) (Unit 0 1 ltac:(lra)) (Unit 0 (-1) ltac:(lra)).
    clear.
    coordinates. }
  destruct Algorithm.
  split; auto; unfold convex, minimises; setoid_rewrite Same; assumption.
Qed.

Example lemma_III_1_corrected_instance : nonvacuous lemma_III_1_corrected_statement.
Proof.
  on_path.
  exists 1%nat, (square 1), (fun t x _ => cost (run N) t 1 x), (fun t => u_at (run N) directions t 1), 1, 3, 2.
  pose proof (fun t => cost_lipschitz (run_standing N) t 1%nat) as Lipschitz.
  meets.
  - intros t x x' z z' Hx Hx'.
    apply abs_le.
    generalize (Lipschitz t x x' Hx Hx') (Lipschitz t x' x Hx' Hx) (norm_pos (z -v z')).
    rewrite (norm_flip x').
    lra.
  - intros t x _ Hx.
    now apply abs_le, (run_standing N).
  - intros t.
    apply square_within.
    pose proof (room _ (w_inside Algorithm directions t 1) _ (directions_unit t 1) : square 1 (u_at _ _ t 1)) as Inside.
    unfold square, interval in *.
    lra.
  - exists (fun x => x), 1; meets.
Qed.

Example averaged_estimates_instance : nonvacuous averaged_estimates_statement.
Proof. on_path; exists 24, 1%nat; meets. Qed.

Example lemma_III_2_corrected_instance : nonvacuous lemma_III_2_corrected_statement.
Proof. on_path; exists 24, 1%nat; meets. Qed.

Example lemma_III_3_corrected_instance : nonvacuous lemma_III_3_corrected_statement.
Proof. on_path; exists 24, 1%nat; meets. Qed.

Example dual_disagreement_instance : nonvacuous dual_disagreement_statement.
Proof. on_path; exists 24; meets. Qed.

Example lemma_III_4_instance : nonvacuous lemma_III_4_statement.
Proof.
  any_horizon.
  exists K, (eta (run N)), (hop 0), (hop 1), (best (hop 0)), (best (hop 1)).
  meets; try apply Algorithm.
  destruct (standing_projection (run_standing N)) as [proj Projects].
  now exists proj.
Qed.

Example eq_19_instance : nonvacuous eq_19_statement.
Proof. on_path; exists 24, 1%nat; meets. Qed.

Example eq_20_corrected_instance : nonvacuous eq_20_corrected_statement.
Proof. on_path; exists 24, 1%nat, (pair 0 0); meets. Qed.

Example eq_22_instance : nonvacuous eq_22_statement.
Proof. on_path; exists 1%nat; meets. Qed.

Example remark_III_1_instance : nonvacuous remark_III_1_statement.
Proof. on_path; exists 24, 1%nat; meets. Qed.

Example eq_24_instance : nonvacuous eq_24_statement.
Proof.
  on_path.
  exists (square 1), 1, (R * bool)%type, toss, (fun o => heading o 0), (fun _ => pair 0 0), O, 1%nat.
  unfold ball.
  meets; [|intros; apply (run_standing N)].
  intros x Hx.
  split; [now apply (run_standing N)|now apply room].
Qed.

Example eq_26_instance : nonvacuous eq_26_statement.
Proof. on_path; exists 1%nat, (hop 0), (pair 0 0); meets. Qed.

Example eq_27_instance : nonvacuous eq_27_statement.
Proof.
  any_horizon.
  exists (run N), directions, 1%nat, (hop 0), (pair 0 0), 24.
  rewrite origin_norm.
  meets; simpl; lra.
Qed.

Example eq_35_corrected_instance : nonvacuous eq_35_corrected_statement.
Proof. on_path; exists 24, (fun t _ => hop t), (fun _ => pair 0 0); meets. Qed.

Example comparator_corrected_instance : nonvacuous comparator_corrected_statement.
Proof.
  any_horizon.
  exists (run N), K, best, directions, (lmo (run N) 0 0 (vsum (S N) (a_bar (run N) directions))), (pair 0 0).
  meets.
  split; [apply Algorithm|].
  intros y Ky.
  rewrite <- !dot_vsum.
  now apply Algorithm.
Qed.

Example average_instance : nonvacuous average_statement.
Proof. on_path; exists (hop 0); meets. Qed.

Example radius_corrected_instance : nonvacuous radius_corrected_statement.
Proof. any_horizon; exists K, 3, (best (hop 0)), (pair 0 0); meets; apply Algorithm. Qed.

Example stability_corrected_instance : nonvacuous stability_corrected_statement.
Proof. on_path; meets. Qed.

Example proposition_III_3_corrected_instance : nonvacuous proposition_III_3_corrected_statement.
Proof.
  on_path.
  exists (pair 0 0), (pair 0 0).
  meets; [|exists 24, 0; meets].
  split; [meets|].
  intros y _.
  rewrite origin_norm.
  apply norm_pos.
Qed.
