(* What the steps of the proof in mean square share: the recursion, one run of it, and the names for its parts.

   In the files that import [Names], there is one [Run], and these stand for its parts:
     X c Om K s D M V L r E v    as in Definitions/Setting.v; n, A and f are the size, weights and costs of c
     first, step                 the process; W x i and Z x i are agent i's iterate and scaled dual variable in state x
     g t x o i, G t x i e        its estimate, and its smoothed gradient along e
     theta t                     the share with which round t mixes
     sg, k, gamma, be, chi, mu   the manual's sigma, kappa, gamma, beta, chi and mu
     B, m0, m1                   its l, m_0 and m_1: how far Z strays from K, and the drift and noise of a move of Z
     zbar x, q x                 the agents' mean Z, and its projection
     Reach t, Ex t               the states before round t, and the mean over them
     Within t, During t          the same with that round's draw
     Rms t F b, Vrms t F b       the number, or vector, F has a root mean square of at most b before round t *)
From Dpfoa Require Export Library.NoisyStep.

(* One exchange, taken with the share th. *)
Definition blend {X : Space} n A th (y : nat -> X) i := (1 - th) *v y i +v th *v vmix n A y i.
(* How many rounds of disagreement are still remembered at round t. *)
Fixpoint memory s (theta : nat -> R) t :=
  match t with O => 0 | S k => (1 - theta k * (1 - s)) * memory s theta k + 1 end.
(* (16) again, for a run whose state x may hold more than the iterates W x. *)
Definition regret_of {X : Space} {St Draw} (c : Setup R X) E (v : Draw -> nat -> X) (first : St) step
    (W : St -> nat -> X) (u : nat -> X) i T :=
  sum T (fun t => sum (size c) (fun j =>
    after E first step t (fun x => E (fun o => cost c t j (W x i +v delta c *v v o i))) - cost c t j (u t))).

Section Recursion.
  Context {X : Space} {St Draw : Type} {c : Setup R X} {Om K : X -> Prop} {s D M V L r : R} {E : (Draw -> R) -> R}.
  Context {v : Draw -> nat -> X} {first : St} {step : nat -> St -> Draw -> St} {W Z : St -> nat -> X}.
  Context {g : nat -> St -> Draw -> nat -> X} {theta : nat -> R} {sg k gamma be chi : R}.
  Notation mixed t := (blend (size c) (weight c) (theta t)).
  Notation gradient t x j := (slope E (fun o => v o j) (dim c) (delta c) (cost c t j) (W x j)).

  (* The recursion in z, for any process that holds iterates W and scaled dual variables Z, with estimates g. *)
  Record descent : Prop := {
    de_setting :> setting c Om K s D M V;
    de_geometry :> geometry c Om K D L r;
    de_space : coordinates X /\ exists proj, projects K proj;
    de_E : expectation always E;
    de_sphere i : (i < size c)%nat -> sphere E (fun o => v o i) (dim c);
    de_steps : 0 < sg <= 1 /\ 0 < k <= 1 /\ 0 < gamma /\ 0 <= chi;
    de_theta t : 0 <= theta t <= 1;
    de_first i : K (W first i) /\ same (Z first i) vzero;
    W_next : exists pick, forall t x i, K (pick t x i) /\ (forall y, K y -> dot (W x i -v Z x i) (pick t x i)
      <= dot (W x i -v Z x i) y) /\
      forall o, W (step t x o) i = (1 - sg) *v W x i +v sg *v pick t x i;
    Z_next t x o i : (i < size c)%nat -> same (Z (step t x o) i)
      ((1 - k) *v mixed t (Z x) i +v k *v mixed t (W x) i -v gamma *v g t x o i);
    (* All that is asked of the estimate: a second moment, and a mean, given the past, near the smoothed gradient. *)
    g_square t i : (i < size c)%nat ->
      vrms (within first step t) (during E first step t) (fun p => g t (fst p) (snd p) i) be;
    g_mean t x i e : reach first step t x -> (i < size c)%nat ->
      Rabs (E (fun o => dot (g t x o i) e) - match t with O => 0 | _ => gradient t x i e end) <= chi * norm e }.
End Recursion.
Arguments descent {X St Draw}.

(* The comparator u may be exchanged for one in K whose path is at most P long. Under the agents' mean estimates, that
   one does no worse than the projection of u, but for [extra]. *)
Definition exchangeable {X : Space} {St Draw} (K : X -> Prop) E (first : St) step n (g : nat -> St -> Draw -> nat -> X)
    (u : nat -> X) T P extra :=
  0 <= extra /\ forall proj, projects K proj -> exists z, (forall t, K (z t)) /\ path_length z T <= P /\
    sum T (fun t => during E first step t (fun p => dot (vmean n (g t (fst p) (snd p))) (z t -v proj (u t)))) <= extra.

Lemma own_projection {X : Space} {St Draw} K E (first : St) step n (g : nat -> St -> Draw -> nat -> X) u T P :
  expectation always E -> path_length u T <= P -> exchangeable K E first step n g u T P 0.
Proof.
  intros HE Path.
  split; [lra|].
  intros proj Proj.
  exists (fun t => proj (u t)).
  split; [intros; apply Proj|split].
  - eapply Rle_trans, Path.
    apply sum_le; intros t _.
    now apply (proj_short K), Rle_refl.
  - rewrite (sum_ext _ _ (fun _ => 0)), sum_const; [lra|].
    intros t _.
    pose proof (during_expectation E first step HE t) as HD.
    rewrite (E_ext HD _ (fun _ => 0)) by (intros; inner).
    apply (E_const HD).
Qed.

Module Names.
  (* A run of the recursion. mu bounds the estimate's mean, and [wobble] what its noise adds to B. *)
  Class Run := {
    X : Space; St : Type; Draw : Type; c : Setup R X; Om : X -> Prop; K : X -> Prop;
    s : R; D : R; M : R; V : R; L : R; r : R; E : (Draw -> R) -> R; v : Draw -> nat -> X;
    first : St; step : nat -> St -> Draw -> St; W : St -> nat -> X; Z : St -> nat -> X;
    g : nat -> St -> Draw -> nat -> X; theta : nat -> R; sg : R; k : R; gamma : R; be : R; chi : R;
    proj : X -> X; mu : R; wobble : R;
    H : descent c Om K s D M V L r E v first step W Z g theta sg k gamma be chi;
    Proj : projects K proj;
    Hmu : M + chi <= mu;
    Wobble : 0 <= wobble /\ gamma * be * (gamma * be) <= k * (wobble * wobble) }.

  Notation n := (size c).
  Notation A := (weight c).
  Notation f := (cost c).
  Notation G t x j := (slope E (fun o => v o j) (dim c) (delta c) (f t j) (W x j)).
  Notation zbar x := (vmean n (Z x)).
  Notation q x := (proj (zbar x)).
  Notation Reach := (reach first step).
  Notation Ex := (after E first step).
  Notation Within := (within first step).
  Notation During := (during E first step).
  Notation Rms t := (rms (Reach t) (Ex t)).
  Notation Vrms t := (vrms (Reach t) (Ex t)).

  Section Facts.
    Context {run : Run}.
    Definition B := L + gamma * mu / k + wobble.
    Definition m0 := k * (B + D) + gamma * mu.
    Definition m1 := gamma * be.

    Definition HE : expectation always E := de_E H.
    Definition HEx t : expectation (Reach t) (Ex t) := after_expectation E first step HE t.
    Definition HDu t : expectation (Within t) (During t) := during_expectation E first step HE t.
    Definition Net : mixing n A s := network H.
    Definition npos : (0 < n)%nat := agents Net.
    Definition In : forall x, K x -> Om x := K_inside H.
    Definition Kd : forall x y, K x -> K y -> norm (x -v y) <= D := K_diameter H.
    Definition Kp : forall z, K (proj z) := proj_in K proj Proj.
    Definition Radius : forall x, Om x -> norm x <= L := Om_radius H.
    Definition HM : 0 <= M := M_pos H.
    Definition HD : 0 <= D := bound_pos _ _ (Kd _ _ (Kp vzero) (Kp vzero)).

    Lemma ranges : (0 < sg <= 1 /\ 0 < k <= 1 /\ 0 < gamma /\ 0 < delta c) /\ (0 <= M /\ 0 <= D <= L) /\
      (0 <= chi /\ M + chi <= mu /\ 0 <= gamma * mu) /\ (0 <= wobble /\ L + wobble <= B) /\ 0 <= m0 /\ 0 <= m1.
    Proof.
      generalize (de_steps H) (delta_pos H) (L_large H) HM HD Hmu (proj1 Wobble); intros.
      assert (0 <= gamma * mu) by positive.
      assert (0 <= gamma * mu / k) by positive.
      assert (0 <= m0) by (unfold m0, B; positive).
      assert (0 <= m1) by (apply Rmult_le_pos; [lra|apply (g_square H O O npos)]).
      unfold B.
      lra.
    Qed.
  End Facts.
  #[export] Hint Resolve HE Proj Net npos In Kd Kp HM HD : core.

  Ltac in_range := in_range_of Run.
  (* [spell_out F] puts the parts of a given run for these names in the hypothesis F. *)
  Ltac spell_out F :=
    cbv beta iota zeta delta [B m0 m1 X St Draw c Om K s D M V L r E v first step W Z g theta sg k gamma be chi proj mu
      wobble] in F.
End Names.
