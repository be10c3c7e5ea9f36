(* The round of Definitions/Algorithm.v over doubles, fed with the library's draws and measured costs. *)
From Dpfoa Require Export Replay.Doubles.

Definition row {T} (rows : list (list T)) i := nth i rows [].
Definition same (x y : list float) :=
  (Nat.eqb (length x) (length y) && forallb (fun xy => fst xy =? snd xy) (combine x y))%bool.

(* What the library did in a round: each agent's draw and measured cost, and then all of u, w, d and a in one list. *)
Record Recorded := { draws : list (list float); costs : list float; seen : list float }.

(* A network and a start, with no steps yet. *)
Definition network_of (A first : list (list float)) : Setup float (list float) := {|
  size := length A; dim := length (row first 0); weight i j := nth j (row A i) 0; start := row first;
  rho := nan; eta := nan; delta := nan; sigma _ := nan; kappa := None; lmo _ _ g := g; cost _ _ _ := nan |}.

(* The least number of rounds, up to T, that is at least 1 / k^2. *)
Definition block_length k T :=
  let rounds := rounded_power k (-2) in hd T (filter (fun B => rounds <=? count B) (seq 1 T)).

Section Compare.
  (* The agents exchange in every B-th round. *)
  Variables (c : Setup float (list float)) (domain : Domain) (B : nat).
  Let o := doubles (dim c).
  Let each {T} (f : nat -> T) := map f (seq 0 (size c)).
  Let in_round t (measured : list float) : Setup float (list float) := {|
    size := size c; dim := dim c; start := start c;
    rho := rho c; eta := eta c; delta := delta c; sigma := sigma c; kappa := kappa c;
    weight i j := if Nat.eqb (S t mod B) 0 then weight c i j else if Nat.eqb j i then 1 else 0;
    lmo _ _ := oracle domain (delta c); cost _ i _ := nth i measured nan |}.
  (* A state holds functions. Without tables the work would grow exponentially with the rounds. *)
  Let table (x : State float (list float)) :=
    let ws := each (w x) in let ds := each (d x) in let bs := each (a x) in let ls := each (last x) in
    {| w := row ws; d := row ds; a := row bs; last i := nth i ls nan |}.

  (* How many rounds, from round t on, give the very doubles that the library gave. *)
  Fixpoint agreeing t x (trace : list Recorded) :=
    match trace with
    | [] => O
    | r :: rest =>
        let x' := table (round o (in_round t (costs r)) t x (row (draws r))) in
        if same (concat (each (input o c x (row (draws r))) ++ each (w x') ++ each (d x') ++ each (a x'))) (seen r)
        then S (agreeing (S t) x' rest) else O
    end.
  Definition agreeing_rounds := agreeing 0 (first_state o c).
End Compare.
