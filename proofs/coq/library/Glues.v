(* The glues of the two constructions, in terms of the cells that they carry. *)

From Coq Require Import Lia.
From Tileproof Require Import Definitions Windows.

Section Glues.
  Context (w h : nat) (wide : (2 <= w)%nat) (high : (2 <= h)%nat).

  Definition colours (C : construction) P x y own := C (block w (h - 1) P x (y - 1)) (row (w - 1) P (x - 1) y) own.

  Lemma glue_of C P x y own d :
    glue (tile_of C (window_at w h P x y) own) d =
    (on d (colours C P x y own), on d (strengths (absent (P x (y - 1))) (absent (P (x - 1) y)))).
  Proof.
    unfold tile_of, glue. cbn [glues window_at fst snd].
    replace (last (last (block w (h - 1) P x (y - 1)) []) None) with (P x (y - 1))
      by (unfold block, row; now rewrite !last_ending by lia).
    replace (last (row (w - 1) P (x - 1) y) None) with (P (x - 1) y) by (unfold row; now rewrite last_ending by lia).
    now destruct d.
  Qed.

  Lemma plain_colours P x y :
    colours plain P x y (P x y) =
    Sides (Block (block w (h - 1) P x y)) (Row (row (w - 1) P x y))
      (Block (block w (h - 1) P x (y - 1))) (Row (row (w - 1) P (x - 1) y)).
  Proof. unfold colours, plain. now rewrite append_row, shift_block, shift_row by lia. Qed.

  (* The colours on the east and the north of the cell (x, y). *)
  Definition eastward P x y := Pair (Block (block (w - 1) (h - 1) P x (y - 1))) (Row (row (w - 1) P x y)).
  Definition northward P x y := Pair (Block (block (w - 1) (h - 1) P (x - 1) y)) (Row (col (h - 1) P x y)).

  Lemma compact_inputs P x y own :
    south (colours compact P x y own) = northward P x (y - 1) /\ west (colours compact P x y own) = eastward P (x - 1) y.
  Proof. unfold colours, compact. cbn [south west]. now rewrite but_last_column_block, last_column_block by lia. Qed.

  Lemma compact_colours P x y :
    colours compact P x y (P x y) = Sides (northward P x y) (eastward P x y) (northward P x (y - 1)) (eastward P (x - 1) y).
  Proof.
    unfold colours, compact.
    now rewrite but_last_column_block, last_column_block, deep_shift_block, shift_block, shift_row, shift_col by lia.
  Qed.

  Lemma pair_eq a b c d : Pair (Block a) (Row b) = Pair (Block c) (Row d) <-> a = c /\ b = d.
  Proof. split; [now injection 1 | now intros [-> ->]]. Qed.

  Lemma eastward_eq P Q x y a b :
    eastward P x y = eastward Q a b <->
    forall i j, 0 <= i < Z.of_nat w - 1 -> 0 <= j < Z.of_nat h -> P (x - i) (y - j) = Q (a - i) (b - j).
  Proof.
    unfold eastward, row. rewrite pair_eq, block_eq, ending_eq. split.
    - intros [rest top] i j ? ?. destruct (Z.eq_dec j 0) as [->|]; [rewrite !Z.sub_0_r; apply top; lia|].
      replace (y - j) with (y - 1 - (j - 1)) by lia. rewrite rest by lia. f_equal; lia.
    - intros all. split; intros.
      + rewrite <- !Z.sub_add_distr. apply all; lia.
      + specialize (all i 0). rewrite !Z.sub_0_r in all. apply all; lia.
  Qed.

  Lemma northward_eq P Q x y a b :
    northward P x y = northward Q a b <->
    forall i j, 0 <= i < Z.of_nat w -> 0 <= j < Z.of_nat h - 1 -> P (x - i) (y - j) = Q (a - i) (b - j).
  Proof.
    unfold northward, col. rewrite pair_eq, block_eq, ending_eq. split.
    - intros [rest own] i j ? ?. destruct (Z.eq_dec i 0) as [->|]; [rewrite !Z.sub_0_r; apply own; lia|].
      replace (x - i) with (x - 1 - (i - 1)) by lia. rewrite rest by lia. f_equal; lia.
    - intros all. split; intros.
      + rewrite <- !Z.sub_add_distr. apply all; lia.
      + specialize (all 0 i). rewrite !Z.sub_0_r in all. apply all; lia.
  Qed.

  (* What growth needs of a construction: a pattern's tiles fit each other, and the inputs give the window away. *)
  Record faithful C : Prop := {
    fits_east : forall P x y, east (colours C P (x - 1) y (P (x - 1) y)) = west (colours C P x y (P x y));
    fits_north : forall P x y, north (colours C P x (y - 1) (P x (y - 1))) = south (colours C P x y (P x y));
    shows_row : forall P Q x y a b l m, west (colours C P x y l) = west (colours C Q a b m) ->
      row (w - 1) P (x - 1) y = row (w - 1) Q (a - 1) b;
    shows_below : forall P Q x y a b l m, south (colours C P x y l) = south (colours C Q a b m) ->
      block w (h - 1) P x (y - 1) = block w (h - 1) Q a (b - 1) }.

  Lemma plain_faithful : faithful plain.
  Proof. split; intros *; try (now rewrite !plain_colours); now injection 1. Qed.

  Lemma compact_faithful : faithful compact.
  Proof.
    split; intros *; try (now rewrite !compact_colours).
    - rewrite !(proj2 (compact_inputs _ _ _ _)). now injection 1.
    - rewrite !(proj1 (compact_inputs _ _ _ _)), northward_eq, block_eq. intros all **. apply all; lia.
  Qed.
End Glues.
