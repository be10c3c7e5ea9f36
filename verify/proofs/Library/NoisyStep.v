(* What one step along a noisy estimate does to a root mean square. *)
From Dpfoa Require Export Library.Rms.

(* [during t] is the mean over the state before round t and that round's draws. *)
Section Step.
  Context {St Draw : Type} (E : (Draw -> R) -> R) (first : St) (step : nat -> St -> Draw -> St) (HE :
    expectation always E).
  Notation Reach := (reach first step).
  Notation Ex := (after E first step).
  Let HEx := after_expectation E first step HE.
  Definition during t (F : St * Draw -> R) := Ex t (fun x => E (fun o => F (x, o))).
  Definition within t (p : St * Draw) := Reach t (fst p).
  Lemma within_E t F : bounded (within t) F -> bounded (Reach t) (fun x => E (fun o => F (x, o))).
  Proof.
    intros [b B].
    apply (bounded_E _ _ _ HE _ (fun x o => F (x, o)) b).
    intros; now apply B.
  Qed.

  Lemma within_one t F x : bounded (within t) F -> Reach t x -> bounded always (fun o => F (x, o)).
  Proof.
    intros [b B] R.
    exists b.
    intros; now apply B.
  Qed.

  Lemma within_fst t F : bounded (Reach t) F -> bounded (within t) (fun p => F (fst p)).
  Proof.
    intros [b B].
    exists b.
    intros; now apply B.
  Qed.

  Lemma within_step t F : bounded (Reach (S t)) F -> bounded (within t) (fun p => F (step t (fst p) (snd p))).
  Proof.
    intros [b B].
    exists b.
    intros; now apply B, reach_next.
  Qed.

  Lemma during_fst t F : during t (fun p => F (fst p)) = Ex t F.
  Proof. apply (E_ext (HEx t)); intros; simpl; apply HE. Qed.

  Lemma during_expectation t : expectation (within t) (during t).
  Proof.
    split; intros; unfold during.
    - rewrite <- (E_add (HEx t)).
      apply (E_ext (HEx t)); intros; apply HE.
    - rewrite <- (E_scal (HEx t)).
      apply (E_ext (HEx t)); intros; apply HE.
    - rewrite (E_const (HEx t)).
      apply HE.
    - apply (E_pos (HEx t)); [now apply within_E|].
      intros x R.
      apply (E_pos HE); eauto using within_one.
  Qed.

  Let HD := during_expectation.
  Lemma rms_fst t F b : rms (Reach t) (Ex t) F b -> rms (within t) (during t) (fun p => F (fst p)) b.
  Proof.
    intros (? & ? & ?).
    repeat split; auto using within_fst.
    now rewrite (during_fst t (fun x => F x * F x)).
  Qed.

  Lemma rms_step t F b : rms (within t) (during t) (fun p => F (step t (fst p) (snd p))) b ->
    rms (Reach (S t)) (Ex (S t)) F b.
  Proof.
    intros (? & [B HB] & ?).
    repeat split; auto.
    exists B.
    intros x R.
    inversion R; subst.
    now apply (HB (_, _)).
  Qed.

  (* Given the past, g has a mean of length at most mu. Its root mean square is at most be. *)
  Definition noisy {X : Space} t (g : St -> Draw -> X) mu be := 0 <= mu /\
    (forall x e, Reach t x -> E (fun o => dot (g x o) e) <= mu * norm e) /\ vrms (within t) (during t)
      (fun p => g (fst p) (snd p)) be.
  Lemma vrms_dot {T} {X : Space} (P : T -> Prop) (f g : T -> X) :
    bounded P (fun x => norm (f x)) -> bounded P (fun x => norm (g x)) -> bounded P (fun x => dot (f x) (g x)).
  Proof.
    intros [a Ha] [b Hb].
    apply (bounded_dot _ _ _ a b); intros; [now apply Ha|now apply Hb].
  Qed.

  (* The mean of a step adds to a length; its noise adds only to the square. *)
  Lemma kick {X : Space} t (g : St -> Draw -> X) (r : St -> X) F Y gamma mu be a b : noisy t g mu be ->
    rms (Reach t) (Ex t) F a -> 0 <= gamma -> 0 <= b -> (a + gamma * mu) * (a + gamma * mu) + gamma * be * (gamma * be)
    <= b * b -> (forall x, Reach t x -> norm (r x) <= F x /\ forall o, Y (x, o) * Y (x, o)
    <= F x * F x + 2 * gamma * dot (g x o) (r x) + gamma * gamma * dot (g x o) (g x o)) ->
    rms (within t) (during t) Y b.
  Proof.
    intros (Hmu & Mean & Sq) HF Hg Hb Room H.
    pose proof (rms_E (HEx t) _ _ HF) as EF.
    pose proof (vrms_le (HEx t) r _ _ _ HF (fun x R => proj1 (H x R)) (Rle_refl _)) as (_ & Br & _).
    destruct Sq as (_ & Bg & Sq), HF as (Ha & BF & QF).
    pose proof (vrms_dot _ _ (fun p => r (fst p)) Bg (within_fst _ _ Br)) as Bd.
    apply (rms_sq (HD t) _ (fun p => F (fst p) * F (fst p) + 2 * gamma * dot (g (fst p) (snd p)) (r (fst p))
      + gamma * gamma * (norm (g (fst p) (snd p)) * norm (g (fst p) (snd p))))); [easy| | |].
    - pose proof (within_fst _ _ BF).
      auto 7 using bounded_add, bounded_mul, bounded_const.
    - intros [x o] R.
      rewrite norm_sq.
      now apply H.
    - linear (HD t).
      rewrite (during_fst t (fun x => F x * F x)).
      assert (Q : during t (fun p => dot (g (fst p) (snd p)) (r (fst p))) <= mu * a).
      { apply Rle_trans with (Ex t (fun x => mu * F x)); [|rewrite (E_scal (HEx t)); nra].
        apply (E_le (HEx t)); [exact (within_E _ _ Bd)|auto using bounded_mul, bounded_const|].
        intros x R.
        simpl.
        generalize (Mean x (r x) R) (proj1 (H x R)).
        nra. }
      generalize (Rmult_le_compat_l _ _ _ Hg Q) (Rmult_le_compat_l (gamma * gamma) _ _ ltac:(nra) Sq)
        (pow2_ge_0 (gamma * mu)).
      lra.
  Qed.

  (* The same, where the step is added to a vector. *)
  Lemma vkick {X : Space} t (g : St -> Draw -> X) (f : St -> X) (Y : St * Draw -> X) gamma mu be a b :
    noisy t g mu be -> vrms (Reach t) (Ex t) f a -> 0 <= gamma -> 0 <= b ->
    (a + gamma * mu) * (a + gamma * mu) + gamma * be * (gamma * be) <= b * b ->
    (forall x o, Reach t x -> norm (Y (x, o)) <= norm (f x -v gamma *v g x o)) -> vrms (within t) (during t) Y b.
  Proof.
    intros N Hf Hg Hb Room H.
    apply (kick t g (fun x => -1 *v f x) _ _ gamma mu be a b N Hf); auto.
    intros x R.
    split; [rewrite norm_scal, Rabs_left; lra|].
    intros o.
    generalize (sq_le _ _ (H x o R)).
    rewrite !norm_sq.
    inner.
  Qed.

  Context {X : Space} (n : nat) (t : nat) (g : St -> Draw -> nat -> X) (mu be : R).
  Hypotheses (npos : (0 < n)%nat) (Each : forall i, (i < n)%nat -> noisy t (fun x o => g x o i) mu be).

  (* The agents' mean estimate, and all their estimates as one vector, are no noisier than one. *)
  Lemma noisy_mean : noisy t (fun x o => vmean n (g x o)) mu be.
  Proof.
    split; [apply (Each O npos)|split].
    - intros x e R.
      rewrite (E_ext HE _ _ (fun o _ => dot_vmean _ _ _)), (E_mean HE).
      apply mean_le; [easy|].
      intros i Hi.
      now apply Each.
    - apply (vrms_mean (HD t) n (fun p => g (fst p) (snd p))); [easy|].
      intros i Hi.
      now apply Each.
  Qed.

  Lemma noisy_power : @noisy (Power X n) t g mu be.
  Proof.
    destruct (Each O npos) as [Hmu _].
    split; [easy|split].
    - intros x e R.
      cbn [dot Power].
      rewrite (E_mean HE).
      eapply Rle_trans; [apply mean_mono; [easy|]; intros i Hi; now apply (Each i Hi)|].
      rewrite mean_scal.
      apply Rmult_le_compat_l; [easy|].
      generalize (@dot_le (Power Line n) (fun _ => 1) (fun i => norm (e i)) 1 (norm e)).
      cbn [dot Power Line].
      rewrite mean_scal, !Rmult_1_l.
      intros Q; apply Q; apply norm_le; try lra; [cbn [dot Power Line]; rewrite mean_const by easy;
        lra|apply norm_pos|].
      rewrite norm_sq.
      right.
      apply mean_ext; intros; apply norm_sq.
    - apply (vrms_power (HD t) n (fun p => g (fst p) (snd p))); [easy|].
      intros i Hi.
      now apply Each.
  Qed.
End Step.
