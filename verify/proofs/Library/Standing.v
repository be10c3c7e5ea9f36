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
