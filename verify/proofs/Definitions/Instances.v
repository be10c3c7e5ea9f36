(* A theorem whose hypotheses contradict each other says nothing. So each comes with a proof that they can all be met.

   For the statement [forall x, H1 -> forall y, H2 -> C], the proposition [satisfiable statement] is
   [exists x, H1 /\ exists y, H2 /\ True]. If a part of C has hypotheses of its own, they take the place of [True].
   It is computed from the statement, so no hypothesis can be left out. *)
Ltac hypotheses_of P :=
  lazymatch P with
  | forall x : ?A, @?B x =>
      lazymatch type of A with
      | Prop => lazymatch P with _ -> ?C => let rest := hypotheses_of C in constr:(A /\ rest) end
      | _ => constr:(exists x : A, ltac:(let C := eval cbv beta in (B x) in let rest := hypotheses_of C in exact rest))
      end
  | ?A /\ ?B =>
      let first := hypotheses_of A in let second := hypotheses_of B in
      lazymatch constr:((first, second)) with
      | (True, _) => second | (_, True) => first | _ => constr:(first /\ second)
      end
  | _ => constr:(True)
  end.

Notation satisfiable statement :=
  ltac:(let P := eval red in statement in let P := eval cbv zeta in P in let Q := hypotheses_of P in exact Q)
  (only parsing).
