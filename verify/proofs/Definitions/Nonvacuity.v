(* A theorem whose hypotheses contradict each other says nothing. So each comes with a proof that they can all be met:
   at every horizon from some first one on, and in the plane if the theorem is about any space.

   For the statement [forall x, H1 -> forall y, H2 -> C], that is [exists x, H1 /\ exists y, H2 /\ True]. If a part of C
   has hypotheses of its own, they take the place of [True]. It is computed from the statement, so that no hypothesis
   that the statement shows can be left out. *)
From Dpfoa Require Export Definitions.Vectors.

(* The variables that an instance may not choose: for each N, the horizon T is N + 1, the round t is the last one, and a
   space is the plane. A name cannot be introduced twice, which is how [intros] tells what x is called. *)
Ltac imposed N x A :=
  lazymatch A with
  | Space => constr:(Some (Euclid 2))
  | nat =>
      let called := constr:(ltac:(clear; first [assert_fails (intros x T); exact (fun _ _ => Some S)
        |assert_fails (intros x t); exact (fun _ _ => Some (fun k => k))|exact (fun _ _ => None)])
        : unit -> unit -> option (nat -> nat)) in
      eval cbv beta iota in (match called tt tt with Some f => Some (f N) | None => None end)
  | _ => constr:(@None A)
  end.

Ltac both P Q := lazymatch constr:((P, Q)) with (True, _) => Q | (_, True) => P | _ => constr:(P /\ Q) end.

Ltac hypotheses_of N P :=
  let P := eval cbv beta zeta in P in
  lazymatch P with
  | forall x : ?A, @?B x =>
      lazymatch type of A with
      | Prop => lazymatch P with _ -> ?C => let rest := hypotheses_of N C in constr:(A /\ rest) end
      | _ => lazymatch imposed N x A with
             | Some ?value => hypotheses_of N (B value)
             | None => constr:(exists x : A, ltac:(let rest := hypotheses_of N (B x) in exact rest))
             end
      end
  (* What the theorem says exists must meet the later hypotheses itself, so its properties are asked for again. *)
  | exists x : ?A, @?B x =>
      lazymatch constr:(fun x : A => ltac:(
        let C := eval cbv beta in (B x) in
        let rest := hypotheses_of N C in
        lazymatch constr:((C, rest)) with
        | (_, True) => exact True | (ex _, _) => exact rest | _ => exact (C /\ rest)
        end))
      with fun _ => True => constr:(True) | ?meets => constr:(ex meets) end
  | ?A /\ ?B => let first := hypotheses_of N A in let second := hypotheses_of N B in both first second
  | ?A \/ ?B => hypotheses_of N (A /\ B)
  | _ => constr:(True)
  end.

Notation nonvacuous statement :=
  (exists first, forall N, (first <= N)%nat ->
     ltac:(let P := eval red in statement in let Q := hypotheses_of N P in exact Q))
  (only parsing).
