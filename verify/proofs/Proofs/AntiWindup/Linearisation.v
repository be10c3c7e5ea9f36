(* Step 9: from costs to inner products. *)
From Dpfoa Require Export Proofs.AntiWindup.Comparator.

(* Go from agent i's input to agent j's iterate, along the tangent there to the projected comparator, and on to u. *)
Theorem anti_windup_linearisation : anti_windup_linearisation_statement.
Proof.
  intros X Draw c Om K s D M V L r E v sg k proj t x o i j u q Hyp Proj R Hi Hj Hu.
  cbv zeta.
  pose proof (fun l => Rle_refl (norm (w x l -v q))) as Near.
  pose proof (anti_windup_running Hyp) as H.
  pose proof (K_inside H) as In.
  pose proof (proj_in K proj Proj u) as Kc.
  destruct (smooth H t x j R Hj) as [Small Tangent].
  set (G := slope _ _ _ _ _ _) in *.
  assert (Split : G (w x j -v proj u) = G (w x j -v q) + G (q -v proj u)) by (unfold G, slope;
    rewrite <- (E_add (run_E H)); apply (E_ext (run_E H)); intros; inner).
  pose proof (Near j) as Back.
  rewrite norm_flip in Back at 1.
  generalize (f_near H t j _ _ _ (u_in H t x o i R Hi) (In _ (w_in H t x j R))
    (norm_via _ _ _ _ _ (norm_via _ _ _ _ _ (u_near H x o i Hi) (Near i)) Back))
    (f_near H t j _ _ _ (In _ Kc) Hu (near_copy (run := Names.Build_Run Hyp) Proj u Hu)) (Tangent _ Kc)
      (Small (w x j -v q)).
  Names.spell_out.
  lra.
Qed.
