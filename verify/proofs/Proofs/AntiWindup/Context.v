(* What the steps of the proof share: one run of the anti-windup variant, and the names for its parts.

   In the files that import [Names], there is one [Run], and these stand for its parts:
     X c Om K s D M V L r E v    as in Definitions/Setting.v; n and A are the size and the weights of c
     sg, k, gamma, be, la        sigma, kappa, eta / 2, beta and (1 - rho) / rho
     N                           what the network multiplies a disagreement by
     z x i, zbar x               agent i's scaled dual variable in the state x, and the agents' mean
     m, mu                       how far zbar, and an agent's z, can move in a round
     err t, Ssum T               how far an iterate can be from the projection of zbar, and the sum of that
     step, Reach t, Ex t         the round; the states before round t, and the mean over them *)
From Dpfoa Require Export Statements.AntiWindup.Steps Library.Standing.

Section Setting.
  Context {X : Space} {Draw} {c : Setup R X} {Om K s D M V L r E} {v : Draw -> nat -> X} {sg k} (Hyp :
    anti_windup c Om K s D M V L r E v sg k).
  Lemma anti_windup_running : running c Om K s D M V E v sg.
  Proof.
    destruct Hyp as [Standing _ [Sigma Range] _].
    apply (standing_running Standing); intros; rewrite ?Sigma; lra.
  Qed.

  Lemma anti_windup_signs : 0 < eta c / 2 /\ 0 <= beta c D M V sg /\ 0 <= spread (size c) s /\ 0 <= M /\ 0 <= D
    <= L /\ 0 < sg <= 1 /\ 0 < k <= 1.
  Proof.
    pose proof anti_windup_running as H.
    destruct Hyp as [_ [_ ? _ _ _] [_ ?] [_ ?]].
    generalize (eta_pos H) (beta_pos H) (spread_pos (network H)) (M_pos H)
      (D_pos H).
    lra.
  Qed.
End Setting.

Module Names.
  Class Run := {
    X : Space; Draw : Type; c : Setup R X; Om : X -> Prop; K : X -> Prop;
    s : R; D : R; M : R; V : R; L : R; r : R; E : (Draw -> R) -> R; v : Draw -> nat -> X; sg : R; k : R;
    Hyp : anti_windup c Om K s D M V L r E v sg k }.
  Arguments Build_Run {_ _ _ _ _ _ _ _ _ _ _ _ _ _ _}.

  Notation n := (size c).
  Notation A := (weight c).
  Notation step := (next c v).
  Notation Reach := (reached c v).
  Notation Ex := (expected c E v).

  Section Facts.
    Context {run : Run}.
    Definition gamma := eta c / 2.
    Definition be := beta c D M V sg.
    Definition la := lambda c.
    Definition N := spread n s.
    Definition m := k * L + 2 * gamma * be.
    Definition mu := (1 + 2 * N) * m.
    Definition err t := lag_bound D sg mu L t + N * m.

    Definition H : running c Om K s D M V E v sg := anti_windup_running Hyp.
    Definition HE : expectation always E := run_E H.
    Definition HEx t : expectation (Reach t) (Ex t) := after_expectation E _ step HE t.
    Definition Net : mixing n A s := network H.
    Definition npos : (0 < n)%nat := agents Net.
    Definition In : forall x, K x -> Om x := K_inside H.
    Definition Kd : forall x y, K x -> K y -> norm (x -v y) <= D := K_diameter H.
    Definition Diameter : forall x y, Om x -> Om y -> norm (x -v y) <= D := Om_diameter Hyp.
    Definition Radius : forall x, Om x -> norm x <= L := Om_radius Hyp.

    Lemma ranges : (0 < gamma /\ 0 <= be /\ 0 <= N /\ 0 <= M /\ 0 <= D <= L /\ 0 < sg <= 1 /\ 0 < k <= 1) /\ 0 <= m.
    Proof.
      generalize (anti_windup_signs Hyp).
      fold gamma be N.
      split; [easy|unfold m; positive].
    Qed.
  End Facts.
  #[export] Hint Resolve npos In Kd Diameter Radius : core.
  Notation z := (@aim X gamma).
  Notation zbar := (@mean_aim X gamma n).
  Notation Ssum := (tracking_sum D L sg N m).

  Ltac in_range := in_range_of Run.
  (* [spell_out] puts the parts of a given run for these names in the goal. *)
  Ltac spell_out := cbv beta iota delta [err mu m N la be gamma X Draw c Om K s D M V L r E v sg k].
End Names.
