(* Lemma 2 and the forcing theorem. Each tile of a patch carries a picture of its own, and so makes a claim on
   every cell that it holds. Neighbours have equal colours exactly if they agree on the cells that both hold. *)

From Coq Require Import Lia.
From Tileproof Require Import Definitions Windows Glues.

Section Forcing.
  Context (w h : nat) (wide : (2 <= w)%nat) (high : (2 <= h)%nat).

  Definition carrying P := tile_of compact (window_at w h P 0 0) (P 0 0).

  Lemma glue_carried P d :
    glue (carrying P) d =
    (on d (Sides (northward w h P 0 0) (eastward w h P 0 0) (northward w h P 0 (-1)) (eastward w h P (-1) 0)),
     on d (strengths (absent (P 0 (-1))) (absent (P (-1) 0)))).
  Proof. unfold carrying. now rewrite glue_of, compact_colours. Qed.

  Lemma east_agreement P Q : fst (glue (carrying P) East) = fst (glue (carrying Q) West) <->
    forall i j, 1 - Z.of_nat w < i <= 0 -> - Z.of_nat h < j <= 0 -> P i j = Q (i - 1) j.
  Proof.
    rewrite !glue_carried. cbn [fst on east west]. rewrite eastward_eq by auto. split; intros all i j ? ?.
    - replace (P i j) with (P (0 - - i) (0 - - j)) by (f_equal; lia). rewrite all by lia. f_equal; lia.
    - rewrite all by lia. f_equal; lia.
  Qed.

  Lemma north_agreement P Q : fst (glue (carrying P) North) = fst (glue (carrying Q) South) <->
    forall i j, - Z.of_nat w < i <= 0 -> 1 - Z.of_nat h < j <= 0 -> P i j = Q i (j - 1).
  Proof.
    rewrite !glue_carried. cbn [fst on north south]. rewrite northward_eq by auto. split; intros all i j ? ?.
    - replace (P i j) with (P (0 - - i) (0 - - j)) by (f_equal; lia). rewrite all by lia. f_equal; lia.
    - rewrite all by lia. f_equal; lia.
  Qed.

  Lemma lemma_2 u v t : compact_tile w h u -> compact_tile w h v -> compact_tile w h t ->
    let colour tile d := fst (glue tile d) in
    colour u East = colour v West -> colour u North = colour t South ->
    first (colour v North) = first (colour t East) /\
    deep_shift (first (colour v North)) (second (colour v North)) = shift (first (colour v East)) (second (colour v East)) /\
    shift (first (colour t East)) (second (colour t East)) = deep_shift (first (colour t North)) (second (colour t North)).
  Proof.
    intros [U ->] [V ->] [W ->]. cbv beta zeta. fold (carrying U) (carrying V) (carrying W).
    rewrite east_agreement, north_agreement, !glue_carried. intros uv uw.
    cbn [fst on north east northward eastward first second]. rewrite !deep_shift_block, !shift_block by lia.
    repeat split. apply block_eq. intros.
    transitivity (U (0 - i) (0 - j)); [rewrite uv | rewrite uw]; try lia; f_equal; lia.
  Qed.

  Let across P Q := glue (carrying P) East = glue (carrying Q) West.
  Let up P Q := glue (carrying P) North = glue (carrying Q) South.

  Ltac strengths_agree :=
    repeat match goal with E : glue _ _ = _ |- _ => apply (f_equal snd) in E; revert E end;
    rewrite !glue_carried; cbn [snd on]; repeat (destruct (absent _); cbn [strengths north east south west]; try congruence).

  Ltac to_cells :=
    repeat match goal with
           | E : glue _ East = _ |- _ => apply (f_equal fst) in E; rewrite east_agreement in E
           | E : glue _ North = _ |- _ => apply (f_equal fst) in E; rewrite north_agreement in E
           end.

  (* The tiles are named as in the paper:  r s x / w t q / u v p. *)
  Lemma south_forced U V W T P Q : across U V -> up U W -> across W T -> across V P -> up P Q -> across T Q -> up V T.
  Proof.
    unfold across, up. intros uv uw wt vp pq tq. apply injective_projections; [|clear vp pq tq; strengths_agree].
    to_cells. apply north_agreement. intros i j ? ?. destruct (Z.eq_dec i 0) as [->|].
    - now rewrite vp, pq, tq by lia.
    - replace i with (i + 1 - 1) by lia. now rewrite <- uv, uw, wt by lia.
  Qed.

  Lemma west_forced U V W T R S : across U V -> up U W -> up V T -> up W R -> across R S -> up T S -> across W T.
  Proof.
    unfold across, up. intros uv uw vt wr rs ts. apply injective_projections; [|clear wr rs ts; strengths_agree].
    to_cells. apply east_agreement. intros i j ? ?. destruct (Z.eq_dec j 0) as [->|].
    - now rewrite wr, rs, ts by lia.
    - replace j with (j + 1 - 1) by lia. now rewrite <- uw, uv, vt by lia.
  Qed.

  Lemma forcing d : d = South \/ d = West -> never_alone eq (compact_tile w h) d.
  Proof.
    intros input F tiles others.
    assert (other : forall p e, between (-1, -1) (1, 1) p -> between (-1, -1) (1, 1) (next p e) ->
              (origin, d) <> (p, e) -> (origin, d) <> (next p e, opposite e) -> matched eq F p e).
    { intros p e near far ? ?. destruct (others p e near far) as [|[[|[]]|[|[]]]]; tauto. }
    destruct (tiles (-1, -1) ltac:(easy)) as [U u], (tiles (0, -1) ltac:(easy)) as [V v], (tiles (1, -1) ltac:(easy)) as [P p],
      (tiles (-1, 0) ltac:(easy)) as [W w'], (tiles (0, 0) ltac:(easy)) as [T t], (tiles (1, 0) ltac:(easy)) as [Q q],
      (tiles (-1, 1) ltac:(easy)) as [R r], (tiles (0, 1) ltac:(easy)) as [S s].
    symmetry. destruct input as [-> | ->].
    - change (glue (F (0, -1)) North = glue (F (0, 0)) South). rewrite v, t.
      apply (south_forced U V W T P Q); unfold across, up, carrying; rewrite <- ?u, <- ?v, <- ?w', <- ?t, <- ?p, <- ?q;
        match goal with |- glue (F ?p) ?e = _ => apply (other p e); repeat split; discriminate end.
    - change (glue (F (-1, 0)) East = glue (F (0, 0)) West). rewrite w', t.
      apply (west_forced U V W T R S); unfold across, up, carrying; rewrite <- ?u, <- ?v, <- ?w', <- ?t, <- ?r, <- ?s;
        match goal with |- glue (F ?p) ?e = _ => apply (other p e); repeat split; discriminate end.
  Qed.
End Forcing.
