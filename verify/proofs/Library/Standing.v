(* From the standing hypotheses to the forms that the proofs use. *)
From Dpfoa Require Export Library.Basics Library.Run Library.Sphere Library.Projection.

Section Standing.
  Context {X : Space} {Draw} {c : Setup R X} {Om K s D M V} {E : (Draw -> R) -> R} {v} (H :
    standing c Om K s D M V E v).
  Lemma standing_sphere i : (i < size c)%nat -> sphere E (fun o => v o i) (dim c).
  Proof.
    intros Hi.
    apply uniform_sphere; try apply H; easy.
  Qed.

  Lemma standing_projection : exists proj, projects K proj.
  Proof. apply (projection_exists _ K (start c O)); [apply (dimension_complete _ (dim c))|..]; apply H. Qed.

  Lemma standing_running top : (forall t, 0 <= sigma c t <= top) -> top <= 1 -> running c Om K s D M V E v top.
  Proof.
    intros Sigma Top.
    split; auto using standing_sphere; apply H.
  Qed.
End Standing.

(* No input loses more than M D a round. *)
Lemma regret_at_most_linear {X : Space} {Draw} {c : Setup R X} {Om K s D M V L r E} {v : Draw -> nat -> X} {top} u i T :
  running c Om K s D M V E v top -> geometry c Om K D L r -> (i < size c)%nat -> (forall t, Om (u t)) ->
  regret c E v u i T / INR (size c) <= INR T * (M * D).
Proof.
  intros H Geometry Hi Hu.
  rewrite (regret_mean H), <- sum_const.
  apply sum_le; intros t _.
  apply (E_between (after_expectation _ _ _ (run_E H) t)); intros x R.
  apply (E_between (run_E H)); intros o _.
  apply mean_between; [lia|].
  intros j _.
  pose proof (u_in H t x o i R Hi).
  apply (f_near H); auto using (Om_diameter Geometry).
Qed.
