(* What the steps of the proof share: the hypotheses in the forms that they use, and one instance of them. *)
From Dpfoa Require Export Statements.AntiWindup.Steps Library.Standing Library.Example.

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
    generalize (eta_pos _ _ _ _ _ _ _ H) (beta_pos H) (spread_pos (network _ _ _ _ _ _ _ H)) (M_pos _ _ _ _ _ _ _ H)
      (D_pos H).
    lra.
  Qed.
End Setting.

(* Two agents on [-1, 1], whose cost changes sign in round 5. *)
Definition sample := example 2 halves 5 (/ 2) (/ 4) (/ 2) (fun _ => / 2) (Some (/ 2)).
Definition clip (z : Line) : Line := Rmax (- (1 - / 2)) (Rmin (1 - / 2) z).
Lemma sample_meets : anti_windup sample (interval 1) (interval (1 - / 2)) 0 2 1 2 2 1 (signs 2) sign (/ 2) (/ 2).
Proof. split; [apply example_standing; auto using halves_mixing|apply example_geometry|split; [easy|]..]; lra. Qed.

Lemma sample_projects : projects (interval (1 - / 2)) clip.
Proof. apply clip_projects; lra. Qed.

(* A comparator that moves once. *)
Definition hop (t : nat) : Line := match t with O => -1 | _ => 1 end.
Lemma hop_in t : interval 1 (hop t).
Proof. unfold interval; destruct t; simpl; lra. Qed.

Lemma hop_path : path_length hop 2 <= 2.
Proof.
  unfold path_length; cbn [sum Nat.sub].
  rewrite Rplus_0_l.
  apply norm_line_le; simpl; lra.
Qed.

(* [on_sample] gives a statement's first variables those values, and [meets] then checks its hypotheses. *)
Ltac on_sample := exists Line, (nat -> bool), sample, (interval 1), (interval (1 - / 2)), 0, 2, 1, 2, 2, 1, (signs 2),
  sign, (/ 2), (/ 2).
Ltac meets := repeat match goal with |- _ /\ _ => split end;
  auto using sample_meets, sample_projects, hop_in, hop_path, reach_first, reach_next; intros;
    try apply <- norm_line_le; unfold interval in *; simpl in *; lra || lia.
Notation at_start := (first_state (exact Line) sample).
Notation all_up := (fun _ : nat => true).
