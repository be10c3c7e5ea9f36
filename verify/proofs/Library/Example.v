(* A run at any steps that meets the standing hypotheses, for the instances: on [-1, 1], the cost u and then -u. *)
From Dpfoa Require Export Library.Basics Library.OneInput.

Definition corner r (t i : nat) (g : R) := if Rlt_dec g 0 then r else - r.
(* n agents on the network A, whose cost changes sign at round [switch]. The iterates lie in the shrunk set. *)
Definition example n A (switch : nat) rho eta delta sigma kappa : Setup R Line := {|
  size := n; dim := 1; weight := A; rho := rho; eta := eta; delta := delta; sigma := sigma; kappa := kappa;
  lmo := corner (1 - delta); start _ := 0; cost t _ u := (if Nat.ltb t switch then 1 else -1) * u |}.
(* Two agents who give each other the weight 1/2. *)
Definition halves (i j : nat) := / 2.
Lemma halves_mixing : mixing 2 halves 0.
Proof. exact (complete_mixing 2 ltac:(lia)). Qed.

(* It has D = 2, M = 1 and V = 2. There may be more signs in a draw than agents. *)
Lemma example_standing n m A s switch rho eta delta sigma kappa :
  mixing n A s -> (n <= m)%nat -> 0 < rho <= 1 -> 0 < eta -> 0 < delta <= 1 ->
  standing (example n A switch rho eta delta sigma kappa) (interval 1) (interval (1 - delta)) s 2 1 2 (signs m) sign.
Proof.
  intros Net Hm Hrho Heta Hdelta.
  split; auto using Line_dimension, interval_closed, signs_expectation; [|intros i Hi; apply signs_uniform; simpl in Hi;
    lia].
  split; auto using interval_convex; try (simpl; lra); unfold interval.
  - intros; lra.
  - intros x y Hx Hy%norm_line_le.
    simpl in *.
    nra.
  - intros; apply norm_line_le; simpl; lra.
  - intros; simpl; lra.
  - intros t i g.
    simpl.
    unfold corner.
    destruct (Rlt_dec g 0); lra.
  - intros t i g x Hx.
    simpl.
    unfold corner.
    destruct (Rlt_dec g 0); nra.
  - intros t j x z l _ _ _.
    simpl.
    lra.
  - intros t j x z _ _.
    rewrite norm_line.
    simpl.
    unfold Rabs.
    destruct (Rcase_abs _), (Nat.ltb _ _); lra.
  - intros t j x Hx.
    simpl.
    destruct (Nat.ltb _ _), (Nat.ltb _ _); lra.
Qed.

(* And L = 2 and r = 1. *)
Lemma example_geometry n A switch rho eta delta sigma kappa : 0 < delta <= 1 ->
  geometry (example n A switch rho eta delta sigma kappa) (interval 1) (interval (1 - delta)) 2 2 1.
Proof.
  intros Hdelta.
  split; try lra; unfold interval.
  - intros; apply norm_line_le; simpl; lra.
  - intros; apply norm_line_le; lra.
  - exists 0.
    split; [lra|].
    intros x Hx.
    simpl.
    nra.
Qed.
