(* What the proofs need of (14) follows from symmetry alone, in every dimension, with no integral. *)
From Dpfoa Require Export Library.Secants.

Lemma Euclid_dimension p : (0 < p)%nat -> dimension (Euclid p) p.
Proof.
  split; [easy|].
  exists (fun i j => if Nat.eqb j i then 1 else 0).
  split.
  - intros i Hi.
    simpl.
    now rewrite sum_pick, Nat.eqb_refl.
  - intros x.
    apply sum_ext; intros i Hi.
    rewrite (dot_sym _ x).
    simpl.
    now rewrite sum_pick.
Qed.

Section Uniform.
  Context {X : Space} {Draw} (E : (Draw -> R) -> R) (v : Draw -> X) (p : nat).
  Hypotheses (HE : expectation always E) (U : uniform E v) (Dim : dimension X p).
  Let Unit := on_sphere _ _ U.
  Let in_ball o : ball (v o). Proof. apply norm_le; rewrite ?Unit; lra. Qed.
  Let same Q F : (forall x y, dot (Q x) (Q y) = dot x y) -> tame F -> E (fun o => F (Q (v o))) = E (fun o => F (v o)).
  Proof.
    intros HQ (L & _ & HL).
    now apply (invariant _ _ U Q L).
  Qed.

  Let tame_v F : tame F -> bounded always (fun o => F (v o)).
  Proof.
    intros (B & _ & H)%tame_bounded.
    exists B; auto.
  Qed.

  Let flip_keeps (x y : X) : dot (-1 *v x) (-1 *v y) = dot x y. Proof. inner. Qed.

  (* Every vector is its length times a unit vector. *)
  Lemma polar (e : X) : exists h, dot h h = 1 /\ forall x, dot x e = norm e * dot x h.
  Proof.
    pose proof (norm_sq e) as Q.
    destruct (Req_dec (norm e) 0) as [Z|Z].
    - destruct Dim as (Hp & b & Hb & _).
      exists (b O); split; [auto|].
      intros x.
      rewrite Z in *.
      rewrite null_dot; lra.
    - exists (/ norm e *v e).
      split; intros; bilinear; rewrite <- ?Q; now field.
  Qed.

  (* A reflection swaps any two unit vectors, so v has the same mean square along each. Over a basis these sum to 1. *)
  Lemma isotropic e : dot e e = 1 -> INR p * E (fun o => dot (v o) e * dot (v o) e) = 1.
  Proof.
    intros He.
    destruct Dim as (_ & b & Hb & Parseval).
    rewrite <- (E_const HE 1), <- sum_const.
    rewrite (E_ext HE (fun _ => 1) (fun o => sum p (fun i => dot (v o) (b i) * dot (v o) (b i)))), (E_sum HE)
      by (intros; now rewrite <- Parseval).
    apply sum_ext; intros i Hi.
    specialize (Hb i Hi).
    destruct (polar (e -v b i)) as (h & Hh & Along).
    pose proof (norm_sq (e -v b i)) as Q.
    set (l := norm _) in *.
    destruct (Req_dec l 0) as [Z|Z].
    { apply (E_ext HE); intros o _.
      generalize (Along (v o)).
      rewrite Z, dot_sub_r.
      intros; f_equal; lra. }
    rewrite <- (same (mirror h) (fun x => dot x e * dot x e)) by auto using mirror_keeps, tame_mul, tame_dot.
    apply (E_ext HE); intros o _.
    enough (dot (mirror h (v o)) e = dot (v o) (b i)) as -> by easy.
    assert (Q' : l * l = l * (2 * dot e h)) by (generalize (Along e) Q; inner).
    apply Rmult_eq_reg_l in Q'; [|easy].
    generalize (Along (v o)).
    unfold mirror.
    rewrite dot_sub_l, dot_sub_r, dot_scal_l, (dot_sym _ h e), Q'.
    lra.
  Qed.

  Section Cost.
    Variables (Om : X -> Prop) (f : X -> R) (M dl : R) (w e : X).
    Hypotheses (COm : convex Om) (Cf : convex_on Om f) (Lf : lipschitz Om M f) (HM : 0 <= M) (Hd : 0 < dl)
      (Ow : Om w) (Room : forall y, ball y -> Om (w +v dl *v y)) (He : dot e e = 1).
    Let near x y b : Om x -> Om y -> norm (x -v y) <= b -> f x - f y <= M * b.
    Proof.
      intros Hx Hy Hb.
      generalize (Lf _ _ Hx Hy).
      nra.
    Qed.

    (* k = 0 keeps x, k = 1 drops its part along e, k = 2 mirrors it. *)
    Let cut k (x : X) := x -v k * dot x e *v e.
    Let cut_short k x : 0 <= k <= 2 -> norm (cut k x) <= norm x.
    Proof.
      intros Hk.
      apply norm_le; [apply norm_pos|].
      rewrite norm_sq.
      unfold cut.
      generalize (Rmult_le_pos (k * (2 - k)) _ ltac:(nra) (pow2_ge_0 (dot x e))).
      expand.
      rewrite He.
      lra.
    Qed.

    Let cut_in k x : 0 <= k <= 2 -> ball x -> ball (cut k x).
    Proof.
      unfold ball.
      intros Hk.
      generalize (cut_short k x Hk).
      lra.
    Qed.

    Let F k x := f (w +v dl *v cut k x).
    Let tame_F k : 0 <= k <= 2 -> tame (F k).
    Proof.
      intros Hk.
      exists (M * dl); split; [nra|].
      intros x y Hx Hy.
      rewrite Rmult_assoc.
      apply near; auto.
      rewrite (norm_ext _ (dl *v cut k (x -v y))), norm_scal, Rabs_pos_eq by (lra || intros; unfold cut; inner).
      apply Rmult_le_compat_l; [lra|auto].
    Qed.

    Let tame_f : tame (fun x => f (w +v dl *v x)).
    Proof.
      exists (M * dl); split; [nra|].
      intros x y Hx Hy.
      rewrite Rmult_assoc.
      apply near; auto.
      rewrite (norm_ext _ (dl *v (x -v y))), norm_scal, Rabs_pos_eq by (lra || intros; inner).
      lra.
    Qed.

    Let c o := dot (v o) e.
    Let gap o := (f (w +v dl *v v o) - F 2 (v o)) * c o.
    Let c_bounded : bounded always c. Proof. apply (tame_v _ (tame_dot e)). Qed.
    Let gap_bounded : bounded always gap.
    Proof. apply bounded_mul; [apply bounded_sub|easy]; [apply (tame_v _ tame_f)|apply tame_v, tame_F; lra]. Qed.

    (* Pairing v with its mirror image writes the slope as a mean of secants along e. *)
    Lemma slope_gap : slope E v p dl f w e = INR p / (2 * dl) * E gap.
    Proof.
      pose proof (same (mirror e) _ (mirror_keeps e He) (tame_mul _ _ tame_f (tame_dot e))) as Q.
      cbv beta in Q.
      rewrite (E_ext HE gap (fun o => f (w +v dl *v v o) * dot (v o) e + f (w +v dl *v mirror e (v o)) * dot
        (mirror e (v o)) e)), (E_add HE), Q.
      - unfold slope.
        rewrite (E_ext HE _ (fun o => INR p / dl * (f (w +v dl *v v o) * dot (v o) e))), (E_scal HE) by (intros; ring).
        field; lra.
      - intros o _.
        unfold gap, F, cut, mirror, c.
        rewrite dot_sub_l, dot_scal_l, He.
        ring.
    Qed.

    Let gain_pos : 0 <= INR p / (2 * dl).
    Proof. apply Rmult_le_pos; [apply pos_INR|left; apply Rinv_0_lt_compat; lra]. Qed.
    Let Iso : INR p * E (fun o => c o * c o) = 1 := isotropic e He.

    (* Each secant is at most M. *)
    Lemma slope_small : slope E v p dl f w e <= M.
    Proof.
      rewrite slope_gap.
      replace M with (INR p / (2 * dl) * E (fun o => 2 * dl * M * (c o * c o))) by (rewrite (E_scal HE);
        transitivity (M * (INR p * E (fun o => c o * c o))); [field|rewrite Iso]; lra).
      apply Rmult_le_compat_l, (E_le HE); auto using bounded_mul, bounded_const.
      intros o _.
      unfold gap, F.
      assert (B : norm ((w +v dl *v v o) -v (w +v dl *v cut 2 (v o))) <= 2 * dl * Rabs (c o)).
      { apply norm_le; [generalize (Rabs_pos (c o)); nra|].
        unfold cut, c, Rabs.
        expand.
        rewrite He.
        destruct (Rcase_abs _); lra. }
      pose proof (Room _ (in_ball o)) as O1.
      pose proof (Room _ (cut_in 2 _ ltac:(lra) (in_ball o))) as O2.
      pose proof (near _ _ _ O1 O2 B) as Q1.
      rewrite norm_flip in B.
      pose proof (near _ _ _ O2 O1 B) as Q2.
      unfold Rabs in *.
      destruct (Rcase_abs _); nra.
    Qed.

    (* Each secant, carried on to u, stays below the cost there, but for M delta. *)
    Lemma slope_tangent u l : Om u -> (forall y, ball y -> Om (u +v dl *v y)) -> 0 <= l ->
      (forall z, dot u z = dot w z + l * dot e z) -> l * slope E v p dl f w e <= f u - f w + M * dl.
    Proof.
      intros Ou Room' Hl Eu.
      assert (B1 : bounded always (fun o => F 1 (v o))) by (apply tame_v, tame_F; lra).
      assert (Path : E (fun o => l * gap o)
        <= E (fun o => 2 * dl * ((f u + M * dl) * (c o * c o) - F 1 (v o) * (c o * c o)))).
      { apply (E_le HE); auto 7 using bounded_mul, bounded_sub, bounded_const.
        intros o _.
        pose (base := w +v dl *v cut 1 (v o)).
        assert (I1 := cut_in 1 _ ltac:(lra) (in_ball o)).
        assert (I2 := cut_in 2 _ ltac:(lra) (in_ball o)).
        assert (P0 : on_line Om base e 0 base) by (split; [now apply Room|intros; lra]).
        assert (P1 : on_line Om base e (dl * c o) (w +v dl *v v o))
          by (split; [auto|intros; unfold base, cut, c; inner]).
        assert (P2 : on_line Om base e (- (dl * c o)) (w +v dl *v cut 2 (v o)))
          by (split; [auto|intros; unfold base, cut, c; inner]).
        assert (PL : on_line Om base e l (u +v dl *v cut 1 (v o)))
          by (split; [auto|intros; unfold base; rewrite !dot_add_l, Eu; ring]).
        assert (Near : forall t x, on_line Om base e t x -> (t - l) ^ 2 <= (dl * c o) ^ 2 -> f x <= f u + M * dl).
        { intros t x [Ox Ex] Ht.
          enough (f x - f u <= M * dl) by lra.
          apply near; auto.
          rewrite (norm_ext _ (dl *v cut 1 (v o) +v (t - l) *v e)) by (intros; rewrite dot_sub_l, Ex, Eu; unfold base;
            inner).
          apply norm_le; [lra|].
          revert Ht.
          unfold cut, c.
          expand.
          rewrite He, Unit.
          lra. }
        unfold gap, F.
        fold base.
        destruct (Rtotal_order (c o) 0) as [Neg|[->|Pos]]; [| lra |].
        - rewrite <- (Ropp_involutive (dl * c o)) in P1.
          pose proof (secant Om f M COm Cf Lf base e (- (dl * c o)) l (f u + M * dl) _ _ _ _ ltac:(clear - Hd Neg;
            nra) Hl P1 P0 P2 PL ltac:(intros t x Hx Ht; apply (Near t x Hx); clear - Ht; nra)) as Q.
          apply (Rmult_le_compat_l (- c o)) in Q; lra.
        - pose proof (secant Om f M COm Cf Lf base e (dl * c o) l (f u + M * dl) _ _ _ _ ltac:(clear - Hd Pos;
            nra) Hl P2 P0 P1 PL ltac:(intros t x Hx Ht; apply (Near t x Hx); clear - Ht; nra)) as Q.
          apply (Rmult_le_compat_l (c o)) in Q; lra. }
      assert (Jensen : E (fun o => 2 * f w * (c o * c o))
        <= E (fun o => F 1 (v o) * (c o * c o) + F 1 (-1 *v v o) * (dot (-1 *v v o) e * dot (-1 *v v o) e))).
      { assert (Back : forall o, ball (-1 *v v o)) by (intros; apply norm_le; rewrite ?flip_keeps, ?Unit; lra).
        apply (E_le HE); auto using bounded_mul, bounded_const.
        - apply bounded_add; auto using bounded_mul.
          destruct (tame_bounded _ (tame_mul _ _ (tame_F 1 ltac:(lra)) (tame_mul _ _ (tame_dot e) (tame_dot e)))) as
            (B & _ & HB).
          exists B; auto.
        - intros o _.
          assert (Q : (1 - -1) * f w <= (1 - 0) * F 1 (-1 *v v o) + (0 - -1) * F 1 (v o)).
          { apply (line_chord Om f M COm Cf Lf w (dl *v cut 1 (v o))); try lra;
              (split; [try easy; apply Room, cut_in; auto; lra|intros; unfold cut; inner]). }
          apply (Rmult_le_compat_l _ _ _ (pow2_ge_0 (c o))) in Q.
          rewrite dot_scal_l.
          fold (c o).
          lra. }
      rewrite (E_add HE), (E_scal HE), (same (vscal (-1)) (fun x => F 1 x * (dot x e * dot x e))) in Jensen
        by (auto; (apply tame_mul; [apply tame_F; lra|auto using tame_mul, tame_dot])).
      rewrite (E_scal HE), (E_scal HE), (E_sub HE), (E_scal HE) in Path.
      rewrite slope_gap.
      apply Rle_trans with (INR p / (2 * dl) * (2 * dl * ((f u - f w + M * dl) * E (fun o => c o * c o)))).
      - rewrite <- Rmult_assoc, (Rmult_comm l), Rmult_assoc.
        apply Rmult_le_compat_l; [easy|].
        apply (Rmult_le_compat_l dl) in Jensen; [|lra].
        unfold c in *.
        lra.
      - right.
        transitivity ((f u - f w + M * dl) * (INR p * E (fun o => c o * c o))); [field|rewrite Iso]; lra.
    Qed.
  End Cost.

  Theorem uniform_sphere : sphere E v p.
  Proof.
    split; [exact in_ball| |].
    - intros e.
      generalize (same _ _ flip_keeps (tame_dot e)).
      rewrite (E_ext HE _ _ (fun o _ => dot_scal_l _ _ _ _)), (E_scal HE).
      lra.
    - intros Om f M dl w COm Cf Lf HM Hd Ow Room.
      assert (Scale : forall e h k, (forall x, dot x e = k * dot x h) -> slope E v p dl f w e
        = k * slope E v p dl f w h).
      { intros e h k Q.
        unfold slope.
        rewrite <- (E_scal HE).
        apply (E_ext HE); intros; rewrite Q; ring. }
      split.
      + intros e.
        destruct (polar e) as (h & Hh & Along).
        rewrite (Scale _ _ _ Along), Rmult_comm.
        apply Rmult_le_compat_r; [apply norm_pos|].
        now apply (slope_small Om).
      + intros u Ou Room'.
        destruct (polar (u -v w)) as (h & Hh & Along).
        rewrite (Scale _ h (- norm (u -v w))) by (intros x; generalize (Along x); inner).
        enough (norm (u -v w) * slope E v p dl f w h <= f u - f w + M * dl) by lra.
        apply (slope_tangent Om); auto using norm_pos.
        intros z.
        generalize (Along z).
        inner.
  Qed.
End Uniform.
