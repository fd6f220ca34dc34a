(* Theorem 1 and Lemma 1: both constructions grow the pattern, with one type for each window. *)

From Coq Require Import Lia.
From Tileproof Require Import Definitions Windows Patterns Quadrant Glues.

Section Growth.
  Context (C : construction) (r : rule) (P : picture) (chosen : window -> Prop).
  Hypothesis large : at_least_2x2 r.
  Hypothesis sound : faithful (width r) (height r) C.
  Hypothesis defined : total r.
  Hypothesis pattern : is_pattern r P.
  Hypothesis enough : forall x y, 0 <= x -> 0 <= y -> 0 < x + y -> chosen (window_for r P x y).
  Hypothesis formed : forall win, chosen win -> well_formed r win.

  Let T := made C r chosen.
  Let L := {| westward := false; southward := false; scale := 1; label_of l := l |}.
  Let at_site x y := tile_for C r (window_for r P x y).
  Let R x y := option_map (fun _ => at_site x y) (P x y).

  Lemma P_absent x y : P x y = None <-> x < 0 \/ y < 0.
  Proof.
    split; [|now apply (pattern_off r)]. intros none.
    assert (x < 0 \/ y < 0 \/ 0 <= x /\ 0 <= y) as [|[|[]]] by lia; auto. now elim (total_fills r P defined pattern x y).
  Qed.

  Lemma R_cases x y : (x < 0 \/ y < 0) /\ R x y = None \/ 0 <= x /\ 0 <= y /\ R x y = Some (at_site x y).
  Proof.
    unfold R. pose proof (P_absent x y) as off. destruct (P x y); [right | left; tauto].
    assert (~ (x < 0 \/ y < 0)) by now rewrite <- off. repeat split; lia.
  Qed.

  Lemma own_value x y : 0 <= x -> 0 <= y -> value r (window_for r P x y) = P x y.
  Proof. intros. symmetry. apply pattern, (pattern_reached r); [auto | rewrite P_absent; lia]. Qed.

  Lemma glue_at x y d : 0 <= x -> 0 <= y ->
    glue (at_site x y) d = (on d (colours (width r) (height r) C P x y (P x y)), on d (strengths (y =? 0) (x =? 0))).
  Proof.
    intros. destruct large. unfold at_site, tile_for. rewrite own_value by auto. unfold window_for. rewrite glue_of by auto.
    assert (flag : forall i j b, (b = true <-> i < 0 \/ j < 0) -> absent (P i j) = b).
    { intros i j b. rewrite <- P_absent. destruct (P i j), b; cbn; intuition congruence. }
    now rewrite (flag x (y - 1) (y =? 0)), (flag (x - 1) y (x =? 0)) by (rewrite Z.eqb_eq; lia).
  Qed.

  Lemma gain_cases u d t :
    gain T (Some u) d t = 0%N /\ glue u (opposite d) <> glue t d \/
    gain T (Some u) d t = snd (glue t d) /\ glue u (opposite d) = glue t d.
  Proof. cbn [gain T made bond]. destruct same_end as [->|]; auto. Qed.

  (* A tile gains from an input only by having the very glue that the pattern's own tile has there. *)
  Lemma offered x y t d : 0 <= x -> 0 <= y -> d = West \/ d = South ->
    gain T (R (fst (next (x, y) d)) (snd (next (x, y) d))) d t =
    if same_end (glue (at_site x y) d) (glue t d) then snd (glue (at_site x y) d) else 0%N.
  Proof.
    intros ? ? [-> | ->]; cbn [next fst snd].
    - destruct (R_cases (x - 1) y) as [[? ->] | (? & _ & ->)].
      + replace x with 0 by lia. rewrite glue_at by lia. now destruct same_end.
      + cbn [gain T made bond opposite]. replace (glue (at_site (x - 1) y) East) with (glue (at_site x y) West); [auto|].
        rewrite !glue_at by lia. cbn [on]. rewrite fits_east by auto. now destruct (Z.eqb_spec x 0); [lia|].
    - destruct (R_cases x (y - 1)) as [[? ->] | (_ & ? & ->)].
      + replace y with 0 by lia. rewrite glue_at by lia. now destruct same_end.
      + cbn [gain T made bond opposite]. replace (glue (at_site x (y - 1)) North) with (glue (at_site x y) South); [auto|].
        rewrite !glue_at by lia. cbn [on]. rewrite fits_north by auto. now destruct (Z.eqb_spec y 0); [lia|].
  Qed.

  Lemma no_rival x y win : 0 <= x -> 0 <= y -> 0 < x + y -> well_formed r win ->
    (0 < x -> glue (at_site x y) West = glue (tile_for C r win) West) ->
    (0 < y -> glue (at_site x y) South = glue (tile_for C r win) South) ->
    window_for r P x y = win.
  Proof.
    intros ? ? ? (Q & -> & stairs). destruct large. unfold tile_for, window_for.
    rewrite !glue_at, !glue_of by auto. cbn [on]. intros by_west by_south. unfold window_at. f_equal.
    - destruct (Z.eqb_spec y 0) as [->|].
      + assert (bottom : Q 0 (0 - 1) = None).
        { apply (f_equal snd) in by_west; [|lia]. destruct (Z.eqb_spec x 0); [lia|].
          now destruct (Q 0 (0 - 1)), (Q (0 - 1) 0). }
        apply block_eq. intros. rewrite (stairs 0 (0 - 1) (0 - i)); auto; try lia. apply P_absent. lia.
      + apply (f_equal fst) in by_south; [|lia]. eapply shows_below; eauto.
    - destruct (Z.eqb_spec x 0) as [->|].
      + assert (leftmost : Q (0 - 1) 0 = None).
        { apply (f_equal snd) in by_south; [|lia]. destruct (Z.eqb_spec y 0); [lia|].
          now destruct (Q 0 (0 - 1)), (Q (0 - 1) 0). }
        apply ending_eq. intros. rewrite (stairs (0 - 1) 0 (0 - 1 - i)); auto; try lia. apply P_absent. lia.
      + apply (f_equal fst) in by_west; [|lia]. eapply shows_row; eauto.
  Qed.

  Lemma construction_grows : grows T (fun p => P (fst p) (snd p)).
  Proof.
    apply (rectilinear_grows T L R).
    - reflexivity.
    - destruct (R_cases 0 0) as [[? _] | (_ & _ & ->)]; [lia|]. unfold at_site. cbn [T made seed]. do 2 f_equal.
      destruct large. apply window_eq; [lia|]. intros. apply P_absent. lia.
    - intros x y. unfold reached.
      destruct (R_cases x y) as [[_ ->] | (? & ? & _)]; [easy|]. intros _. repeat split; auto.
      + destruct (R_cases (x - 1) y) as [[? _] | (_ & _ & ->)]; [left; lia | now right].
      + destruct (R_cases x (y - 1)) as [[? _] | (_ & _ & ->)]; [left; lia | now right].
    - intros x y t (? & ? & _) later. destruct (R_cases x y) as [[? _] | (_ & _ & ->)]; [lia|].
      unfold from_inputs. cbn [input_x input_y L westward southward].
      pose proof (offered x y t West) as from_west. pose proof (offered x y t South) as from_south.
      cbn [next fst snd] in from_west, from_south. rewrite from_west, from_south by auto.
      clear from_west from_south. cbn [T made temperature in_solution].
      assert (weights : snd (glue (at_site x y) West) = west (strengths (y =? 0) (x =? 0)) /\
                        snd (glue (at_site x y) South) = south (strengths (y =? 0) (x =? 0)))
        by now rewrite !glue_at.
      destruct weights as [-> ->]. split.
      + injection 1 as <-. split; [exists (window_for r P x y); auto|].
        do 2 (destruct same_end; [|easy]). destruct (Z.eqb_spec x 0), (Z.eqb_spec y 0); cbn; lia.
      + intros [(win & choice & ->) strong]. unfold at_site at 1. do 2 f_equal.
        apply no_rival; auto; intros;
          (do 2 destruct same_end; auto; destruct (Z.eqb_spec x 0), (Z.eqb_spec y 0); cbn in strong; lia).
    - intros x y u. destruct (R_cases x y) as [[_ ->] | (? & ? & ->)]; [easy|]. injection 1 as <-.
      split; intros t _; cbn [gain T made bond temperature]; (destruct same_end; [|reflexivity]);
        rewrite glue_at by auto; now destruct (x =? 0), (y =? 0).
    - intros [x y]. unfold placed. cbn [flip L westward southward fst snd].
      destruct (R_cases x y) as [[off ->] | (? & ? & ->)]; [symmetry; now apply P_absent|].
      cbn [option_map at_site tile_for tile_of label]. rewrite own_value by auto.
      destruct (P x y) eqn:none; [auto|]. apply P_absent in none. lia.
  Qed.

  Lemma occurring_well_formed x y : 0 <= x -> 0 <= y -> well_formed r (window_for r P x y).
  Proof.
    intros. destruct large. exists (fun i j => P (x + i) (y + j)). split; [apply window_moved; lia|].
    intros *. rewrite !P_absent. lia.
  Qed.
End Growth.

Lemma one_type_each C r a b : faithful (width r) (height r) C -> at_least_2x2 r ->
  well_formed r a -> well_formed r b -> tile_for C r a = tile_for C r b -> a = b.
Proof.
  intros sound [wide high] (P & -> & _) (Q & -> & _) equal.
  assert (sides : forall d, fst (glue (tile_for C r (window_for r P 0 0)) d) = fst (glue (tile_for C r (window_for r Q 0 0)) d))
    by (intros; now rewrite equal).
  unfold window_for, window_at. f_equal.
  - exact (shows_below _ _ _ sound _ _ _ _ _ _ _ _ (sides South)).
  - exact (shows_row _ _ _ sound _ _ _ _ _ _ _ _ (sides West)).
Qed.

(* All lists of n letters. *)
Fixpoint words {A} (letters : list A) n : list (list A) :=
  match n with O => [[]] | S m => map (fun wa => fst wa ++ [snd wa]) (list_prod (words letters m) letters) end.

Lemma words_length {A} (letters : list A) n : length (words letters n) = (length letters ^ n)%nat.
Proof. induction n; cbn; [|rewrite size_map, size_prod, IHn]; lia. Qed.

Lemma words_all {A} (letters : list A) g n : (forall i, In (g i) letters) -> forall z, In (ending n z g) (words letters n).
Proof.
  intros spelled. induction n; intros z; cbn; [auto|].
  apply in_map_iff. exists (ending n (z - 1) g, g z). auto using in_prod.
Qed.

Lemma few_types C r alphabet : at_least_2x2 r ->
  exists tiles, length tiles = ((length alphabet + 1) ^ (width r * height r - 1))%nat /\
    forall win, drawn_from alphabet r win -> In (tile_for C r win) tiles.
Proof.
  intros [wide high]. set (cells := None :: map Some alphabet).
  exists (map (tile_for C r) (list_prod (words (words cells (width r)) (height r - 1)) (words cells (width r - 1)))). split.
  - rewrite size_map. unfold window, cell. rewrite size_prod, !words_length, <- Nat.pow_mul_r, <- Nat.pow_add_r.
    cbn [cells length]. rewrite size_map. f_equal; nia.
  - intros win (P & -> & letters). assert (forall x y, In (P x y) cells) by (intros x y; destruct (letters x y); cbn; auto).
    apply in_map, in_prod; repeat (apply words_all; intros); auto.
Qed.

Lemma both_faithful C r : C = plain \/ C = compact -> at_least_2x2 r -> faithful (width r) (height r) C.
Proof. intros [-> | ->] []; [now apply plain_faithful | now apply compact_faithful]. Qed.
